//! What a team's administrator does about two-factor authentication: requiring it, and resetting a user's.

use crate::kernel::ids::{TenantId, UserId};
use crate::platform::audit::{Action, Entry};
use crate::tenancy::accounts::{api_keys, sessions, team, tenants};
use crate::{Caller, Error, Platform, Privilege, Result};

/// For a user who has lost both the app and the recovery codes. It signs them out everywhere.
pub async fn reset_totp(platform: &Platform, caller: &Caller, id: UserId) -> Result<()> {
    let member = caller.require(Privilege::ManageUsers)?;
    let mut tx = platform.db.begin().await?;
    if api_keys::made_by(&mut tx, member.actor, id).await? {
        return Err(Error::conflict(
            "Your own second step is changed under your account, with a code. A key that you made cannot reset it either.",
        ));
    }
    let tenant = team::lock_team_of(&mut tx, member, id).await?;
    sqlx::query!("delete from user_totp where user_id = $1", id.uuid())
        .execute(&mut *tx)
        .await?;
    sessions::end_all(&mut tx, platform, id, None).await?;
    let entry = Entry::new(tenant, member.actor, Action::UserTotpReset, id);
    entry.commit(tx, platform).await
}

pub async fn is_totp_required(
    platform: &Platform,
    caller: &Caller,
    tenant: Option<TenantId>,
) -> Result<bool> {
    let tenant = team::managed_by(caller.require(Privilege::ManageUsers)?, tenant)?;
    let required = sqlx::query_scalar!(
        "select requires_totp from tenants where id = $1",
        tenant.uuid()
    );
    required
        .fetch_optional(&platform.db)
        .await?
        .ok_or_else(|| Error::not_found("Tenant"))
}

/// Takes effect at once: whoever has entered no code is asked for one, or to set up an app.
pub async fn require_totp(
    platform: &Platform,
    caller: &Caller,
    tenant: Option<TenantId>,
    is_required: bool,
) -> Result<()> {
    let member = caller.require(Privilege::ManageUsers)?;
    let tenant = team::managed_by(member, tenant)?;
    let mut tx = platform.db.begin().await?;
    tenants::lock(&mut tx, tenant).await?;
    sqlx::query!(
        "update tenants set requires_totp = $2 where id = $1",
        tenant.uuid(),
        is_required
    )
    .execute(&mut *tx)
    .await?;
    let action = if is_required {
        Action::TenantTotpRequired
    } else {
        Action::TenantTotpOptional
    };
    let entry = Entry::new(tenant, member.actor, action, tenant);
    entry.commit(tx, platform).await
}
