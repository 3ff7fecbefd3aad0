//! Server-side sessions. The cookie holds a random token; the database holds its digest.

use chrono::TimeDelta;
use sqlx::PgConnection;

use super::{
    Session, devices,
    profile::{Profile, read_roles},
};
use crate::kernel::ids::{SessionId, TenantId, UserId};
use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::{PersonKey, random_token};
use crate::{Actor, Caller, Error, Member, Platform, Result, Role};

/// A session ends after this long, even if it is in use.
pub const SESSION_LIFETIME: TimeDelta = TimeDelta::hours(12);
pub(super) const LONGEST_IDLE: TimeDelta = TimeDelta::hours(2);
/// The time of last use is updated at most this often, so that reading a page rarely causes a write.
pub(super) const USE_RESOLUTION: TimeDelta = TimeDelta::minutes(1);

pub(super) fn digest(platform: &Platform, token: &str) -> Vec<u8> {
    platform.keyring.digest("user_sessions.token", token)
}

/// With `is_proven`, the session needs no two-factor authentication code.
pub(super) async fn start(
    conn: &mut PgConnection,
    platform: &Platform,
    caller: &Caller,
    user: UserId,
    is_proven: bool,
) -> Result<Session> {
    let agent = caller
        .user_agent
        .as_deref()
        .and_then(|text| woothee::parser::Parser::new().parse(text));
    let (now, token) = (platform.now(), random_token());
    sqlx::query!(
        "update users set last_sign_in_at = $2 where id = $1",
        user.uuid(),
        now
    )
    .execute(&mut *conn)
    .await?;
    devices::remember(conn, platform, caller, user).await?;
    sqlx::query!(
        "delete from user_sessions where user_id = $1 and last_seen_at <= $2",
        user.uuid(),
        now - LONGEST_IDLE
    )
    .execute(&mut *conn)
    .await?;
    sqlx::query!(
        "insert into user_sessions (token_digest, user_id, created_at, last_seen_at, id, device, is_proven) values ($1, $2, $3, $3, $4, $5, $6)", digest(platform, &token), user.uuid(), now, SessionId::new(now).uuid(), agent.map(|agent| format!("{} on {}", agent.name, agent.os)), is_proven
    )
    .execute(conn)
    .await?;
    Ok(Session {
        token,
        expires_at: now + SESSION_LIFETIME,
    })
}

/// Signs the user out everywhere, except in the session whose token is `spared`.
pub(super) async fn end_all(
    conn: &mut PgConnection,
    platform: &Platform,
    user: UserId,
    spared: Option<&str>,
) -> Result<()> {
    sqlx::query!(
        "delete from user_sessions where user_id = $1 and token_digest is distinct from $2",
        user.uuid(),
        spared.map(|token| digest(platform, token))
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// The user whose password opened a session. The session may still need a two-factor authentication code.
pub(super) struct Holder {
    pub id: UserId,
    pub tenant: TenantId,
    pub key: PersonKey,
    /// Encrypted under `key`.
    pub profile: Vec<u8>,
    /// The digest of the session's token.
    pub session: Vec<u8>,
}

pub(super) async fn holder(platform: &Platform, caller: &Caller) -> Result<Holder> {
    let token = caller.session_token.as_deref();
    let session = digest(platform, token.ok_or(Error::Unauthenticated)?);
    let row = sqlx::query!(
        "select u.id, u.tenant_id, wrapped_key(u.key_id) as key, u.profile from user_sessions s join users u on u.id = s.user_id
         where s.token_digest = $1 and s.created_at > $2 and s.last_seen_at > $3 and u.disabled_at is null",
        session,
        platform.now() - SESSION_LIFETIME,
        platform.now() - LONGEST_IDLE
    );
    let row = row
        .fetch_optional(&platform.db)
        .await?
        .ok_or(Error::Unauthenticated)?;
    Ok(Holder {
        id: row.id.into(),
        tenant: row.tenant_id.into(),
        key: platform.keyring.open_key(&row.key)?,
        profile: row.profile,
        session,
    })
}

pub(super) async fn prove(conn: &mut PgConnection, holder: &Holder) -> Result<()> {
    sqlx::query!(
        "update user_sessions set is_proven = true where token_digest = $1",
        holder.session
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// The user behind a cookie, with their current roles. `None` while the session still needs a two-factor authentication
/// code.
pub async fn authenticate_session(platform: &Platform, token: &str) -> Result<Option<Member>> {
    authenticate(platform, token, true).await
}

/// For a page's background requests, which must not keep an unattended session from timing out.
pub async fn peek_session(platform: &Platform, token: &str) -> Result<Option<Member>> {
    authenticate(platform, token, false).await
}

async fn authenticate(platform: &Platform, token: &str, is_use: bool) -> Result<Option<Member>> {
    let (now, digest) = (platform.now(), digest(platform, token));
    let found = sqlx::query!(
        "select u.id, u.tenant_id, wrapped_key(u.key_id) as key, u.profile, u.roles,
                t.name as tenant_name, t.is_operator, s.last_seen_at
         from user_sessions s
         join users u on u.id = s.user_id
         join tenants t on t.id = u.tenant_id
         where s.token_digest = $1 and s.created_at > $2 and s.last_seen_at > $3 and u.disabled_at is null and t.closed_at is null
           and (s.is_proven or not (t.requires_totp or exists (select from user_totp where user_id = u.id and is_confirmed)))",
        digest,
        now - SESSION_LIFETIME,
        now - LONGEST_IDLE
    )
    .fetch_optional(&platform.db)
    .await?;
    let Some(row) = found else { return Ok(None) };
    if is_use && now - row.last_seen_at >= USE_RESOLUTION {
        sqlx::query!(
            "update user_sessions set last_seen_at = $2 where token_digest = $1",
            digest,
            now
        )
        .execute(&platform.db)
        .await?;
    }
    let roles = read_roles(&row.roles)?;
    Ok(Some(Member {
        actor: Actor::User(row.id.into()),
        name: Profile::of_row(platform, &row.key, row.id, &row.profile)?.name,
        tenant: row.tenant_id.into(),
        tenant_name: row.tenant_name,
        is_operator: row.is_operator,
        privileges: Role::privileges_of(&roles),
        roles,
    }))
}

/// Ends the caller's session. Without one there is nothing to do.
pub async fn sign_out(platform: &Platform, caller: &Caller) -> Result<()> {
    let Some(token) = &caller.session_token else {
        return Ok(());
    };
    let mut tx = platform.db.begin().await?;
    let ended = sqlx::query!(
        "delete from user_sessions s using users u where s.token_digest = $1 and u.id = s.user_id returning u.id, u.tenant_id",
        digest(platform, token)
    );
    if let Some(user) = ended.fetch_optional(&mut *tx).await? {
        let entry = Entry::by_user(user.tenant_id.into(), user.id.into(), Action::UserSignedOut);
        entry.record(&mut tx, platform).await?;
    }
    Ok(tx.commit().await?)
}
