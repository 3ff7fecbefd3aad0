//! ID reports: what a customer submitted, and what staff decided about it.
//!
//! Follow a report through `submit.rs`, `analyse.rs` and `decide.rs`.

mod analyse;
pub(crate) mod clear;
pub(crate) mod decide;
pub(crate) mod delete;
pub(crate) mod draft;
pub(crate) mod duplicates;
mod expire;
mod input;
pub(crate) mod list;
mod matches;
pub(crate) mod merge;
pub(crate) mod overturn;
mod read;
mod reject;
mod screen;
pub(crate) mod second_look;
pub(crate) mod submit;
mod view;

pub(crate) use analyse::AnalyseReport;
pub use analyse::analyse_report;
pub use decide::{decide_report, reject_in_words};
pub use delete::delete_report;
pub use draft::check_report;
pub(crate) use expire::ExpireLapsed;
pub use expire::expire_lapsed;
pub use input::*;
pub use list::{ReportSort, list_reports};
pub use merge::{MergePreview, MergeRequest, MergeSide, Merged, merge_reports, preview_merge};
pub use overturn::overturn_report;
pub(crate) use read::{assess, name_correctors};
pub use read::{review_report, view_report};
pub(crate) use screen::{
    ScreenReport, ScreenReports, resume_waiting, screen_all_soon, screen_requested_name,
    screen_soon,
};
pub use view::*;
