//! Reads CSV files and Excel workbooks as people save them, a row at a time and in bounded memory.
//!
//! Bytes become lines, lines become [`Records`], and a [`Table`] finds the header among them.
//! Start with [`Source::table`].

mod encoding;
mod lines;
pub mod people;
mod records;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod unpacked;

pub use encoding::decode;
pub use lines::{Line, Lines};
pub use records::{Record, Records};
pub use source::Source;
pub use table::{ANY_HEADER, Column, Layout, Row, Table};

use std::fmt;

/// What is wrong with a file, and where. It may quote a cell, so it is shown but never logged.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub line: Option<u64>,
    /// Whole sentences: the cause, then the remedy.
    pub cause: String,
}

impl Fault {
    pub fn at(line: u64, cause: impl Into<String>) -> Self {
        Self {
            line: Some(line),
            cause: cause.into(),
        }
    }

    pub fn of_file(cause: impl Into<String>) -> Self {
        Self {
            line: None,
            cause: cause.into(),
        }
    }

    pub fn in_file(&self, file: &str) -> String {
        match self.line {
            Some(line) => format!("{file}, line {line}: {}", self.cause),
            None => format!("{file}: {}", self.cause),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "Line {line}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Fault {}

/// A value as a message shows it: in quotation marks, on one line, and short.
pub fn quoted(value: &str) -> String {
    const LONGEST: usize = 80;
    let printable = |letter: char| if letter.is_control() { ' ' } else { letter };
    let mut shown: String = value.chars().take(LONGEST).map(printable).collect();
    if value.chars().nth(LONGEST).is_some() {
        shown.push('…');
    }
    format!("“{shown}”")
}
