//! Approving a proposal, which makes the proposed decision again.

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::journeys::recovery;
use crate::kernel::ids::ApprovalId;
use crate::verification::approvals::{Order, find, over};
use crate::verification::records::staff;
use crate::verification::reports::{self, decide::Terms};
use crate::verification::trn;
use crate::{Caller, Error, Platform, Privilege, Result};

/// Makes the proposed decision, in the approver's name. If it is no longer possible, the refusal
/// says why and the proposal goes on waiting.
pub async fn approve_proposal(platform: &Platform, caller: &Caller, id: ApprovalId) -> Result<()> {
    let member = staff(caller, Privilege::DecideReports)?;
    let found = find(
        &mut *platform.db.acquire().await?,
        platform,
        member,
        id.uuid(),
    )
    .await?;
    let (approval, approved, order) = found.ok_or_else(over)?;
    if !approval.may_approve {
        return Err(Error::Forbidden(
            "Another person must approve this: a signed-in user who neither proposed it nor made the API key that did.".into(),
        ));
    }
    let approved = Some(&approved);
    let is_duplicate = match order {
        Order::Report(input) => {
            reports::decide::decide(
                platform,
                member,
                read(input)?,
                Terms {
                    approved,
                    ..Terms::default()
                },
            )
            .await?
            .duplicate
        }
        Order::Trn(input) => {
            trn::decide(platform, member, read(input)?, approved)
                .await?
                .duplicate
        }
        Order::Merge(input) => reports::merge::merge(platform, member, read(input)?, approved)
            .await
            .map(|_| false)?,
        Order::Recovery(input) => recovery::resolve(platform, member, read(input)?, approved)
            .await
            .map(|_| false)?,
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
