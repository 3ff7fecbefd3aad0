//! Links the entries into a chain of keyed hashes, after they have committed.

use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::platform::crypto::Keyring;
use crate::platform::locks;
use crate::{Platform, Result};

const BATCH: i64 = 2000;

/// An entry as it is stored.
pub(crate) struct Stored {
    pub id: Uuid,
    pub tenant_id: Uuid,
    pub actor_kind: String,
    pub actor_id: Option<Uuid>,
    pub action: String,
    pub subject_id: Uuid,
    pub detail: Option<String>,
    pub created_at: DateTime<Utc>,
    pub mac: Option<Vec<u8>>,
}

impl Stored {
    /// Covers every column. As a JSON array, no value can run into its neighbour.
    pub fn digest(&self, keyring: &Keyring) -> Vec<u8> {
        let ids = [
            Some(self.id),
            Some(self.tenant_id),
            self.actor_id,
            Some(self.subject_id),
        ]
        .map(|id| id.map(|id| id.to_string()));
        let columns = serde_json::json!([
            ids,
            self.actor_kind,
            self.action,
            self.detail,
            self.created_at.timestamp_micros()
        ]);
        keyring.digest("audit_entries.mac", &columns.to_string())
    }

    pub fn link(&self, keyring: &Keyring, position: i64, previous: &[u8]) -> Vec<u8> {
        let (is_signed, previous) = (self.mac.is_some(), hex::encode(previous));
        let digest = hex::encode(self.digest(keyring));
        let text = format!("{position} {is_signed} {previous} {digest}");
        keyring.digest("audit_chain.hash", &text)
    }
}

/// Chains all that has committed. Every server does so every few seconds, one at a time.
///
/// An entry that was tampered with while it waited is left out, which a verification then reports.
pub async fn extend_chain(platform: &Platform) -> Result<()> {
    while sqlx::query_scalar!("select entry_id from audit_unchained limit 1")
        .fetch_optional(&platform.db)
        .await?
        .is_some()
    {
        let mut tx = platform.db.begin().await?;
        locks::hold(&mut tx, b"audit chain").await?;
        let head = sqlx::query!(
            r#"select c.position, c.hash, e.mac is not null as "is_signed!"
               from audit_chain c left join audit_entries e on e.id = c.entry_id order by c.position desc limit 1"#
        );
        let (mut position, mut hash, mut is_signed) = match head.fetch_optional(&mut *tx).await? {
            Some(head) => (head.position, head.hash, head.is_signed),
            None => (0, Vec::new(), false),
        };
        let waiting = sqlx::query_as!(
            Stored,
            "with taken as (delete from audit_unchained where entry_id in
                 (select entry_id from audit_unchained order by created_at, entry_id limit $1) returning entry_id)
             select e.id, e.tenant_id, e.actor_kind, e.actor_id, e.action, e.subject_id, e.detail, e.created_at, e.mac
             from audit_entries e join taken on taken.entry_id = e.id
             where not exists (select from audit_chain where entry_id = e.id) order by e.mac is not null, e.created_at, e.id",
            BATCH
        );
        let (first, mut ids, mut hashes) = (position + 1, Vec::new(), Vec::new());
        for entry in waiting.fetch_all(&mut *tx).await? {
            // Entries from before the chain existed have no digest, and all come before the first that has.
            let is_altered = |mac: &Vec<u8>| *mac != entry.digest(&platform.keyring);
            if entry.mac.as_ref().map_or(is_signed, is_altered) {
                tracing::error!(id = %entry.id, "an audit entry is not as it was written, and was left out of the chain");
                continue;
            }
            (position, is_signed) = (position + 1, entry.mac.is_some());
            hash = entry.link(&platform.keyring, position, &hash);
            ids.push(entry.id);
            hashes.push(hash.clone());
        }
        sqlx::query!(
            "insert into audit_chain (position, entry_id, hash)
             select $1::bigint + place - 1, id, hash from unnest($2::uuid[], $3::bytea[]) with ordinality as link (id, hash, place)",
            first,
            &ids,
            &hashes
        )
        .execute(&mut *tx)
        .await?;
        tx.commit().await?;
        if (ids.len() as i64) < BATCH / 2 {
            break;
        }
    }
    Ok(())
}
