//! Second approval. When a decision needs a second person, it is stored, encrypted, as a proposal.
//! Approving it runs the decision again with current data.
//!
//! Start with `require_second_approval` in `propose.rs`.

mod close;
mod propose;

pub use close::decline_proposal;
pub(crate) use close::{find, no_longer_waiting, waiting_on};
pub(crate) use propose::{Proposal, describe_corrections, is_waiting, require_second_approval};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use crate::kernel::ids::ApprovalId;
use crate::verification::policy::ApprovalReason;
use crate::{Actor, Error, Result};

const PROPOSAL: &str = "approvals.proposal";

/// The call that is made again on approval, with its input as JSON. The variants' names are stored.
#[derive(Serialize, Deserialize)]
pub(crate) enum ProposedCall {
    Report(Value),
    Trn(Value),
    Merge(Value),
    Recovery(Value),
    Proof(Value),
}

impl ProposedCall {
    /// As in `ProposedCall::of(ProposedCall::Merge, &input)`.
    pub fn of(call: fn(Value) -> Self, input: &impl Serialize) -> Result<Self> {
        serde_json::to_value(input)
            .map(call)
            .map_err(Error::internal)
    }
}

#[derive(Serialize, Deserialize)]
struct StoredProposal {
    #[serde(rename = "order")]
    call: ProposedCall,
    changes: Vec<String>,
    #[serde(default)]
    findings_version: Option<String>,
}

/// The proposal that a reviewer is approving.
#[derive(Clone)]
pub(crate) struct ApprovedProposal {
    pub id: ApprovalId,
    pub proposer: Actor,
    /// The version of the findings that the proposer saw.
    pub findings_version: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Approval {
    pub id: ApprovalId,
    pub grounds: Vec<ApprovalReason>,
    /// What approving does, a sentence each.
    pub changes: Vec<String>,
    pub proposed_by: String,
    pub proposed_at: DateTime<Utc>,
    /// The caller is a person, and not the one behind the proposal.
    pub may_approve: bool,
}
