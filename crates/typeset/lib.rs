//! Lays out headings, text, tables and pictures on A4 pages, and writes them as a PDF with the krilla library.
//!
//! Start with [`Document`]. All text stays text, so it can be searched and copied.

mod document;
mod render;
mod text;

pub use document::{Document, Picture};
pub use render::Unwritable;
pub use text::is_printable;
