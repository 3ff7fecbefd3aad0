//! The parts of a reviewer's work that span every kind of case: opening a case file, and approving
//! a decision that needs a second person. The queue itself is in [`crate::verification::cases`].
//!
//! Start with [`view_case_file`].

mod approve;
mod file;

pub use approve::approve_proposal;
pub use file::{CaseFile, view_case_file};
