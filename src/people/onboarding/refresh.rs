//! Screening an identity again, on request.

use super::Retryable;
use crate::kernel::ids::IdentityId;
use crate::people::identities::stored::Identity;
use crate::people::screening::{Occasion, Refreshed, apply, consult};
use crate::platform::audit::Action;
use crate::platform::idempotency::Begun;
use crate::{Caller, Platform, Privilege, Result};

/// Screens the stored name and birth date again. Hits that were dismissed do not count.
pub async fn refresh_compliance(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
) -> Result<Refreshed> {
    let member = caller.require(Privilege::WriteIdentities)?;
    let call = Retryable::Refresh(id);
    if let Some(reply) = call.recall(platform, caller).await? {
        return Ok(reply);
    }
    let seen = Identity::read_for(&platform.db, platform, member, id).await?;
    let finding = consult(platform, seen.tenant, seen.details.subject()).await;
    let finding = call.defer_if_unavailable(platform, caller, finding).await?;

    let mut once = match call.begin(platform, caller).await? {
        Begun::Replay(reply) => return Ok(reply),
        Begun::Fresh(once) => once,
    };
    let mut identity = Identity::lock_for(&mut once.tx, platform, member, id).await?;
    identity
        .audit(&mut once.tx, platform, member, Action::IdentityScreened)
        .await?;
    let decision = apply(
        &mut once.tx,
        platform,
        &mut identity,
        finding,
        Occasion::Refresh,
    )
    .await?;
    once.commit(platform, &identity.key, Refreshed::new(decision, &identity))
        .await
}
