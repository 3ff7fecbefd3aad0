//! Screening an identity again, on request.

use super::retry::{Retryable, Sender};
use crate::kernel::ids::IdentityId;
use crate::people::identities::stored::Identity;
use crate::people::screening::{Party, Refreshed, Trigger, apply, consult};
use crate::platform::audit::Action;
use crate::platform::idempotency::Begun;
use crate::{Caller, Platform, Privilege, Result, TenantScope};

/// Screens the stored name and birth date again. Hits that were dismissed do not count.
pub async fn refresh_compliance(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
) -> Result<Refreshed> {
    let (sender, scope) = Sender::of(platform, caller, Privilege::WriteIdentities)?;
    refresh(platform, &sender, scope, id).await
}

pub(super) async fn refresh(
    platform: &Platform,
    sender: &Sender,
    scope: TenantScope,
    id: IdentityId,
) -> Result<Refreshed> {
    let call = Retryable::Refresh(id);
    if let Some(reply) = call.recall(platform, sender).await? {
        return Ok(reply);
    }
    let seen = Identity::read_in(&platform.db, platform, scope, id).await?;
    let finding = consult(platform, seen.tenant, Party::of(&seen.details)).await;
    let finding = call
        .defer_if_unavailable(platform, sender, scope, finding)
        .await?;

    let mut write = match call.begin(platform, sender).await? {
        Begun::Replay(reply) => return Ok(reply),
        Begun::Fresh(write) => write,
    };
    let conn = &mut *write.tx;
    let mut identity = Identity::lock_in(conn, platform, scope, id).await?;
    let entry = identity.entry(sender.actor, Action::IdentityScreened);
    entry.record(conn, platform).await?;
    let decision = apply(conn, platform, &mut identity, finding, Trigger::Refresh).await?;
    let refreshed = Refreshed::new(decision, &identity);
    write.commit(platform, &identity.key, refreshed).await
}
