//! The machine-readable zone (MRZ) of a passport, card or visa, as ICAO Doc 9303 lays it out.
//!
//! Start with `parse.rs`. A "filler" is the `<` that pads a field, and a "sign" is any one character.

mod compose;
pub(crate) mod decode;
pub(crate) mod fillers;
mod format;
mod layout;
mod name;
mod parse;
pub(crate) mod repair;

pub use compose::{Holder, compose};
pub(crate) use format::Format;
pub(crate) use layout::Span;
pub use layout::{Layout, check_digit};
pub(crate) use parse::parse_as;
pub use parse::{Digit, Subject, Unreadable, Zone, parse};

#[cfg(test)]
mod tests;
