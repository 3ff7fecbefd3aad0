//! Hits: a possible match between one person and one watchlist entry, and what a reviewer decided.
//!
//! Start with `reconcile.rs`, which opens hits, and then [`decide_hit`].

mod cases;
mod decide;
mod document;
mod history;
mod read;
mod reconcile;
mod stored;

pub use decide::{decide_hit, decide_hits};
pub(crate) use document::{lapse_hits, open_document_hits, transfer_dismissals};
pub(crate) use read::{all_hits_of, hits_of};
pub use read::{list_hit_cases, list_hits, list_identity_hits, view_hit, view_hit_case};
pub(super) use reconcile::{are_lifted, reconcile, would_change};
pub(crate) use stored::Origin;
pub(super) use stored::known;

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{ListCategory, Match, lists::Edition};
use crate::kernel::ids::{HitId, IdentityId, Prefixed, ReportId, RequestId, TenantId, prefixed};
use crate::people::events::{RiskSignal, RiskSignalName};
use crate::people::identities::IdentityStatus;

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
    /// Shared by the person's hits on the entries that several lists have for one party.
    #[serde(serialize_with = "prefixed")]
    pub case_id: HitId,
    pub status: HitStatus,
    #[serde(serialize_with = "prefixed")]
    pub identity_id: IdentityId,
    pub identity_status: IdentityStatus,
    pub tenant_name: String,
    /// The person is one of the operator's, as every customer is, and not a merchant's own record.
    pub is_of_a_customer: bool,
    /// The person's legal name, or with `reportId` the name on that report's document.
    pub name: String,
    pub date_of_birth: Option<NaiveDate>,
    /// The name of the watchlist.
    pub list: String,
    /// The version of it that the entry is from.
    pub edition: Option<Edition>,
    /// Of the document, with `reportId`, or else of the customer's cleared documents.
    pub document_numbers: Vec<String>,
    pub nationality: Option<String>,
    /// With the entry as it was listed then.
    #[serde(rename = "match")]
    pub matched: Match,
    pub comment: Option<String>,
    pub decided_by: Option<String>,
    pub decided_at: Option<DateTime<Utc>>,
    pub opened_at: DateTime<Utc>,
    /// The report whose document has the name that matched.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub report_id: Option<ReportId>,
    /// The request that gave the name, if it asks for no ID.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub request_id: Option<RequestId>,
    /// The merchant whose own list a customer is on. The hit then counts for its requests alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub merchant_id: Option<TenantId>,
    /// What was decided before the hit opened again, oldest first.
    pub earlier_decisions: Vec<EarlierDecision>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct EarlierDecision {
    pub status: HitStatus,
    /// With the entry as it was listed then.
    #[serde(rename = "match")]
    pub matched: Match,
    pub comment: Option<String>,
    pub decided_by: Option<String>,
    pub decided_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct HitDecision {
    pub status: HitVerdict,
    pub comment: Option<String>,
}

/// One verdict on several hits of a case.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = HitCaseDecision)]
pub struct CaseDecision {
    /// The hits that you have compared. A hit that has joined the case since stays open.
    pub hit_ids: Vec<HitId>,
    /// The gravest category that you saw among them. If one is graver by now, the decision is refused.
    pub category: Option<ListCategory>,
    #[serde(flatten)]
    pub decision: HitDecision,
}

impl Hit {
    /// Whether a confirmation of it bars the person, for every merchant.
    pub fn would_deny(&self) -> bool {
        self.matched.is_sanction() && self.merchant_id.is_none()
    }
}

fn signal(id: HitId, matched: &Match) -> RiskSignal {
    RiskSignal {
        name: RiskSignalName::WatchlistMatch,
        weight: matched.score / 100.0,
        evidence: Some(format!("screening:{}", id.prefixed())),
    }
}
