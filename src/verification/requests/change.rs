//! Withdrawing and extending a request.

use super::{Expiration, RequestRow, read::row};
use crate::kernel::ids::RequestId;
use crate::platform::audit::Action;
use crate::verification::records::{Record, Request, RequestOutcome};
use crate::{Caller, Error, Platform, Privilege, Result};

/// Ends an open request: its link stops working, and the merchant gives up its access to the report.
pub async fn withdraw_request(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
) -> Result<RequestRow> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut tx = platform.db.begin().await?;
    let mut request = Request::lock(&mut tx, platform, member.verification_scope(), id).await?;
    request.withdraw(&mut tx, platform).await?;
    request.end_access(&mut tx, platform).await?;
    let entry = request.entry(member.actor, Action::RequestWithdrawn);
    entry.record(&mut tx, platform).await?;
    let row = row(&mut tx, platform, member, id).await?;
    tx.commit().await?;
    Ok(row)
}

/// Moves the expiry of an open request later, even if it has passed. Without a time, the link gains
/// 24 hours, as far as three days from now, or the flow's own time.
pub async fn extend_request(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
    until: Expiration,
) -> Result<RequestRow> {
    let member = caller.require(Privilege::ManageRequests)?;
    let now = platform.now();
    let mut tx = platform.db.begin().await?;
    let mut request = Request::lock(&mut tx, platform, member.verification_scope(), id).await?;
    if !request.status.is_open() {
        return Err(request.already());
    }
    if request.outcome(&mut tx).await? == RequestOutcome::Rejected {
        return Err(Error::conflict(
            "A document was rejected with no new try allowed. Only a new request can follow.",
        ));
    }
    let flow = request.details.flow();
    let expires_at = match until.expires_at {
        Some(_) => until.resolve("expiresAt", now, flow)?,
        None => (request.expires_at.max(now) + chrono::TimeDelta::hours(24))
            .min(now + flow.longest_link_life()),
    };
    if expires_at < request.expires_at {
        return Err(Error::invalid(
            "expiresAt",
            "The link already lasts longer than that.",
        ));
    }
    request.extend_to(&mut tx, platform, expires_at).await?;
    let entry = request.entry(member.actor, Action::RequestExtended);
    entry.record(&mut tx, platform).await?;
    let row = row(&mut tx, platform, member, id).await?;
    tx.commit().await?;
    Ok(row)
}
