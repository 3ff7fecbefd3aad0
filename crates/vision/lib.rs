//! Reads documents and compares faces on the CPU. Everything here blocks, and stores nothing.
//!
//! Start with [`document`] and [`face`]. [`mrz`] parses the machine-readable zone (MRZ) of a passport
//! or card, [`paper`] checks bills and letters, and [`specimen`] draws fictional documents.
//!
//! This is a crate of its own so that debug builds can optimise it: pixel loops are some fifty times
//! slower without.

mod check;
pub mod document;
mod error;
pub mod face;
mod fingerprint;
mod geometry;
pub mod liveness;
mod models;
pub mod mrz;
pub mod paper;
mod perspective;
pub mod picture;
mod pyramid;
pub mod specimen;
mod text;

pub use check::{Check, CheckName, Verdict};
pub use error::{Error, Result};
pub use fingerprint::Fingerprint;
pub use geometry::Place;
pub use image::RgbImage;
pub use models::{Models, NO_TELEMETRY};
