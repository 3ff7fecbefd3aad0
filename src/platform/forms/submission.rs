//! One posted form, and the result of its first arrival.

use std::time::Duration;

use chrono::TimeDelta;
use serde::{Serialize, de::DeserializeOwned};
use sha2::{Digest, Sha256};
use uuid::Uuid;

use crate::platform::crypto::Cipher;
use crate::say;
use crate::{Error, Platform, Result};

const RESULT: &str = "form_results.result";
/// Longer than any session, so a browser cannot repeat a form that we have forgotten.
const LIFE: TimeDelta = TimeDelta::hours(24);
/// A first arrival that has no result after this long is taken to have died with its server.
const LONGEST_WORK: TimeDelta = TimeDelta::minutes(2);
const PAUSE: Duration = Duration::from_millis(50);

/// Two posts are the same submission if all their parts are equal.
pub struct Submission {
    pub(super) digest: Vec<u8>,
    cipher: Cipher,
}

pub enum Turn<T> {
    /// The caller does the work, and then calls [`Submission::finish`] or [`Submission::release`].
    First,
    Repeat(T),
}

impl Submission {
    pub fn of<'a>(platform: &Platform, parts: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let mut hash = Sha256::new();
        for part in parts {
            hash.update((part.len() as u64).to_be_bytes());
            hash.update(part);
        }
        let (keyring, posted) = (&platform.keyring, hex::encode(hash.finalize()));
        Self {
            digest: keyring.digest("form_results.digest", &posted),
            cipher: keyring.derive_cipher("form_results.key", &posted),
        }
    }

    /// A repeat waits for the first arrival, on whichever server that is, and holds no connection meanwhile.
    pub async fn begin<T: DeserializeOwned>(&self, platform: &Platform) -> Result<Turn<T>> {
        loop {
            if self.claim(platform, LIFE).await? {
                return Ok(Turn::First);
            }
            let first = sqlx::query!(
                "select result, created_at from form_results where digest = $1",
                self.digest
            );
            // Without a row, the first arrival changed nothing and has made way.
            let Some(first) = first.fetch_optional(&platform.db).await? else {
                continue;
            };
            if let Some(result) = first.result {
                return self.open(&result).map(Turn::Repeat);
            }
            if platform.now() - first.created_at > LONGEST_WORK {
                return Err(Error::conflict(say!("error-form-unknown")));
            }
            tokio::time::sleep(PAUSE).await;
        }
    }

    /// False if the same submission has arrived before.
    pub(super) async fn claim(&self, platform: &Platform, life: TimeDelta) -> Result<bool> {
        let now = platform.now();
        let claimed = sqlx::query!(
            "insert into form_results as earlier (digest, created_at, expires_at) values ($1, $2, $3)
             on conflict (digest) do update set result = null, created_at = $2, expires_at = $3 where earlier.expires_at <= $2",
            self.digest,
            now,
            now + life
        );
        Ok(claimed.execute(&platform.db).await?.rows_affected() == 1)
    }

    /// Stores what each repeat will get.
    pub async fn finish(
        &self,
        platform: &Platform,
        result: &(impl Serialize + Sync),
    ) -> Result<()> {
        let json = serde_json::to_vec(result).map_err(Error::internal)?;
        sqlx::query!(
            "update form_results set result = $2 where digest = $1",
            self.digest,
            self.cipher.seal(RESULT, Uuid::nil(), &json)?
        )
        .execute(&platform.db)
        .await?;
        Ok(())
    }

    /// For a form that changed nothing: a repeat of it is tried afresh.
    pub async fn release(&self, platform: &Platform) -> Result<()> {
        sqlx::query!("delete from form_results where digest = $1", self.digest)
            .execute(&platform.db)
            .await?;
        Ok(())
    }

    pub(super) fn open<T: DeserializeOwned>(&self, encrypted: &[u8]) -> Result<T> {
        // serde's own message may quote the value, so it stays out of the log.
        serde_json::from_slice(&self.cipher.open(RESULT, Uuid::nil(), encrypted)?)
            .map_err(|_| Error::internal(format!("{RESULT} has an unknown shape")))
    }
}
