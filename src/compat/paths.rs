//! The modules as they were before the layers, each holding what it held then.
//!
//! A renamed struct has a deprecated type alias. A renamed enum is re-exported under its old name
//! instead, because `use Alias::Variant` does not work through a type alias.

pub use crate::console::{checklist, dashboard, exports, insights, privacy, saved_views, search};
pub use crate::journeys::{
    badges, customer, meetings, portal, recovery, rules, specimens, tickets,
};
pub use crate::kernel::{caller, concern, contact, error, ids, money, tabular, validate};
pub use crate::operate::{backup, cluster, demo, doctor, upkeep};
pub use crate::people::{events, identities, registers, screening};
pub use crate::platform::{
    audit, crypto, idempotency, jobs, listing, media, messaging, retry_after, settings, webhooks,
};
pub use crate::tenancy::{accounts, branding};
pub use crate::verification::{
    analysis, approvals, authentications, cases, gate, policy, reports, requests, retraction, trn,
};

pub mod health {
    pub use crate::operate::health::*;
    pub use crate::platform::jobs::JobTally;
}
