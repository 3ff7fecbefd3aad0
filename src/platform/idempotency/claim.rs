//! One idempotency key in the database.

use chrono::TimeDelta;
use serde::{Serialize, de::DeserializeOwned};
use sqlx::PgConnection;

use crate::kernel::ids::{SubjectId, TenantId};
use crate::platform::crypto::PersonKey;
use crate::platform::locks;
use crate::{Error, ErrorCode, Platform, Result};

pub const CONTENT: &str = "idempotency_keys.content";
pub const LIFE: TimeDelta = TimeDelta::hours(24);
const LONGEST_KEY: usize = 255;

/// What is stored under a key.
#[derive(PartialEq)]
pub enum Content {
    Reply,
    /// A call that waits for the compliance service.
    Deferred,
}

/// A caller's key, and the call that came with it.
pub struct Claim {
    tenant: TenantId,
    key_digest: Vec<u8>,
    call_digest: Vec<u8>,
}

impl Claim {
    /// `None` for a call without a key.
    pub fn of(
        platform: &Platform,
        tenant: TenantId,
        key: Option<&str>,
        operation: &str,
        input: &impl Serialize,
    ) -> Result<Option<Self>> {
        let Some(key) = key else {
            return Ok(None);
        };
        if key.is_empty() || key.len() > LONGEST_KEY {
            return Err(Error::invalid(
                "Idempotency-Key",
                format!("A key has 1 to {LONGEST_KEY} characters."),
            ));
        }

        let call = serde_json::to_string(&(operation, input)).map_err(Error::internal)?;
        let keyring = &platform.keyring;
        Ok(Some(Self {
            tenant,
            key_digest: keyring.digest("idempotency_keys.key", &format!("{tenant} {key}")),
            call_digest: keyring.digest("idempotency_keys.call", &format!("{key} {call}")),
        }))
    }

    pub async fn lock(&self, conn: &mut PgConnection) -> Result<()> {
        locks::hold(conn, &self.key_digest).await
    }

    /// The reply to an earlier call with this key, if there is one yet.
    pub async fn reply<Reply: DeserializeOwned>(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<Option<Reply>> {
        self.open(conn, platform, Content::Reply).await
    }

    /// The call that waits under this key, if one does.
    pub async fn deferred<Call: DeserializeOwned>(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<Option<Call>> {
        self.open(conn, platform, Content::Deferred).await
    }

    async fn open<T: DeserializeOwned>(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        wanted: Content,
    ) -> Result<Option<T>> {
        match self.find(conn, platform).await? {
            Some((content, key, id, encrypted)) if content == wanted => {
                key.open(CONTENT, id, &encrypted).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub async fn is_unused(&self, conn: &mut PgConnection, platform: &Platform) -> Result<bool> {
        Ok(self.find(conn, platform).await?.is_none())
    }

    async fn find(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<Option<(Content, PersonKey, SubjectId, Vec<u8>)>> {
        let row = sqlx::query!(
            "select i.id, i.call_digest, i.content, i.is_deferred, wrapped_key(i.key_id) as key
             from idempotency_keys i
             where i.tenant_id = $1 and i.key_digest = $2 and i.created_at > $3",
            self.tenant.uuid(),
            self.key_digest,
            platform.now() - LIFE
        )
        .fetch_optional(conn)
        .await?;
        let Some(row) = row else { return Ok(None) };
        if row.call_digest != self.call_digest {
            return Err(ErrorCode::IdempotencyKeyReused
                .because("This Idempotency-Key was used for another call. Send a new key."));
        }
        let content = if row.is_deferred {
            Content::Deferred
        } else {
            Content::Reply
        };
        let key = platform.keyring.open_key(&row.key)?;
        Ok(Some((content, key, row.id.into(), row.content)))
    }

    /// Replaces a lapsed or deferred use of the key. Call it under [`Self::lock`].
    pub async fn store(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        key: &PersonKey,
        content: Content,
        value: &(impl Serialize + Sync),
    ) -> Result<SubjectId> {
        let now = platform.now();
        let id = SubjectId::new(now);
        sqlx::query!(
            "insert into idempotency_keys (tenant_id, key_digest, call_digest, id, key_id, content, is_deferred, created_at)
             values ($1, $2, $3, $4, $5, $6, $7, $8)
             on conflict (tenant_id, key_digest) do update
             set call_digest = $3, id = $4, key_id = $5, content = $6, is_deferred = $7, created_at = $8",
            self.tenant.uuid(),
            self.key_digest,
            self.call_digest,
            id.uuid(),
            key.id.uuid(),
            key.seal(CONTENT, id, value)?,
            content == Content::Deferred,
            now
        )
        .execute(conn)
        .await?;
        Ok(id)
    }
}

/// Deletes the keys that have lapsed, and says how many.
pub async fn sweep(platform: &Platform) -> Result<u64> {
    let lapsed = sqlx::query!(
        "delete from idempotency_keys where created_at <= $1",
        platform.now() - LIFE
    );
    Ok(lapsed.execute(&platform.db).await?.rows_affected())
}
