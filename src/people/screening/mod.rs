//! Screening people and organisations against watchlists, or through a compliance service, and acting on the outcome.
//!
//! A screening has two steps, and they are where to start: `consult.rs` asks with no transaction
//! open, and `apply.rs` acts on the answer under the person's lock. `lists/` keeps the watchlists,
//! `index/` searches one, and `hits/` holds the matches that a reviewer must decide.

mod apply;
mod consult;
mod countries;
mod decision;
mod denial;
mod document;
mod entry;
mod hits;
mod index;
pub mod lists;
mod matched;
mod party;
mod rescreen;
mod results;
mod screener;

pub(crate) use apply::{Trigger, apply, changed_meanwhile};
pub(crate) use consult::{Finding, consult, consult_all};
pub use countersign_names as names;
pub use countries::{code as country_code, country_codes, country_name};
pub use decision::{Decision, Outcome};
pub(crate) use document::{DocumentFinding, Screened, Source, screen_document};
pub use entry::{
    Birth, Entry, EntryKind, ListCategory, ListedName, Listing, NameQuality, Particulars,
};
pub use hits::{
    CaseDecision, EarlierDecision, Hit, HitDecision, HitStatus, HitVerdict, decide_hit,
    decide_hits, list_hit_cases, list_hits, list_identity_hits, view_hit, view_hit_case,
};
pub(crate) use hits::{
    Origin, all_hits_of, hits_of, lapse_hits, open_document_hits, transfer_dismissals,
};
pub use index::{Index, Query, is_rounded_number};
pub use matched::{BirthEvidence, Match};
pub use party::{Party, Sensitivity};
pub use rescreen::start_periodic_refresh;
pub(crate) use rescreen::{
    Rescreen, ScreenOne, lists_changed, record_clearance, start_watching, stop_watching,
};
pub(crate) use results::results_of;
pub use results::{ComplianceResult, Refreshed, Standing, list_compliance};
pub use screener::{Screener, ScreeningPolicy, screen_subject, set_screening_policy};
