//! Finding lines of text and reading them.

mod detect;
mod line;
mod recognise;

pub(crate) use detect::{detect, dominant_angle, lean};
pub(crate) use line::Line;
pub(crate) use recognise::{Lattice, recognise};
