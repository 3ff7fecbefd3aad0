//! The customer's side of a request. Each operation takes the token of the link. The merchant holds
//! that link too, so every step after the one-time code also needs the session that the code opens,
//! unless the flow does without a code.
//!
//! Start with `visit.rs`, which every operation opens, then `step.rs`, which picks the screen.

mod answer;
mod code;
mod consent;
mod handoff;
mod pictures;
mod preview;
mod proofs;
mod share;
mod step;
mod trn;
mod view;
mod visit;

pub use answer::{answer_questions, answer_request, answer_with};
pub use code::{check_code, send_code};
pub use consent::{Agreement, ConsentPoint, ConsentText, ConsentTopic};
pub use handoff::{accept_handoff, start_handoff};
pub use pictures::{
    admit_upload, choose_document, keep_picture, store_picture, submit_documents, try_again,
    upload_live_selfie, upload_picture,
};
pub use preview::preview_flow;
pub use proofs::{change_company, share_proof, skip_proof, submit_proof};
pub use step::view_step;
pub use trn::submit_trn;
pub use view::*;
