//! Changes that need no screening: metadata, profile and the soft delete.

use serde::Serialize;

use super::{
    IdentityReceipt, NewMetadata, Profile, fields,
    stored::{Identity, IdentityDetails},
};
use crate::kernel::ids::IdentityId;
use crate::kernel::validate::Faults;
use crate::people::legal_holds;
use crate::platform::audit::Action;
use crate::platform::idempotency::{self, Begun};
use crate::platform::installation::Change;
use crate::{Caller, ErrorCode, Platform, Privilege, Result};

pub async fn replace_metadata(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    input: NewMetadata,
) -> Result<IdentityReceipt> {
    let action = Action::IdentityMetadataReplaced;
    let change = |faults: &mut Faults, details: &mut IdentityDetails, input: NewMetadata| {
        fields::check_metadata(faults, &input.metadata);
        details.metadata = input.metadata;
    };
    replace(platform, caller, id, action, input, change).await
}

pub async fn replace_profile(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    profile: Profile,
) -> Result<IdentityReceipt> {
    let action = Action::IdentityProfileReplaced;
    let change = |faults: &mut Faults, details: &mut IdentityDetails, profile: Profile| {
        details.profile = fields::profile(faults, "", &profile);
    };
    replace(platform, caller, id, action, profile, change).await
}

async fn replace<T: Serialize + Sync>(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    action: Action,
    input: T,
    change: fn(&mut Faults, &mut IdentityDetails, T),
) -> Result<IdentityReceipt> {
    let member = caller.require(Privilege::WriteIdentities)?;
    let mut write =
        match idempotency::begin(platform, caller, action.as_str(), &(id, &input)).await? {
            Begun::Replay(reply) => return Ok(reply),
            Begun::Fresh(write) => write,
        };
    let conn = &mut *write.tx;
    let mut identity = Identity::lock_in(conn, platform, member.identity_scope(), id).await?;
    let mut faults = Faults::default();
    change(&mut faults, &mut identity.details, input);
    faults.finish()?;
    identity.save_details(conn, platform).await?;
    identity.audit(conn, platform, member.actor, action).await?;
    let receipt = identity.receipt();
    write.commit(platform, &identity.key, receipt).await
}

/// Hides the identity and frees its email address. Its data stay, and so do a customer's reports, but whatever waited
/// for that customer ends. A legal hold prevents it.
pub async fn delete_identity(platform: &Platform, caller: &Caller, id: IdentityId) -> Result<()> {
    const ACTION: Action = Action::IdentityDeleted;
    let member = caller.require(Privilege::WriteIdentities)?;
    let mut write = match idempotency::begin(platform, caller, ACTION.as_str(), &id).await? {
        Begun::Replay(reply) => return Ok(reply),
        Begun::Fresh(write) => write,
    };
    let conn = &mut *write.tx;
    let identity = Identity::lock_in(conn, platform, member.identity_scope(), id).await?;
    if legal_holds::covering(conn, &[id.uuid()]).await?.is_some() {
        return Err(ErrorCode::LegalHold
            .because("This person is under a legal hold, so they cannot be deleted."));
    }
    super::retire(conn, platform, id).await?;
    if identity.tenant == platform.operator {
        let (customer, by) = (id, member.actor);
        platform
            .announce(conn, Change::CustomerDeleted { customer, by })
            .await?;
    }
    identity.audit(conn, platform, member.actor, ACTION).await?;
    write.commit(platform, &identity.key, ()).await
}
