//! The master key's two jobs: wrapping each person's key, and wrapping the key of the digests.

use chrono::{DateTime, Utc};
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;
use sqlx::{PgConnection, PgExecutor, PgPool};
use uuid::Uuid;

use super::{PersonKey, master, person::Cipher};
use crate::{
    Error, Result, Settings,
    ids::{KeyId, TenantId},
};

const PERSON_KEY: &str = "person_keys.wrapped";
const DIGEST_KEY: &str = "installation.digest_key";

pub struct Keyring {
    master: Cipher,
    /// Random and wrapped rather than derived, so that a new master key leaves the indexes valid.
    digest_key: [u8; 64],
}

impl Keyring {
    pub(crate) async fn open(settings: &Settings, db: &PgPool) -> Result<Self> {
        let stored = || sqlx::query_scalar!("select digest_key from installation");
        let master = Cipher(master::load(
            settings,
            stored().fetch_optional(db).await?.is_none(),
        )?);
        let fresh = master.seal(DIGEST_KEY, Uuid::nil(), &rand::random::<[u8; 64]>())?;
        sqlx::query!(
            "insert into installation (digest_key) values ($1) on conflict do nothing",
            fresh
        )
        .execute(db)
        .await?;
        let digest_key = master
            .open(DIGEST_KEY, Uuid::nil(), &stored().fetch_one(db).await?)
            .ok()
            .and_then(|key| key.try_into().ok())
            .ok_or_else(|| {
                Error::internal("this master key is not the one that sealed the database")
            })?;
        Ok(Self { master, digest_key })
    }

    /// Makes and stores the key of a new person.
    pub async fn create_key(
        &self,
        conn: &mut PgConnection,
        now: DateTime<Utc>,
    ) -> Result<PersonKey> {
        let key = PersonKey {
            id: KeyId::new(now),
            cipher: Cipher(rand::random()),
        };
        let wrapped = self.master.seal(PERSON_KEY, key.id.uuid(), &key.cipher.0)?;
        sqlx::query!(
            "insert into person_keys (id, wrapped) values ($1, $2)",
            key.id.uuid(),
            wrapped
        )
        .execute(conn)
        .await?;
        Ok(key)
    }

    /// The key to what a tenant stores about no one person. The first call makes it.
    pub async fn tenant_key(
        &self,
        conn: &mut PgConnection,
        tenant: TenantId,
        now: DateTime<Utc>,
    ) -> Result<PersonKey> {
        // A second round reads the key that the first one, or a concurrent call, has stored.
        loop {
            let known = sqlx::query_scalar!(
                "select key_id from tenant_keys where tenant_id = $1",
                tenant.uuid()
            );
            if let Some(id) = known.fetch_optional(&mut *conn).await? {
                return self.load_key(conn, id.into()).await;
            }
            let key = self.create_key(conn, now).await?;
            sqlx::query!(
                "insert into tenant_keys (tenant_id, key_id) values ($1, $2) on conflict do nothing",
                tenant.uuid(),
                key.id.uuid()
            )
            .execute(&mut *conn)
            .await?;
        }
    }

    pub async fn load_key(&self, db: impl PgExecutor<'_>, id: KeyId) -> Result<PersonKey> {
        let wrapped =
            sqlx::query_scalar!("select wrapped from person_keys where id = $1", id.uuid())
                .fetch_one(db)
                .await?;
        self.unwrap_key(id, &wrapped)
    }

    /// For queries that join `person_keys` themselves.
    pub fn unwrap_key(&self, id: KeyId, wrapped: &[u8]) -> Result<PersonKey> {
        let key = self.master.open(PERSON_KEY, id.uuid(), wrapped)?;
        let key = key
            .try_into()
            .map_err(|_| Error::internal("a person's key has the wrong length"))?;
        Ok(PersonKey {
            id,
            cipher: Cipher(key),
        })
    }

    /// HMAC-SHA256 of `value`. Equal values give equal digests only under the same `purpose`.
    pub fn digest(&self, purpose: &str, value: &str) -> Vec<u8> {
        self.mac(purpose, value).finalize().into_bytes().to_vec()
    }

    /// Compares in constant time.
    pub fn digest_matches(&self, purpose: &str, value: &str, digest: &[u8]) -> bool {
        self.mac(purpose, value).verify_slice(digest).is_ok()
    }

    fn mac(&self, purpose: &str, value: &str) -> Hmac<Sha256> {
        Hmac::<Sha256>::new(&self.digest_key.into())
            .chain_update(purpose)
            .chain_update([0])
            .chain_update(value)
    }
}
