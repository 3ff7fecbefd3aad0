//! Lets a user list their own sessions, and end them.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::sessions::{self, LONGEST_IDLE, SESSION_LIFETIME};
use crate::kernel::ids::{SessionId, UserId};
use crate::platform::audit::{Action, Entry};
use crate::{Actor, Caller, Error, Platform, Result};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SignedIn {
    pub id: SessionId,
    /// The browser and its system.
    pub device: Option<String>,
    pub is_current: bool,
    pub created_at: DateTime<Utc>,
    /// To the minute.
    pub last_seen_at: DateTime<Utc>,
}

fn user(caller: &Caller) -> Result<UserId> {
    match caller.member()?.actor {
        Actor::User(id) => Ok(id),
        _ => Err(Error::Forbidden("An API key has no sign-ins.".into())),
    }
}

/// Those that have not lapsed, the last used first.
pub async fn list_sign_ins(platform: &Platform, caller: &Caller) -> Result<Vec<SignedIn>> {
    let listed = sqlx::query_as!(
        SignedIn,
        r#"select id, device, token_digest is not distinct from $2 as "is_current!", created_at, last_seen_at from user_sessions
           where user_id = $1 and created_at > $3 and last_seen_at > $4 order by 3 desc, last_seen_at desc"#,
        user(caller)?.uuid(),
        caller
            .session_token
            .as_ref()
            .map(|token| sessions::digest(platform, token)),
        platform.now() - SESSION_LIFETIME,
        platform.now() - LONGEST_IDLE
    );
    Ok(listed.fetch_all(&platform.db).await?)
}

/// Without an id, ends all but the current one.
pub async fn end_sign_in(
    platform: &Platform,
    caller: &Caller,
    id: Option<SessionId>,
) -> Result<()> {
    let (user, mut tx) = (user(caller)?, platform.db.begin().await?);
    match id {
        None => sessions::end_all(&mut tx, platform, user, caller.session_token.as_deref()).await?,
        Some(id) => {
            let ended = sqlx::query!(
                "delete from user_sessions where user_id = $1 and id = $2 returning id",
                user.uuid(),
                id.uuid()
            );
            ended
                .fetch_optional(&mut *tx)
                .await?
                .ok_or_else(|| Error::not_found("Sign-in"))?;
        }
    }
    let entry = Entry::by(caller.member()?, Action::UserSignInEnded, user);
    entry.commit(tx, platform).await
}
