//! What a person can ask about their data, and how long it is kept.

mod erase;
mod export;
mod hold;
mod holdings;
mod people;
pub(crate) mod pictures;
mod recipients;
mod retention;

pub use erase::{Erased, erase_identity};
pub use export::export_person;
pub use hold::{LegalHold, Privacy, place_hold, release_hold, view_privacy};
pub(crate) use retention::SweepRetention;
pub use retention::{
    DataKind, RetentionPeriod, list_retention, preview_retention, set_retention_period,
    sweep_retention,
};
