//! Reading an identity's changes of status.

use super::{
    StatusHistoryEntry,
    stored::Identity,
    transition::{REMARKS, Remarks},
};
use crate::kernel::ids::IdentityId;
use crate::platform::{audit, listing};
use crate::{Actor, Caller, Platform, Privilege, Result};

/// Newest first: 100 unless `limit` is given, and at most 1,000.
pub async fn list_status_history(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    limit: Option<u32>,
) -> Result<Vec<StatusHistoryEntry>> {
    let member = caller.require(Privilege::ReadIdentities)?;
    let limit = listing::limit(limit, 100, 1000)?;
    let identity = Identity::read_in(&platform.db, platform, member.identity_scope(), id).await?;
    let rows = sqlx::query!(
        "select id, from_status, to_status, actor_kind, actor_id, remarks, created_at
         from status_history where identity_id = $1 order by position desc limit $2",
        id.uuid(),
        limit
    )
    .fetch_all(&platform.db)
    .await?;
    let actors: Vec<_> = rows
        .iter()
        .map(|row| Actor::from_columns(&row.actor_kind, row.actor_id))
        .collect();
    let conn = &mut *platform.db.acquire().await?;
    let names = audit::actor_names(conn, platform, member.tenant, &actors).await?;
    let mut entries = Vec::with_capacity(rows.len());
    for (row, actor) in rows.into_iter().zip(actors) {
        let remarks: Remarks = identity.key.open(REMARKS, row.id, &row.remarks)?;
        entries.push(StatusHistoryEntry {
            status_history_id: row.id.into(),
            from_status: row.from_status.parse()?,
            to_status: row.to_status.parse()?,
            actor_id: remarks.actor_id(actor),
            comment: remarks.comment,
            authenticated_as: names.get(&actor).cloned().unwrap_or_default(),
            changed_at: row.created_at,
        });
    }
    Ok(entries)
}
