//! Checks the whole log against its chain.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    Action,
    chain::{Stored, extend_chain},
};
use crate::kernel::ids::AuditId;
use crate::{Caller, Error, Platform, Privilege, Result};

const BATCH: i64 = 5000;
const MOST_FAULTS: usize = 20;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = AuditVerification)]
pub struct Verification {
    pub entries: i64,
    /// Empty when the log is whole. The first 20.
    pub faults: Vec<String>,
    /// Names the end of a whole log. Keep it elsewhere, and give it to a later verification.
    pub checkpoint: Option<String>,
}

/// For the operator's auditors.
pub async fn verify_audit(
    platform: &Platform,
    caller: &Caller,
    checkpoint: Option<String>,
) -> Result<Verification> {
    let member = caller.require_staff(
        Privilege::ViewAudit,
        "The chain runs through every merchant's log, so only the operator verifies it.",
    )?;
    let verification = verify_chain(platform, checkpoint.as_deref()).await?;
    let (entries, faults) = (verification.entries, verification.faults.len());
    super::Entry::by(member, Action::AuditVerified, member.tenant)
        .with_detail(format!("{entries} entries, {faults} faults."))
        .record(&mut *platform.db.acquire().await?, platform)
        .await?;
    Ok(verification)
}

fn checkpoint_at(position: i64, hash: &[u8]) -> String {
    format!("{position}:{}", hex::encode(hash))
}

/// The end of the chain, with all that has committed. It verifies nothing.
pub(crate) async fn checkpoint(platform: &Platform) -> Result<Option<String>> {
    extend_chain(platform).await?;
    let head =
        sqlx::query!("select position, hash from audit_chain order by position desc limit 1");
    Ok(head
        .fetch_optional(&platform.db)
        .await?
        .map(|head| checkpoint_at(head.position, &head.hash)))
}

fn read_checkpoint(text: &str) -> Result<(i64, Vec<u8>)> {
    let parts = text
        .trim()
        .split_once(':')
        .and_then(|(position, hash)| Some((position.parse().ok()?, hex::decode(hash).ok()?)));
    let parts = parts.filter(|(position, hash): &(i64, Vec<u8>)| *position > 0 && hash.len() == 32);
    parts.ok_or_else(|| Error::invalid("checkpoint", "A checkpoint is a number, a colon and 64 hex digits, as an earlier verification gave it."))
}

/// Each link is checked against the stored one before it, so a fault is reported where it is.
pub async fn verify_chain(platform: &Platform, checkpoint: Option<&str>) -> Result<Verification> {
    let checkpoint = checkpoint.map(read_checkpoint).transpose()?;
    extend_chain(platform).await?;
    let mut tx = platform
        .db
        .begin_with("begin isolation level repeatable read, read only")
        .await?;
    let (mut last, mut hash, mut faults) = (0, Vec::new(), Vec::new());
    let mut is_signed = false;
    while faults.len() < MOST_FAULTS {
        let links = sqlx::query!(
            "select position, entry_id, hash from audit_chain where position > $1 order by position limit $2",
            last,
            BATCH
        );
        let links = links.fetch_all(&mut *tx).await?;
        let entries = sqlx::query_as!(
            Stored,
            "select id, tenant_id, actor_kind, actor_id, action, subject_id, detail, created_at, mac from audit_entries where id = any($1) order by id",
            &links.iter().map(|link| link.entry_id).collect::<Vec<_>>()
        );
        let entries = entries.fetch_all(&mut *tx).await?;
        if links.is_empty() {
            break;
        }
        for link in links {
            let (position, id) = (link.position, AuditId::from(link.entry_id));
            let fault = |what| format!("Entry {id}, at position {position}, was {what}.");
            match entries.binary_search_by_key(&link.entry_id, |entry| entry.id) {
                _ if position != last + 1 => faults.push(format!(
                    "What stood between positions {last} and {position} was removed."
                )),
                Err(_) => faults.push(fault("removed")),
                Ok(at) if entries[at].link(&platform.keyring, position, &hash) != link.hash => {
                    faults.push(fault("changed or moved"));
                }
                Ok(at) => {
                    // Only the entries from before the chain existed have no digest.
                    if is_signed && entries[at].mac.is_none() {
                        faults.push(fault("added by hand"));
                    }
                    is_signed = entries[at].mac.is_some();
                }
            }
            if checkpoint
                .as_ref()
                .is_some_and(|(at, known)| *at == position && *known != link.hash)
            {
                faults.push(format!("The log was rewritten up to position {position}, or the checkpoint is another installation's."));
            }
            (last, hash) = (position, link.hash);
        }
    }
    if let Some((at, _)) = checkpoint.filter(|(at, _)| *at > last && faults.len() < MOST_FAULTS) {
        faults.push(format!(
            "The log's tail was cut off: it ends at position {last}, and the checkpoint is at {at}."
        ));
    }
    let unchained = sqlx::query_scalar!(
        "select id from audit_entries e where not exists (select from audit_chain where entry_id = e.id)
           and not exists (select from audit_unchained where entry_id = e.id) limit $1",
        MOST_FAULTS as i64
    );
    for id in unchained.fetch_all(&mut *tx).await? {
        let id = AuditId::from(id);
        faults.push(format!(
            "Entry {id} is outside the chain: it was added or changed by hand."
        ));
    }
    faults.truncate(MOST_FAULTS);
    Ok(Verification {
        entries: last,
        checkpoint: (faults.is_empty() && last > 0).then(|| checkpoint_at(last, &hash)),
        faults,
    })
}
