//! Reading an identity's changes of status.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    StatusHistoryEntry,
    stored::Identity,
    transition::{REMARKS, Remarks},
};
use crate::kernel::ids::{IdentityId, TenantId};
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
    let conn = &mut *platform.db.acquire().await?;
    Identity::read_in(&mut *conn, platform, member.identity_scope(), id).await?;
    status_history(conn, platform, member.tenant, &[id.uuid()], Some(limit)).await
}

/// Of these identities, deleted or not, with the names that the tenant `viewer` may see.
pub(crate) async fn status_history(
    conn: &mut PgConnection,
    platform: &Platform,
    viewer: TenantId,
    ids: &[Uuid],
    limit: Option<i64>,
) -> Result<Vec<StatusHistoryEntry>> {
    let rows = sqlx::query!(
        "select id, from_status, to_status, actor_kind, actor_id, remarks, created_at, key_of(identity_id) as key
         from status_history where identity_id = any($1) order by position desc limit $2",
        ids,
        limit
    )
    .fetch_all(&mut *conn)
    .await?;
    let actors: Vec<_> = rows
        .iter()
        .map(|row| Actor::from_columns(&row.actor_kind, row.actor_id))
        .collect();
    let names = audit::actor_names(conn, platform, viewer, &actors).await?;
    let mut entries = Vec::with_capacity(rows.len());
    for (row, actor) in rows.into_iter().zip(actors) {
        let remarks: Remarks =
            platform
                .keyring
                .open_row(&row.key, REMARKS, row.id, &row.remarks)?;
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
