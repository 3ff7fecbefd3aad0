//! Approving a proposal, which makes the proposed decision again.

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::journeys::recovery;
use crate::kernel::ids::ApprovalId;
use crate::verification::approvals::{ProposedCall, find, no_longer_waiting};
use crate::verification::records::require_reviewer;
use crate::verification::reports::{
    self,
    decide::{DecisionOptions, decide},
};
use crate::verification::{proofs, trn};
use crate::{Caller, Error, Platform, Privilege, Result};

/// Makes the proposed decision, in the approver's name. If it is no longer possible, the refusal
/// says why and the proposal goes on waiting.
pub async fn approve_proposal(platform: &Platform, caller: &Caller, id: ApprovalId) -> Result<()> {
    let member = require_reviewer(caller, Privilege::DecideReports)?;
    let mut conn = platform.db.acquire().await?;
    let found = find(&mut conn, platform, member, id.uuid()).await?;
    drop(conn);
    let (approval, approved, call) = found.ok_or_else(no_longer_waiting)?;
    if !approval.may_approve {
        return Err(Error::Forbidden(
            "Another person must approve this: a signed-in user who neither proposed it nor made the API key that did.".into(),
        ));
    }
    let approved = Some(&approved);
    let is_duplicate = match call {
        ProposedCall::Report(input) => {
            let options = DecisionOptions {
                approved,
                ..DecisionOptions::default()
            };
            let decided = decide(platform, member, read(input)?, options).await?;
            decided.duplicate
        }
        ProposedCall::Trn(input) => {
            let decided = trn::decide(platform, member, read(input)?, approved).await?;
            decided.duplicate
        }
        ProposedCall::Proof(input) => {
            proofs::decide::decide(platform, member, read(input)?, approved)
                .await?
                .duplicate
        }
        ProposedCall::Merge(input) => {
            reports::merge::merge(platform, member, read(input)?, approved).await?;
            false
        }
        ProposedCall::Recovery(input) => {
            recovery::resolve(platform, member, read(input)?, approved).await?;
            false
        }
    };
    if is_duplicate {
        return Err(Error::conflict(
            "Another customer has since been cleared with this number. Decline the proposal, and decide afresh.",
        ));
    }
    Ok(())
}

fn read<T: DeserializeOwned>(input: Value) -> Result<T> {
    // serde's own message may quote the value, so it stays out of the log.
    serde_json::from_value(input).map_err(|_| Error::internal("a proposal has an unknown shape"))
}
