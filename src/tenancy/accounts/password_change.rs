//! Replacing a password, by knowing the old one or by a link sent to the account's address.

use std::time::Duration;

use super::{
    PasswordChange, Secret, devices,
    links::{self, Link},
    password,
    profile::{Profile, email_digest},
    sessions,
    throttle::{AccountThrottle, Throttle},
};
use crate::kernel::contact::Contact;
use crate::platform::audit::{Action, Entry};
use crate::tenancy::branding::Letter;
use crate::{Actor, Caller, Error, Platform, Result};

/// Longer than queueing an email takes, so the reply is no quicker for an unknown address.
const RESET_REPLY_TIME: Duration = Duration::from_millis(300);

/// Ends the user's other sessions. Wrong guesses count against the same limit as at sign-in.
pub async fn change_password(
    platform: &Platform,
    caller: &Caller,
    input: PasswordChange,
) -> Result<()> {
    let member = caller.member()?;
    let Actor::User(id) = member.actor else {
        return Err(Error::Forbidden("An API key has no password.".into()));
    };
    password::check("newPassword", &input.new_password)?;
    let user = sqlx::query!(
        "select wrapped_key(u.key_id) as key, u.profile, u.password_hash
         from users u where u.id = $1",
        id.uuid()
    )
    .fetch_optional(&platform.db)
    .await?
    .ok_or(Error::Unauthenticated)?;
    let profile = Profile::of_row(platform, &user.key, id, &user.profile)?;
    let throttle = AccountThrottle::passwords(platform, caller, &profile.email).await?;
    throttle.admit(platform).await?;
    let wrong = || Error::invalid("currentPassword", "This is not your current password.");
    if !password::matches(input.current_password, user.password_hash.clone()).await? {
        return Err(wrong());
    }
    let hash = password::hash(input.new_password).await?;

    let mut tx = platform.db.begin().await?;
    let changed = sqlx::query!(
        "update users set password_hash = $3 where id = $1 and password_hash = $2",
        id.uuid(),
        user.password_hash,
        hash
    )
    .execute(&mut *tx)
    .await?;
    if changed.rows_affected() == 0 {
        return Err(wrong());
    }
    sessions::end_all(&mut tx, platform, id, caller.session_token.as_deref()).await?;
    links::void(&mut tx, id).await?;
    devices::forget_others(&mut tx, platform, caller, id).await?;
    throttle.clear(&mut tx).await?;
    let entry = Entry::by(member, Action::UserPasswordChanged, id);
    entry.commit(tx, platform).await
}

/// Answers alike whether or not the address has an account.
pub async fn request_password_reset(
    platform: &Platform,
    caller: &Caller,
    email: &str,
) -> Result<()> {
    let email = Contact::email("email", email)?;
    if let Some(network) = caller.network() {
        Throttle::resets_from(platform, &network)
            .admit(platform)
            .await?;
    }
    AccountThrottle::resets(platform, caller, email.as_str())
        .await?
        .admit(platform)
        .await?;
    let (sent, ()) = tokio::join!(
        send_reset_link(platform, email),
        tokio::time::sleep(RESET_REPLY_TIME)
    );
    sent
}

async fn send_reset_link(platform: &Platform, email: Contact) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    let user = sqlx::query!(
        "select id, tenant_id, key_id from users
         where email_digest = $1 and password_hash <> '' and disabled_at is null for no key update",
        email_digest(platform, email.as_str())
    )
    .fetch_optional(&mut *tx)
    .await?;
    let Some(user) = user else { return Ok(()) };
    let key = platform
        .keyring
        .load_key(&mut *tx, user.key_id.into())
        .await?;
    let (link, _) = Link::Reset.issue(&mut tx, platform, user.id.into()).await?;
    let closing = format!(
        "The link works once, within {} minutes. If you did not ask for it, ignore this message: your password stays as it is.",
        Link::Reset.lifetime().num_minutes()
    );
    let letter = Letter::new(
        "Reset your Countersign password",
        "Choose a new password here:",
    );
    let letter = letter.link(link).closing(closing);
    letter
        .send(&mut tx, platform, user.tenant_id.into(), &key, email)
        .await?;
    let (tenant, action) = (user.tenant_id.into(), Action::UserPasswordResetRequested);
    let entry = Entry::new(tenant, Actor::Anonymous, action, user.id);
    entry.commit(tx, platform).await
}

/// Whether the link still works, for the page that asks for the new password.
pub async fn check_reset_link(platform: &Platform, _caller: &Caller, token: &str) -> Result<()> {
    Link::Reset.holder(&platform.db, platform, token).await?;
    Ok(())
}

/// Ends all the user's sessions, and lets the caller's browser sign in, whatever guessing has locked out the others.
pub async fn reset_password(
    platform: &Platform,
    caller: &Caller,
    token: &str,
    chosen: Secret,
) -> Result<()> {
    // First, so that a made-up token costs no hashing.
    let holder = Link::Reset.holder(&platform.db, platform, token).await?;
    password::check("password", &chosen)?;
    let throttle = AccountThrottle::passwords(platform, caller, &holder.profile.email).await?;
    let hash = password::hash(chosen).await?;

    let mut tx = platform.db.begin().await?;
    let user = Link::Reset.spend(&mut tx, platform, token).await?;
    sqlx::query!(
        "update users set password_hash = $2 where id = $1",
        user.id.uuid(),
        hash
    )
    .execute(&mut *tx)
    .await?;
    sessions::end_all(&mut tx, platform, user.id, None).await?;
    devices::forget_others(&mut tx, platform, caller, user.id).await?;
    throttle.clear(&mut tx).await?;
    let entry = Entry::by_user(user.tenant, user.id, Action::UserPasswordReset);
    entry.commit(tx, platform).await
}
