//! TODO

mod approve;
mod file;

pub use approve::approve_proposal;
pub use file::{CaseFile, view_case_file};
