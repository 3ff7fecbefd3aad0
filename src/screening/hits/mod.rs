//! Hits: one person's likeness to one listed entry, and what a reviewer made of it.

mod decide;
mod read;
mod reconcile;

use chrono::{DateTime, NaiveDate, Utc};
pub use decide::decide_hit;
pub use read::{list_hits, list_identity_hits, view_hit};
pub(super) use reconcile::{any_confirmed, known, reconcile, would_change};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Match;
use crate::{
    events::{RiskSignal, RiskSignalName},
    identities::IdentityStatus,
    ids::{HitId, IdentityId, Prefixed, prefixed},
};

const EVIDENCE: &str = "screening_hits.evidence";
const COMMENT: &str = "screening_hits.comment";

words! {
    /// Where a hit stands. It lapses when the entry is delisted, or the person's name is corrected.
    HitStatus {
        Open = "open", "Open";
        Confirmed = "confirmed", "Confirmed";
        Dismissed = "dismissed", "Dismissed";
        Lapsed = "lapsed", "No longer matches";
    }
}

words! {
    /// What a reviewer can say of a hit.
    HitVerdict {
        Confirmed = "confirmed", "Confirm";
        Dismissed = "dismissed", "Dismiss";
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Hit {
    #[serde(serialize_with = "prefixed")]
    pub hit_id: HitId,
    pub status: HitStatus,
    #[serde(serialize_with = "prefixed")]
    pub identity_id: IdentityId,
    pub identity_status: IdentityStatus,
    pub tenant_name: String,
    /// The person's legal name.
    pub name: String,
    pub date_of_birth: Option<NaiveDate>,
    /// The name of the watchlist.
    pub list: String,
    /// With the entry as it was listed then.
    #[serde(rename = "match")]
    pub matched: Match,
    pub comment: Option<String>,
    pub decided_by: Option<String>,
    pub decided_at: Option<DateTime<Utc>>,
    pub opened_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct HitDecision {
    pub status: HitVerdict,
    pub comment: Option<String>,
}

fn signal(id: HitId, matched: &Match) -> RiskSignal {
    RiskSignal {
        name: RiskSignalName::WatchlistMatch,
        weight: matched.score / 100.0,
        evidence: Some(format!("screening:{}", id.prefixed())),
    }
}
