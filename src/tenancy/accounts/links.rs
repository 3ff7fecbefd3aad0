//! Single-use links that let their holder choose a user's password.

use chrono::{DateTime, TimeDelta, Utc};
use sqlx::{PgConnection, PgExecutor};

use super::profile::{Profile, read_roles};
use crate::kernel::ids::{TenantId, UserId};
use crate::platform::crypto::random_token;
use crate::{Error, Platform, Result, Role};

#[derive(Clone, Copy)]
pub(super) enum Link {
    Invitation,
    Reset,
}

/// The user whom a link is for.
pub(super) struct Holder {
    pub id: UserId,
    pub tenant: TenantId,
    pub tenant_name: String,
    pub roles: Vec<Role>,
    pub profile: Profile,
}

impl Link {
    pub fn lifetime(self) -> TimeDelta {
        match self {
            Self::Invitation => TimeDelta::days(7),
            Self::Reset => TimeDelta::hours(1),
        }
    }

    fn path(self) -> &'static str {
        match self {
            Self::Invitation => "/invitation",
            Self::Reset => "/reset-password",
        }
    }

    /// The path is part of the digest, so a token of one kind does not work as the other kind.
    fn digest(self, platform: &Platform, token: &str) -> Vec<u8> {
        platform.keyring.digest(self.path(), token)
    }

    fn expired_or_used(self) -> Error {
        Error::NotFound(String::from(match self {
            Self::Invitation => {
                "This invitation has expired or has been used. Ask your administrator for another."
            }
            Self::Reset => {
                "This link has expired or has been used. Ask for another from the sign-in page."
            }
        }))
    }

    /// Returns the URL and when it expires. An invitation replaces the earlier one. A reset link does not, because
    /// anyone can ask for one.
    pub async fn issue(
        self,
        conn: &mut PgConnection,
        platform: &Platform,
        user: UserId,
    ) -> Result<(String, DateTime<Utc>)> {
        let (token, expires_at) = (random_token(), platform.now() + self.lifetime());
        sqlx::query!(
            "with replaced as (delete from user_links where user_id = $1 and ($4 or expires_at <= $5))
             insert into user_links (user_id, token_digest, expires_at) values ($1, $2, $3)",
            user.uuid(),
            self.digest(platform, &token),
            expires_at,
            matches!(self, Self::Invitation),
            platform.now()
        )
        .execute(conn)
        .await?;
        let url = platform.url(&format!("{}/{token}", self.path()));
        Ok((url, expires_at))
    }

    pub async fn holder(
        self,
        db: impl PgExecutor<'_>,
        platform: &Platform,
        token: &str,
    ) -> Result<Holder> {
        let row = sqlx::query!(
            "select u.id, u.tenant_id, wrapped_key(u.key_id) as key, u.profile, u.roles, t.name as tenant_name
             from user_links l
             join users u on u.id = l.user_id
             join tenants t on t.id = u.tenant_id
             where l.token_digest = $1 and l.expires_at > $2 and u.disabled_at is null
             for no key update of u",
            self.digest(platform, token),
            platform.now()
        )
        .fetch_optional(db)
        .await?
        .ok_or_else(|| self.expired_or_used())?;
        Ok(Holder {
            id: row.id.into(),
            tenant: row.tenant_id.into(),
            tenant_name: row.tenant_name,
            roles: read_roles(&row.roles)?,
            profile: Profile::of_row(platform, &row.key, row.id, &row.profile)?,
        })
    }

    /// Ends the user's other links too. Of two uses at once, the one that deletes the row wins.
    pub async fn spend(
        self,
        conn: &mut PgConnection,
        platform: &Platform,
        token: &str,
    ) -> Result<Holder> {
        let holder = self.holder(&mut *conn, platform, token).await?;
        let deleted = sqlx::query!(
            "delete from user_links where token_digest = $1",
            self.digest(platform, token)
        )
        .execute(&mut *conn)
        .await?;
        if deleted.rows_affected() == 0 {
            return Err(self.expired_or_used());
        }
        void(conn, holder.id).await?;
        Ok(holder)
    }
}

pub(super) async fn void(conn: &mut PgConnection, user: UserId) -> Result<()> {
    sqlx::query!("delete from user_links where user_id = $1", user.uuid())
        .execute(conn)
        .await?;
    Ok(())
}
