//! Seeing and deleting lists.

use super::{ListFormat, Watchlist, Watchlists, import::lock_lists, refresh};
use crate::kernel::ids::WatchlistId;
use crate::people::screening;
use crate::platform::audit::{self, Action};
use crate::{Caller, Error, Platform, Privilege, Result};

/// The lists that apply to the caller's tenant.
pub async fn list_watchlists(platform: &Platform, caller: &Caller) -> Result<Watchlists> {
    let member = caller.require(Privilege::ReadIdentities)?;
    let mut sources = refresh::states(platform).await?;
    let rows = sqlx::query!(
        "select id, tenant_id, name, format, version, entry_count, name_count, updated_at
         from watchlists where tenant_id in ($1, $2) order by tenant_id <> $1, lower(name)",
        platform.operator.uuid(),
        member.tenant.uuid()
    )
    .fetch_all(&platform.db)
    .await?;
    let mut lists = Vec::new();
    for row in rows {
        let id = row.id.into();
        let source = sources.iter().find(|source| source.lists.contains(&id));
        lists.push(Watchlist {
            id,
            name: row.name,
            format: row.format.parse()?,
            shared: row.tenant_id == platform.operator.uuid(),
            version: row.version,
            entries: row.entry_count,
            names: row.name_count,
            updated_at: row.updated_at,
            checked_at: source.and_then(|source| source.succeeded_at),
            refresh_failed_at: source.and_then(|source| source.failed_at),
        });
    }
    if !member.is_operator {
        sources.clear();
    }
    Ok(Watchlists { lists, sources })
}

/// Deletes one of the tenant's own lists with its entries.
pub async fn delete_watchlist(platform: &Platform, caller: &Caller, id: WatchlistId) -> Result<()> {
    let member = caller.require(Privilege::ManageWatchlists)?;
    let mut tx = platform.db.begin().await?;
    lock_lists(&mut tx, member.tenant).await?;
    let row = sqlx::query!(
        "delete from watchlists where id = $1 and tenant_id = $2 returning format, entry_count",
        id.uuid(),
        member.tenant.uuid()
    )
    .fetch_optional(&mut *tx)
    .await?
    .ok_or_else(|| Error::not_found("Watchlist"))?;
    let format: ListFormat = row.format.parse()?;
    let detail = format!("{}: {} removed", format.label(), row.entry_count);
    let entry = audit::Entry::by(member, Action::WatchlistDeleted, id).with_detail(detail);
    entry.record(&mut tx, platform).await?;
    screening::lists_changed(&mut tx, platform, member.tenant).await?;
    Ok(tx.commit().await?)
}
