//! A person's rights under privacy law (export and erasure), legal holds, and retention periods.
//!
//! Start with `holdings.rs`, which lists every table that holds personal data.

mod erase;
mod export;
mod hold;
mod holdings;
mod mistaken;
mod people;
mod pictures;
mod recipients;
mod retention;
mod unconfirmed;

pub use erase::{Erased, erase_identity};
pub use export::export_person;
pub(crate) use hold::hold_covering;
pub use hold::{LegalHold, Privacy, place_hold, release_hold, view_privacy};
pub(crate) use mistaken::erase_if_mistaken;
pub(crate) use retention::SweepRetention;
pub use retention::{
    DataKind, RetentionPeriod, list_retention, preview_retention, set_retention_period,
    sweep_retention,
};
