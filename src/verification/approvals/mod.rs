//! Second approval: by policy, some decisions are only proposals until another person agrees.

mod gate;
mod settle;

use chrono::{DateTime, Utc};
pub(crate) use gate::{Proposal, is_waiting, lapse, pass, typed};
use serde::{Deserialize, Serialize};
pub(crate) use settle::waiting_on;
pub use settle::{approve_proposal, decline_proposal};
use utoipa::ToSchema;

use crate::Actor;
use crate::journeys::recovery::RecoveryOrder;
use crate::kernel::ids::ApprovalId;
use crate::verification::reports::{Decision, MergeOrder};
use crate::verification::trn::TrnDecision;

const PROPOSAL: &str = "approvals.proposal";

words! {
    /// Why a decision may need a second person.
    Ground {
        Override = "override", "Overriding a duplicate";
        FailedCheck = "failedCheck", "Clearing against a failed check";
        Merge = "merge", "Merging reports";
        Recovery = "recovery", "Resolving a recovery";
    }
}

/// The call that is made again on approval.
#[derive(Serialize, Deserialize)]
pub(crate) enum Order {
    Report(Decision),
    Trn(TrnDecision),
    Merge(MergeOrder),
    Recovery(RecoveryOrder),
}

#[derive(Serialize, Deserialize)]
struct Sealed {
    order: Order,
    changes: Vec<String>,
    #[serde(default)]
    findings_version: Option<String>,
}

/// The proposal that a reviewer is approving.
#[derive(Clone)]
pub(crate) struct Approved {
    pub id: ApprovalId,
    pub proposer: Actor,
    /// Of the findings that it was proposed against.
    pub findings_version: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Approval {
    pub id: ApprovalId,
    pub grounds: Vec<Ground>,
    /// What approving does, a sentence each.
    pub changes: Vec<String>,
    pub proposed_by: String,
    pub proposed_at: DateTime<Utc>,
    /// The caller is a person, and not the one behind the proposal.
    pub may_approve: bool,
}
