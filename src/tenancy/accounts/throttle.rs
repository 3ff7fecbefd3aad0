//! Rate limits on guessing passwords and codes, counted in Postgres so that every server shares them.

use chrono::TimeDelta;
use sqlx::{PgConnection, PgExecutor};

use super::devices;
use crate::kernel::contact::canonical_email;
use crate::kernel::ids::UserId;
use crate::platform::retry_after;
use crate::say;
use crate::{Caller, Platform, Result};

const WINDOW: TimeDelta = TimeDelta::minutes(15);

pub(crate) struct Throttle {
    bucket: Vec<u8>,
    limit: i32,
}

impl Throttle {
    pub fn passwords_from(platform: &Platform, network: &str) -> Self {
        Self::new(platform, "throttle.password.address", network, 50)
    }

    pub fn second_steps_for(platform: &Platform, user: UserId) -> Self {
        Self::new(platform, "throttle.second_step", &user.to_string(), 5)
    }

    pub fn resets_from(platform: &Platform, network: &str) -> Self {
        Self::new(platform, "throttle.reset.address", network, 20)
    }

    /// Asking for a customer's sign-in code and entering one both count, whether or not the contact is known. Each
    /// browser is counted apart, since the codes have limits of their own.
    pub fn codes_for(platform: &Platform, caller: &Caller, contact: &str) -> Self {
        let browser = caller
            .device_token
            .clone()
            .or(caller.network())
            .unwrap_or_default();
        Self::new(
            platform,
            "throttle.code.contact",
            &format!("{browser} {contact}"),
            20,
        )
    }

    pub fn codes_from(platform: &Platform, network: &str) -> Self {
        Self::new(platform, "throttle.code.address", network, 100)
    }

    pub fn recoveries_from(platform: &Platform, network: &str) -> Self {
        Self::new(platform, "throttle.recovery.address", network, 10)
    }

    fn new(platform: &Platform, purpose: &str, value: &str, limit: i32) -> Self {
        Self {
            bucket: platform.keyring.digest(purpose, value),
            limit,
        }
    }

    /// Counts an attempt before it is judged, in one statement, so that parallel guesses cannot
    /// all pass under the limit. A refused attempt is not counted.
    pub async fn admit(&self, platform: &Platform) -> Result<()> {
        let now = platform.now();
        sqlx::query!(
            "delete from throttles where bucket in
               (select bucket from throttles where ends_at <= $1 limit 20 for update skip locked)",
            now
        )
        .execute(&platform.db)
        .await?;
        let counted = sqlx::query!(
            "insert into throttles as t (bucket, attempts, ends_at) values ($1, 1, $3)
             on conflict (bucket) do update set
               attempts = case when t.ends_at <= $2 then 1 else t.attempts + 1 end,
               ends_at = case when t.ends_at <= $2 then $3 else t.ends_at end
             where t.ends_at <= $2 or t.attempts < $4",
            self.bucket,
            now,
            now + WINDOW,
            self.limit
        )
        .execute(&platform.db)
        .await?;
        if counted.rows_affected() == 0 {
            let ends_at = sqlx::query_scalar!(
                "select ends_at from throttles where bucket = $1",
                self.bucket
            );
            let until = ends_at.fetch_optional(&platform.db).await?.unwrap_or(now);
            let minutes = (until - now).num_minutes().max(0) + 1;
            let message = say!("error-throttled", minutes = minutes);
            return Err(retry_after::refusal(platform, until, message));
        }
        Ok(())
    }

    /// Takes back one attempt that proved honest, and leaves the others counted.
    pub async fn refund(&self, db: impl PgExecutor<'_>) -> Result<()> {
        sqlx::query!(
            "update throttles set attempts = greatest(attempts - 1, 0) where bucket = $1",
            self.bucket
        )
        .execute(db)
        .await?;
        Ok(())
    }

    pub async fn clear(&self, db: impl PgExecutor<'_>) -> Result<()> {
        sqlx::query!("delete from throttles where bucket = $1", self.bucket)
            .execute(db)
            .await?;
        Ok(())
    }
}

/// The limit on attempts at one account. A browser in which its user has signed in has a share of its own. Any
/// other counts against its network's share, and against three shares for all networks together.
pub(super) struct AccountThrottle {
    own: Throttle,
    everyone: Option<Throttle>,
}

impl AccountThrottle {
    pub async fn passwords(platform: &Platform, caller: &Caller, email: &str) -> Result<Self> {
        Self::new(platform, caller, "throttle.password.account", email, 10).await
    }

    pub async fn resets(platform: &Platform, caller: &Caller, email: &str) -> Result<Self> {
        Self::new(platform, caller, "throttle.reset.account", email, 3).await
    }

    /// Counted whether or not the account exists.
    async fn new(
        platform: &Platform,
        caller: &Caller,
        purpose: &str,
        email: &str,
        share: i32,
    ) -> Result<Self> {
        let is_known = devices::is_known(platform, caller, email).await?;
        let throttle = |asker: &str, limit| {
            Throttle::new(
                platform,
                purpose,
                &format!("{asker} {}", canonical_email(email)),
                limit,
            )
        };
        let asker = match &caller.device_token {
            Some(device) if is_known => format!("device {device}"),
            _ => format!("network {}", caller.network().unwrap_or_default()),
        };
        Ok(Self {
            own: throttle(&asker, share),
            everyone: (!is_known).then(|| throttle("everyone", 3 * share)),
        })
    }

    /// The caller's own share comes first, so that attempts beyond it cost the others nothing.
    pub async fn admit(&self, platform: &Platform) -> Result<()> {
        self.own.admit(platform).await?;
        match &self.everyone {
            Some(everyone) => everyone.admit(platform).await,
            None => Ok(()),
        }
    }

    /// For a caller who has proved to be the user. Others' attempts stay counted.
    pub async fn clear(&self, conn: &mut PgConnection) -> Result<()> {
        self.own.clear(&mut *conn).await?;
        match &self.everyone {
            Some(everyone) => everyone.refund(conn).await,
            None => Ok(()),
        }
    }
}
