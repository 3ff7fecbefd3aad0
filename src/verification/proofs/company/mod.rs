//! What only a company's proof needs.
//!
//! The representative builds it up in `draft.rs`. When it is sent, `parties.rs` gives each person who must verify a
//! request of their own, and every other party an identity to be screened by. `consult.rs` asks the register, and
//! `follow.rs` keeps the company in step with its parties from then on.

mod consult;
mod draft;
mod follow;
mod parties;
mod privacy;

pub(super) use consult::{consult, consult_again};
pub(crate) use draft::change;
pub use draft::{CompanyChange, CompanyDraft};
pub(super) use draft::{checked_whole, require_complete};
pub(crate) use follow::follow;
pub(super) use parties::link_parties;
pub(crate) use privacy::{abandon, entries_about, forget};
