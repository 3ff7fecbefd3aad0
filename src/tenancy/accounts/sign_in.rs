//! Exchanging an email address and password for a session.

use uuid::Uuid;

use super::{
    Session, SignIn, password,
    profile::email_digest,
    sessions,
    throttle::{AccountThrottle, Throttle},
};
use crate::platform::audit::{Action, Entry};
use crate::{Actor, Caller, Error, Platform, Result};

/// An unknown, invited or disabled user gets the words and the delay of a wrong password.
pub async fn sign_in(platform: &Platform, caller: &Caller, input: SignIn) -> Result<Session> {
    let by_address = caller
        .network()
        .map(|network| Throttle::passwords_from(platform, &network));
    if let Some(throttle) = &by_address {
        throttle.admit(platform).await?;
    }
    let by_account = AccountThrottle::passwords(platform, caller, &input.email).await?;
    by_account.admit(platform).await?;

    let user = sqlx::query!(
        "select id, tenant_id, password_hash from users where email_digest = $1 and password_hash is not null",
        email_digest(platform, &input.email)
    )
    .fetch_optional(&platform.db)
    .await?;
    let (id, tenant, hash) = match user {
        Some(user) => (user.id, user.tenant_id.into(), user.password_hash),
        None => (Uuid::nil(), platform.operator, None),
    };
    let is_right = password::matches(input.password, hash.clone()).await?;

    let mut tx = platform.db.begin().await?;
    // The user may have been disabled, or the password reset, while it was being hashed.
    let admitted = sqlx::query_scalar!(
        "select id from users where id = $1 and password_hash = $2 and disabled_at is null and $3
         for no key update",
        id,
        hash,
        is_right
    )
    .fetch_optional(&mut *tx)
    .await?;
    if admitted.is_none() {
        let entry = Entry::new(tenant, Actor::Anonymous, Action::UserSignInRefused, id);
        entry.commit(tx, platform).await?;
        return Err(Error::invalid(
            "password",
            "The email address or password is not right.",
        ));
    }

    let session = sessions::start(&mut tx, platform, caller, id.into(), false).await?;
    by_account.clear(&mut tx).await?;
    if let Some(throttle) = &by_address {
        throttle.refund(&mut *tx).await?;
    }
    let entry = Entry::by_user(tenant, id.into(), Action::UserSignedIn);
    entry.commit(tx, platform).await?;
    Ok(session)
}
