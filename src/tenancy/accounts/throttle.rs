//! Rate limits on guessing passwords and codes, counted in Postgres so that every server shares them.

use std::net::IpAddr;

use chrono::TimeDelta;
use sqlx::PgExecutor;

use crate::kernel::ids::UserId;
use crate::platform::retry_after;
use crate::{Platform, Result};

const WINDOW: TimeDelta = TimeDelta::minutes(15);

pub(crate) struct Throttle {
    bucket: Vec<u8>,
    limit: i32,
}

impl Throttle {
    /// Counted whether or not the account exists.
    pub fn passwords_for(platform: &Platform, email: &str) -> Self {
        let email = email.trim().to_lowercase();
        Self::new(platform, "throttle.password.account", &email, 10)
    }

    pub fn passwords_from(platform: &Platform, address: IpAddr) -> Self {
        Self::new(platform, "throttle.password.address", &network(address), 50)
    }

    pub fn second_steps_for(platform: &Platform, user: UserId) -> Self {
        Self::new(platform, "throttle.second_step", &user.to_string(), 5)
    }

    pub fn resets_for(platform: &Platform, email: &str) -> Self {
        Self::new(platform, "throttle.reset.account", email, 3)
    }

    pub fn resets_from(platform: &Platform, address: IpAddr) -> Self {
        Self::new(platform, "throttle.reset.address", &network(address), 20)
    }

    /// Asking for a customer's sign-in code and entering one both count, whether or not the contact is known.
    pub fn codes_for(platform: &Platform, contact: &str) -> Self {
        Self::new(platform, "throttle.code.contact", contact, 20)
    }

    pub fn codes_from(platform: &Platform, address: IpAddr) -> Self {
        Self::new(platform, "throttle.code.address", &network(address), 100)
    }

    pub fn recoveries_from(platform: &Platform, address: IpAddr) -> Self {
        Self::new(platform, "throttle.recovery.address", &network(address), 10)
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
            let wait = match (until - now).num_minutes() {
                ..1 => "a minute".to_owned(),
                whole => format!("{} minutes", whole + 1),
            };
            let message = format!("Too many attempts. Wait {wait} and try again.");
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

/// One IPv6 subscriber holds a whole /64.
fn network(address: IpAddr) -> String {
    match address.to_canonical() {
        IpAddr::V4(address) => address.to_string(),
        IpAddr::V6(address) => hex::encode(&address.octets()[..8]),
    }
}
