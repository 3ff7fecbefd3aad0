//! What the models find in a report's pictures. Findings advise: they fill fields and flag a report,
//! and a person decides it.

mod challenge;
mod checks;
mod engine;
pub(crate) mod faces;
mod fill;
mod findings;
mod job;
mod look;
pub(crate) mod signals;
pub(crate) mod stored;

pub(crate) use challenge::challenge_for;
pub use challenge::{Challenge, Performance};
pub(crate) use checks::{check_name, of_document};
pub use engine::Engine;
pub(crate) use fill::fill;
pub(crate) use findings::{Findings, Sight, percent};
pub use job::analyse_report;
pub(crate) use job::{AnalyseReport, start};
pub use look::Retake;
pub(crate) use look::{Seen, look_at_stored, take_document, take_selfie};

/// The specification's refusal of a visa.
pub const NOT_ACCEPTED: &str = "Sorry, we cannot accept that document. Please use another ID.";
pub const NO_MODELS: &str = "The models are not installed on this server.";
