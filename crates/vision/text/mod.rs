//! Finding lines of text and reading them.

mod detect;
mod recognise;

pub(crate) use detect::{detect, dominant_angle};
pub(crate) use recognise::{Lattice, Line, recognise};
