//! What staff and merchants see across subjects: the dashboard, a customer's dossier and evidence, charts, reports,
//! search, case files, exports, closing a merchant, and a person's data under privacy law.
//!
//! Start with `dashboard/`.

pub mod attention;
pub mod casework;
pub mod checklist;
pub mod closing;
pub mod dashboard;
pub mod dossier;
pub mod event_log;
pub mod evidence;
pub mod exports;
pub mod identity_page;
pub mod insights;
pub mod period_report;
pub mod privacy;
pub mod saved_views;
pub mod search;
