//! Tables that people upload: the reader of `crates/tabular`, and the dates that their cells hold.
//!
//! Start with [`Source`], which opens a file as a [`Table`].

mod dates;

pub use countersign_tabular::*;
pub use dates::{DateOrder, DateSurvey, Period, read_date};
