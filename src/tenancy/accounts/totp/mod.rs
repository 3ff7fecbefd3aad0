//! Two-factor authentication: a time-based one-time password (TOTP) from an authenticator app, or a recovery code.
//!
//! Start with [`begin_totp`] and [`enter_totp`]. `manage.rs` has what administrators do.

mod manage;

pub use manage::{is_totp_required, require_totp, reset_totp};

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use totp_rs::{Algorithm, TOTP};
use utoipa::ToSchema;

use super::{
    Throttle,
    profile::Profile,
    sessions::{self, Holder},
};
use crate::kernel::ids::UserId;
use crate::platform::audit::{Action, Entry, USER_PROFILE};
use crate::{Caller, Error, Platform, Result};

const SECRET: &str = "user_totp.secret";
const STEP_SECONDS: i64 = 30;
const RECOVERY_CODES: usize = 10;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TotpState {
    pub is_on: bool,
    /// By the user's organisation.
    pub is_required: bool,
    pub recovery_codes_left: usize,
}

/// What an authenticator app is given. It has no `Debug`.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
pub struct Enrolment {
    /// In base32.
    pub secret: String,
    pub uri: String,
}

fn app(secret: Vec<u8>) -> TOTP {
    TOTP::new_unchecked(Algorithm::SHA1, 6, 0, STEP_SECONDS as u64, secret)
}

fn recovery_digest(platform: &Platform, user: UserId, code: &str) -> Vec<u8> {
    platform
        .keyring
        .digest("user_totp.recovery", &format!("{user} {code}"))
}

/// Works once the session's password was accepted, even if it still needs a code.
pub async fn view_totp(platform: &Platform, caller: &Caller) -> Result<TotpState> {
    let user = sessions::holder(platform, caller).await?;
    let row = sqlx::query!(
        r#"select t.requires_totp, coalesce(f.is_confirmed, false) as "is_on!", coalesce(cardinality(f.recovery_digests), 0) as "left!"
           from tenants t left join user_totp f on f.user_id = $1 where t.id = $2"#,
        user.id.uuid(),
        user.tenant.uuid()
    );
    let row = row.fetch_one(&platform.db).await?;
    Ok(TotpState {
        is_on: row.is_on,
        is_required: row.requires_totp,
        recovery_codes_left: row.left as usize,
    })
}

/// Gives a session the same secret until a code confirms it, and never after that.
pub async fn begin_totp(platform: &Platform, caller: &Caller) -> Result<Enrolment> {
    let user = sessions::holder(platform, caller).await?;
    let stored = sqlx::query!(
        "insert into user_totp as f (user_id, secret, shown_in) values ($1, $2, $3) on conflict (user_id)
         do update set secret = case when f.is_confirmed or f.shown_in = $3 then f.secret else $2 end, shown_in = $3
         returning secret, is_confirmed",
        user.id.uuid(),
        user.key.seal_bytes(SECRET, user.id, &rand::random::<[u8; 20]>())?, user.session
    );
    let stored = stored.fetch_one(&platform.db).await?;
    if stored.is_confirmed {
        return Err(Error::conflict("An authenticator app is already set up."));
    }
    let secret = app(user.key.open_bytes(SECRET, user.id, &stored.secret)?).get_secret_base32();
    let Profile { email, .. } = user.key.open(USER_PROFILE, user.id, &user.profile)?;
    let account: String = url::form_urlencoded::byte_serialize(email.as_bytes()).collect();
    Ok(Enrolment {
        uri: format!("otpauth://totp/Countersign:{account}?secret={secret}&issuer=Countersign"),
        secret,
    })
}

/// Takes a code, which completes this sign-in. The first one switches two-factor authentication on, and gives
/// the recovery codes; they cannot be shown again.
pub async fn enter_totp(platform: &Platform, caller: &Caller, code: String) -> Result<Vec<String>> {
    let (user, mut tx, was_on) = check(platform, caller, &code).await?;
    sessions::prove(&mut tx, &user).await?;
    let (codes, action) = if was_on {
        (Vec::new(), Action::UserSecondStepPassed)
    } else {
        let codes = issue_recovery_codes(&mut tx, platform, user.id).await?;
        (codes, Action::UserTotpEnabled)
    };
    let entry = Entry::by_user(user.tenant, user.id, action);
    entry.commit(tx, platform).await?;
    Ok(codes)
}

/// The old ones stop working.
pub async fn renew_recovery_codes(
    platform: &Platform,
    caller: &Caller,
    code: String,
) -> Result<Vec<String>> {
    caller.member()?;
    let (user, mut tx, _) = check(platform, caller, &code).await?;
    sessions::prove(&mut tx, &user).await?;
    let codes = issue_recovery_codes(&mut tx, platform, user.id).await?;
    let entry = Entry::by_user(user.tenant, user.id, Action::UserRecoveryCodesRenewed);
    entry.commit(tx, platform).await?;
    Ok(codes)
}

/// Where the organisation requires two-factor authentication, the next sign-in sets up a new app.
pub async fn disable_totp(platform: &Platform, caller: &Caller, code: String) -> Result<()> {
    caller.member()?;
    let (user, mut tx, _) = check(platform, caller, &code).await?;
    sqlx::query!("delete from user_totp where user_id = $1", user.id.uuid())
        .execute(&mut *tx)
        .await?;
    let entry = Entry::by_user(user.tenant, user.id, Action::UserTotpDisabled);
    entry.commit(tx, platform).await
}

/// Spends the code in a transaction that the caller commits. Also says whether two-factor authentication was on.
async fn check(
    platform: &Platform,
    caller: &Caller,
    typed: &str,
) -> Result<(Holder, sqlx::Transaction<'static, sqlx::Postgres>, bool)> {
    let user = sessions::holder(platform, caller).await?;
    let throttle = Throttle::second_steps_for(platform, user.id);
    throttle.admit(platform).await?;
    let mut code = typed.to_ascii_lowercase();
    code.retain(|sign| sign.is_ascii_alphanumeric());

    let mut tx = platform.db.begin().await?;
    let stored = sqlx::query!(
        "select secret, is_confirmed, last_step, recovery_digests from user_totp where user_id = $1 for update",
        user.id.uuid()
    );
    let stored = stored
        .fetch_optional(&mut *tx)
        .await?
        .ok_or_else(|| Error::conflict("No authenticator app is set up."))?;
    let app = app(user.key.open_bytes(SECRET, user.id, &stored.secret)?);
    let now = platform.now().timestamp() / STEP_SECONDS;
    // A step either way allows for a slow hand and a drifting clock.
    let step = (now - 1..=now + 1)
        .find(|&step| step > stored.last_step && app.check(&code, (step * STEP_SECONDS) as u64));
    let digest = recovery_digest(platform, user.id, &code);
    if step.is_none() && !stored.recovery_digests.contains(&digest) {
        let entry = Entry::by_user(user.tenant, user.id, Action::UserSecondStepRefused);
        entry.commit(tx, platform).await?;
        return Err(Error::invalid(
            "code",
            "That code is not right, or has been used. Try the next one that your app shows.",
        ));
    }
    sqlx::query!(
        "update user_totp set is_confirmed = true, last_step = coalesce($2, last_step), recovery_digests = array_remove(recovery_digests, $3) where user_id = $1",
        user.id.uuid(),
        step,
        digest
    )
    .execute(&mut *tx)
    .await?;
    throttle.clear(&mut *tx).await?;
    Ok((user, tx, stored.is_confirmed))
}

async fn issue_recovery_codes(
    conn: &mut PgConnection,
    platform: &Platform,
    user: UserId,
) -> Result<Vec<String>> {
    let codes: Vec<String> = (0..RECOVERY_CODES)
        .map(|_| hex::encode(rand::random::<[u8; 6]>()))
        .collect();
    let digests: Vec<_> = codes
        .iter()
        .map(|code| recovery_digest(platform, user, code))
        .collect();
    sqlx::query!(
        "update user_totp set recovery_digests = $2 where user_id = $1",
        user.uuid(),
        &digests
    )
    .execute(conn)
    .await?;
    Ok(codes
        .iter()
        .map(|code| format!("{}-{}-{}", &code[..4], &code[4..8], &code[8..]))
        .collect())
}
