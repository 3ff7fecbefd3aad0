//! The keys in memory. The master key wraps (encrypts) each person's key, and the one key of all keyed digests.

use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use chrono::{DateTime, Utc};
use countersign_ciphers::Digester;
use sqlx::{PgConnection, PgExecutor, PgPool};
use uuid::Uuid;

use super::{PersonKey, master::Source, person::Cipher, unrotated};
use crate::kernel::ids::{KeyId, TenantId};
use crate::{Error, Result, Settings};

pub(crate) const PERSON_KEY: &str = "person_keys.wrapped";
pub(crate) const DIGEST_KEY: &str = "installation.digest_key";

pub struct Keyring {
    pub(crate) source: Source,
    masters: RwLock<Masters>,
    /// Random and wrapped rather than derived, so that a new master key leaves the indexes valid.
    pub(crate) digest_key: [u8; 64],
    digester: Digester,
}

struct Masters {
    /// The one that wraps new keys, and its generation.
    current: (Cipher, i32),
    /// All that the source had when it was last read.
    known: Vec<Cipher>,
}

impl Masters {
    /// The master key in force is the one that opens the key of the digests, which is also given.
    fn find(source: &Source, wrapped: &[u8], generation: i32) -> Result<(Self, [u8; 64])> {
        let known = source.read()?;
        let opened = known.iter().find_map(|key| {
            let digest_key = key.try_open(DIGEST_KEY, Uuid::nil(), wrapped)?;
            Some((key.clone(), digest_key.try_into().ok()?))
        });
        let (current, digest_key) = opened.ok_or_else(|| {
            Error::Internal(format!("this master key is not the one that sealed the database, and nothing was changed. Put the right one in {source}"))
        })?;
        let current = (current, generation);
        Ok((Self { current, known }, digest_key))
    }
}

/// False if the settings have no key. A key that does not open `wrapped_digest_key` is an error.
pub(crate) fn check_key(settings: &Settings, wrapped_digest_key: &[u8]) -> Result<bool> {
    match Source::of(settings) {
        Source::File(path) if !path.exists() => Ok(false),
        source => Masters::find(&source, wrapped_digest_key, 0).map(|_| true),
    }
}

/// Runs before the migrations, so that a start with the wrong key leaves a schema that the earlier release can use.
pub(crate) async fn check_key_before_migrating(settings: &Settings, db: &PgPool) -> Result<()> {
    // This query fails on a new database, which has no key to check.
    let stored = sqlx::query_scalar::<_, Vec<u8>>("select digest_key from installation");
    match stored.fetch_one(db).await {
        Ok(wrapped) => Masters::find(&Source::of(settings), &wrapped, 0).map(drop),
        Err(_) => Ok(()),
    }
}

impl Keyring {
    pub(crate) async fn open(settings: &Settings, db: &PgPool) -> Result<Self> {
        let source = Source::of(settings);
        let stored = || sqlx::query!("select digest_key, generation from installation");
        if stored().fetch_optional(db).await?.is_none() {
            source.create_if_missing()?;
            let fresh = source
                .read()?
                .pop()
                .map(|master| master.seal(DIGEST_KEY, Uuid::nil(), &rand::random::<[u8; 64]>()))
                .transpose()?;
            sqlx::query!(
                "insert into installation (digest_key) values ($1) on conflict do nothing",
                fresh
            )
            .execute(db)
            .await?;
        }
        let stored = stored().fetch_one(db).await?;
        let (masters, digest_key) = Masters::find(&source, &stored.digest_key, stored.generation)?;
        unrotated::check(settings, &unrotated::find(db).await?)?;
        Ok(Self {
            source,
            masters: RwLock::new(masters),
            digester: Digester::new(&digest_key),
            digest_key,
        })
    }

    fn masters(&self) -> RwLockReadGuard<'_, Masters> {
        self.masters.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn masters_mut(&self) -> RwLockWriteGuard<'_, Masters> {
        self.masters.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// A key that is not stored yet, with the `wrapped` and `generation` of its row.
    pub(crate) fn new_key(&self, now: DateTime<Utc>) -> Result<(PersonKey, Vec<u8>, i32)> {
        let key = PersonKey {
            id: KeyId::new(now),
            cipher: Cipher(rand::random()),
        };
        let (master, generation) = &self.masters().current;
        let wrapped = master.seal(PERSON_KEY, key.id.uuid(), &key.cipher.0)?;
        Ok((key, wrapped, *generation))
    }

    /// Makes and stores the key of a new person.
    pub async fn create_key(
        &self,
        conn: &mut PgConnection,
        now: DateTime<Utc>,
    ) -> Result<PersonKey> {
        // Nothing is stored under a master key that a rotation has replaced. A second round uses the new one.
        loop {
            let (key, wrapped, generation) = self.new_key(now)?;
            let stored = sqlx::query!(
                "insert into person_keys (id, wrapped, generation) select $1, $2, generation from installation where generation = $3",
                key.id.uuid(),
                wrapped,
                generation
            );
            if stored.execute(&mut *conn).await?.rows_affected() == 1 {
                return Ok(key);
            }
            let latest = sqlx::query!("select digest_key, generation from installation")
                .fetch_one(&mut *conn)
                .await?;
            let (masters, _) = Masters::find(&self.source, &latest.digest_key, latest.generation)
                .map_err(|error| Error::internal(error.cause()))?;
            *self.masters_mut() = masters;
        }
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

    /// `wrapped` is the column of that name in `person_keys`.
    pub fn unwrap_key(&self, id: KeyId, wrapped: &[u8]) -> Result<PersonKey> {
        let open = || {
            let masters = self.masters();
            let mut newest_first = masters.known.iter().rev();
            newest_first.find_map(|master| master.try_open(PERSON_KEY, id.uuid(), wrapped))
        };
        // A rotation may have put a key in the file since it was read.
        let key = open().or_else(|| {
            let known = self.source.read().ok()?;
            self.masters_mut().known = known;
            open()
        });
        let key = key.ok_or_else(|| {
            Error::internal(format!(
                "the key {id} is damaged, or under a master key that {} lacks",
                self.source
            ))
        })?;
        let wrong_length = |_| Error::internal("a person's key has the wrong length");
        let cipher = Cipher(key.try_into().map_err(wrong_length)?);
        Ok(PersonKey { id, cipher })
    }

    /// HMAC-SHA256 of `value`. Equal values give equal digests only under the same `purpose`.
    pub fn digest(&self, purpose: &str, value: &str) -> Vec<u8> {
        self.digester.digest(purpose, value).to_vec()
    }

    /// A key that is stored nowhere: only someone who presents `value` again can have it derived.
    pub(crate) fn derive_cipher(&self, purpose: &str, value: &str) -> Cipher {
        Cipher(self.digester.digest(purpose, value))
    }

    /// Compares in constant time.
    pub fn digest_matches(&self, purpose: &str, value: &str, digest: &[u8]) -> bool {
        self.digester.matches(purpose, value, digest)
    }
}
