//! The parts of a reviewer's work that span every kind of case: opening a case file or a report of any kind, and approving
//! a decision that needs a second person. The queue itself is in [`crate::verification::cases`].
//!
//! Start with [`view_case_file`].

mod any_report;
mod approve;
mod file;

pub use any_report::{
    AnyReport, analyse_any_report, decide_any_report, delete_any_report, open_report,
    overturn_any_report,
};
pub use approve::approve_proposal;
pub use file::{CaseFile, view_case_file};
