//! TODO

mod file;

pub use file::view_case_file;
