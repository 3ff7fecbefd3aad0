//! The browsers in which a user has signed in. They give no access. They only keep their own share of the rate
//! limits, so that a stranger's guesses cannot lock the user out.

use sqlx::PgConnection;

use super::profile::email_digest;
use crate::kernel::ids::UserId;
use crate::{Caller, Platform, Result};

const MOST_KEPT: i32 = 10;

/// Digested with the user's id, so that stored rows do not show who shares a browser.
fn digest(platform: &Platform, caller: &Caller, user: UserId) -> Option<Vec<u8>> {
    let token = caller.device_token.as_deref()?;
    Some(
        platform
            .keyring
            .digest("users.device", &format!("{user} {token}")),
    )
}

pub(super) async fn remember(
    conn: &mut PgConnection,
    platform: &Platform,
    caller: &Caller,
    user: UserId,
) -> Result<()> {
    let Some(digest) = digest(platform, caller, user) else {
        return Ok(());
    };
    sqlx::query!(
        "update users set device_digests = (array_prepend($2::bytea, array_remove(device_digests, $2)))[:$3] where id = $1",
        user.uuid(),
        digest,
        MOST_KEPT
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// For a new password: whoever knew the old one keeps no share.
pub(super) async fn forget_others(
    conn: &mut PgConnection,
    platform: &Platform,
    caller: &Caller,
    user: UserId,
) -> Result<()> {
    let own = Vec::from_iter(digest(platform, caller, user));
    sqlx::query!(
        "update users set device_digests = $2 where id = $1",
        user.uuid(),
        &own
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Whether the user who signs in with this address has done so in the caller's browser.
pub(super) async fn is_known(platform: &Platform, caller: &Caller, email: &str) -> Result<bool> {
    let user = sqlx::query!(
        "select id, device_digests from users where email_digest = $1 and password_hash is not null",
        email_digest(platform, email)
    );
    let user = user.fetch_optional(&platform.db).await?;
    Ok(user.is_some_and(|user| {
        digest(platform, caller, user.id.into())
            .is_some_and(|own| user.device_digests.contains(&own))
    }))
}
