//! What the models find in a report's pictures. Findings only advise: they fill fields and flag a report.
//!
//! Start with `look.rs`, which runs the models on one picture, then `findings.rs`.

mod advice;
mod challenge;
mod checks;
pub(crate) mod faces;
mod fill;
mod findings;
mod head_turns;
mod look;
mod picture_details;
pub(super) mod signals;
pub(crate) mod stored;
mod upload;
mod view;

pub(crate) use advice::{AdviseOnPicture, Unseen, advice_by_flow};
pub(crate) use challenge::challenge_for;
pub use challenge::{Challenge, ChallengeResponse};
pub(crate) use checks::{check_name, of_document, submitted_before};
pub(crate) use fill::fill;
pub(crate) use findings::{Findings, SeenPictures, percent};
pub(crate) use look::look_at_stored;
pub(crate) use picture_details::picture_details;
pub use picture_details::{PictureDetails, PrintedText};
pub(crate) use upload::{take_document, take_picture};
pub use view::{Analysis, Check, CheckStatus, FaceMatch};

/// The words in which the API contract refuses a visa.
pub const NOT_ACCEPTED: &str = "Sorry, we cannot accept that document. Please use another ID.";
