//! What the models find in a report's pictures. Findings only advise: they fill fields and flag a report.
//!
//! Start with `look.rs`, which runs the models on one picture, then `findings.rs`.

mod challenge;
mod checks;
pub(crate) mod faces;
mod fill;
mod findings;
mod look;
pub(super) mod signals;
pub(crate) mod stored;
mod view;

pub(crate) use challenge::challenge_for;
pub use challenge::{Challenge, ChallengeResponse};
pub(crate) use checks::{check_name, of_document, submitted_before};
pub(crate) use fill::fill;
pub(crate) use findings::{Findings, SeenPictures, percent};
pub(crate) use look::{look_at_stored, take_document, take_selfie};
pub use view::{Analysis, Check, CheckStatus, FaceMatch};

/// The words in which the API contract refuses a visa.
pub const NOT_ACCEPTED: &str = "Sorry, we cannot accept that document. Please use another ID.";
