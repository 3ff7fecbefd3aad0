//! What staff and merchants see across subjects: the dashboard, charts, search, case files, exports, closing a
//! merchant, and a person's data under privacy law.
//!
//! Start with `dashboard/`.

pub mod casework;
pub mod checklist;
pub mod closing;
pub mod dashboard;
pub mod event_log;
pub mod exports;
pub mod identity_page;
pub mod insights;
pub mod privacy;
pub mod saved_views;
pub mod search;
