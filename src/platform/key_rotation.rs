//! Replaces the master key while the servers run. Each person's key is wrapped again, and no data are re-encrypted.
//!
//! Each step can be repeated, so a rotation that was killed is finished by running it again.

use std::path::PathBuf;

use uuid::Uuid;

use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::{self, Cipher, DIGEST_KEY, PERSON_KEY, Source, unrotated};
use crate::{Error, Platform, Result};

const BATCH: i64 = 1000;
/// The entries with this action are the only record of which master keys were once in use.
const REPLACED: Action = Action::MasterKeyReplaced;

pub struct Rotation {
    pub rewrapped: u64,
    /// Where the old key was put, if it came from the key file. Older backups need it.
    pub retired_to: Option<PathBuf>,
}

/// Makes the last of the configured keys the master key. With one key in a key file, a new one is
/// added to the file first. `progress` hears how many keys have been wrapped anew.
pub async fn rotate_master_key(platform: &Platform, progress: impl Fn(u64)) -> Result<Rotation> {
    // Held by a connection of its own, which takes the lock with it if this process dies.
    let mut guard = platform.db.acquire().await?.detach();
    let lock =
        sqlx::query_scalar!("select pg_try_advisory_lock(hashtextextended('key rotation', 0))");
    if lock.fetch_one(&mut guard).await? != Some(true) {
        return Err(Error::conflict("Another rotation is running."));
    }
    let source = &platform.keyring.source;
    let mut keys = source.read()?;
    match source {
        _ if keys.len() > 1 => {}
        Source::File(path) => {
            keys.push(Cipher(rand::random()));
            crypto::write(path, &keys)?;
        }
        Source::Given(_) => {
            return Err(Error::conflict(
                "COUNTERSIGN_MASTER_KEY holds one key. Make another with `countersign keys generate`, set the variable to OLD,NEW on every server and here, and run this again.",
            ));
        }
    }
    let newest = keys.remove(keys.len() - 1);
    let generation = switch(platform, &keys, &newest).await?;
    let mut rewrapped = 0;
    while let count @ 1.. = rewrap(platform, &newest, generation).await? {
        rewrapped += count;
        progress(rewrapped);
    }

    let mut retired_to = None;
    if let Source::File(path) = source {
        let retired = path.with_extension(format!("retired-{generation}"));
        crypto::write(&retired, &keys)?;
        crypto::write(path, &[newest])?;
        retired_to = Some(retired);
    }
    let entry = Entry::by_system(platform, Action::MasterKeyRotated, platform.operator);
    entry
        .with_detail(format!("To generation {generation}."))
        .record(&mut guard, platform)
        .await?;
    Ok(Rotation {
        rewrapped,
        retired_to,
    })
}

/// Tells one master key from another in the audit log, and gives nothing of it away.
fn describe(platform: &Platform, key: &Cipher) -> String {
    let key = hex::encode(key.0);
    let fingerprint = hex::encode(&platform.keyring.digest(REPLACED.as_str(), &key)[..8]);
    format!("The old key's fingerprint is {fingerprint}.")
}

async fn was_any_replaced(platform: &Platform, keys: &[Cipher]) -> Result<bool> {
    let described: Vec<String> = keys.iter().map(|key| describe(platform, key)).collect();
    let found = sqlx::query_scalar!(
        "select id from audit_entries where subject_id = $1 and action = $2 and detail = any($3) limit 1",
        platform.operator.uuid(),
        REPLACED.as_str(),
        &described
    );
    Ok(found.fetch_optional(&platform.db).await?.is_some())
}

fn misordered(platform: &Platform, fault: &str) -> Error {
    Error::conflict(format!(
        "The last key in {} {fault}, so nothing was changed. The order is OLD,NEW: the new key comes last.",
        platform.keyring.source
    ))
}

/// From the commit on, every server wraps new keys under `newest`. Gives its generation.
async fn switch(platform: &Platform, older: &[Cipher], newest: &Cipher) -> Result<i32> {
    let stored = sqlx::query!("select digest_key, generation from installation")
        .fetch_one(&platform.db)
        .await?;
    let is_in_force = |key: &Cipher| {
        key.try_open(DIGEST_KEY, Uuid::nil(), &stored.digest_key)
            .is_some()
    };
    if is_in_force(newest) {
        // Either a rotation is being finished, or the key that was meant to be new stands first.
        let is_rotating = !unrotated::find(&platform.db).await?.is_empty();
        if is_rotating || was_any_replaced(platform, older).await? {
            return Ok(stored.generation);
        }
        return Err(misordered(platform, "is already the master key"));
    }
    if was_any_replaced(platform, std::slice::from_ref(newest)).await? {
        return Err(misordered(platform, "was replaced by an earlier rotation"));
    }
    let replaced = older.iter().find(|&key| is_in_force(key));
    let replaced = replaced
        .ok_or_else(|| Error::conflict("The master key has changed meanwhile. Run this again."))?;
    let wrapped = newest.seal(DIGEST_KEY, Uuid::nil(), &platform.keyring.digest_key)?;
    loop {
        // The lock waits out every transaction that has wrapped a key the old way. New writers wait
        // behind it, so it gives up soon and tries again.
        let mut tx = platform.db.begin().await?;
        let lock = "set local lock_timeout = '500ms'; lock table person_keys in share mode";
        match sqlx::raw_sql(lock).execute(&mut *tx).await {
            Ok(_) => {}
            Err(sqlx::Error::Database(error)) if error.code().as_deref() == Some("55P03") => {
                tx.rollback().await?;
                tokio::time::sleep(std::time::Duration::from_secs(1)).await;
                continue;
            }
            Err(error) => return Err(error.into()),
        }
        let switched = sqlx::query_scalar!(
            "update installation set digest_key = $1, generation = generation + 1 returning generation",
            wrapped
        );
        let generation = switched.fetch_one(&mut *tx).await?;
        let detail = describe(platform, replaced);
        let entry = Entry::by_system(platform, REPLACED, platform.operator).with_detail(detail);
        entry.commit(tx, platform).await?;
        return Ok(generation);
    }
}

/// Gives how many keys were found under an older master key.
async fn rewrap(platform: &Platform, newest: &Cipher, generation: i32) -> Result<u64> {
    let rows = sqlx::query!(
        "select id, wrapped from person_keys where generation < $1 limit $2",
        generation,
        BATCH
    )
    .fetch_all(&platform.db)
    .await?;
    let (mut ids, mut wrapped) = (Vec::new(), Vec::new());
    for row in &rows {
        let key = platform.keyring.unwrap_key(row.id.into(), &row.wrapped)?;
        ids.push(row.id);
        wrapped.push(newest.seal(PERSON_KEY, row.id, &key.cipher.0)?);
    }
    sqlx::query!(
        "update person_keys k set wrapped = new.wrapped, generation = $3 from unnest($1::uuid[], $2::bytea[]) as new (id, wrapped) where k.id = new.id",
        &ids,
        &wrapped,
        generation
    )
    .execute(&platform.db)
    .await?;
    Ok(rows.len() as u64)
}
