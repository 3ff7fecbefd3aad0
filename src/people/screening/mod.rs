//! Screening people against watchlists, or through a compliance service, and acting on the outcome.
//!
//! A screening has two steps, and they are where to start: `consult.rs` asks with no transaction
//! open, and `apply.rs` acts on the answer under the person's lock. `lists/` keeps the watchlists,
//! `index/` searches one, and `hits/` holds the matches that a reviewer must decide.

mod apply;
mod consult;
mod decision;
mod denial;
mod document;
mod entry;
mod hits;
mod index;
pub mod lists;
mod matched;
mod rescreen;
mod results;

pub(crate) use apply::{Trigger, apply, changed_meanwhile};
pub(crate) use consult::consult;
pub use countersign_names as names;
pub use decision::{Decision, Outcome, screen_subject};
pub(crate) use document::{DocumentFinding, Screened, Source, screen_document};
pub use entry::{Birth, Entry, EntryKind, ListedName, NameQuality};
pub use hits::{
    EarlierDecision, Hit, HitDecision, HitStatus, HitVerdict, decide_hit, list_hits,
    list_identity_hits, view_hit,
};
pub(crate) use hits::{Origin, hits_of, lapse_hits, open_document_hits, transfer_dismissals};
pub use index::Index;
pub use matched::{BirthEvidence, Match};
pub use rescreen::start_periodic_refresh;
pub(crate) use rescreen::{Rescreen, ScreenOne, lists_changed, record_clearance};
pub use results::{ComplianceResult, Refreshed, Standing, list_compliance};
