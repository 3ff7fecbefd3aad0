//! Seeing and deleting lists.

use chrono::TimeDelta;
use sqlx::PgConnection;

use super::{
    ListFormat, Publisher, PublisherState, Watchlist, Watchlists, contents::CONTENTS,
    import::lock_lists, sources, subscriptions,
};
use crate::kernel::ids::{TenantId, WatchlistId};
use crate::people::screening::{self, screener};
use crate::platform::audit::{self, Action};
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

/// For a publisher's list that is imported by hand. Most change several times a month.
const STALE_BY_HAND: TimeDelta = TimeDelta::days(7);

/// The lists that apply to the caller's tenant.
pub async fn list_watchlists(platform: &Platform, caller: &Caller) -> Result<Watchlists> {
    let member = caller.require(Privilege::ReadIdentities)?;
    let mut all = select(platform, member.tenant).await?;
    for list in &mut all.lists {
        // The samples are entries of the list.
        let is_manager =
            list.shared == member.is_operator && member.can(Privilege::ManageWatchlists);
        list.contents.take_if(|_| !is_manager);
    }
    if !member.is_operator {
        (all.sources, all.publishers) = (Vec::new(), Vec::new());
    }
    Ok(all)
}

/// For the command line and the metrics.
pub async fn list_as_operator(platform: &Platform) -> Result<Watchlists> {
    select(platform, platform.operator).await
}

async fn select(platform: &Platform, tenant: TenantId) -> Result<Watchlists> {
    let sources = sources::states(platform).await?;
    let rows = sqlx::query!(
        "select id, tenant_id, name, format, category, version, entry_count, name_count, published_on, updated_at, imported_at,
                contents, wrapped_key(key_id) as key
         from watchlists where tenant_id in ($1, $2) order by tenant_id <> $1, lower(name)",
        platform.operator.uuid(),
        tenant.uuid()
    );
    let mut lists = Vec::new();
    for row in rows.fetch_all(&platform.db).await? {
        let (id, format) = (row.id.into(), row.format.parse()?);
        let source = sources.iter().find(|source| source.lists.contains(&id));
        let contents = row.contents.map(|sealed| {
            platform
                .keyring
                .open_row(&row.key, CONTENTS, row.id, &sealed)
        });
        lists.push(Watchlist {
            id,
            name: row.name,
            format,
            category: row.category.parse()?,
            shared: row.tenant_id == platform.operator.uuid(),
            version: row.version,
            entries: row.entry_count,
            names: row.name_count,
            published_on: row.published_on,
            updated_at: row.updated_at,
            imported_at: row.imported_at,
            checked_at: source.and_then(|source| source.succeeded_at),
            refresh_failed_at: source.and_then(|source| source.failed_at),
            is_stale: match source {
                Some(_) => sources::is_overdue(platform, row.imported_at),
                None => {
                    format != ListFormat::Own && platform.now() - row.imported_at > STALE_BY_HAND
                }
            },
            publisher: source.and_then(|source| source.publisher),
            contents: contents.transpose()?,
        });
    }
    let state = |&publisher: &Publisher| PublisherState {
        publisher,
        name: publisher.label().into(),
        category: publisher.category(),
        is_on: sources
            .iter()
            .any(|source| source.publisher == Some(publisher)),
        terms: publisher.terms().map(String::from),
    };
    Ok(Watchlists {
        lists,
        publishers: Publisher::ALL.iter().map(state).collect(),
        sources,
        most_names: (tenant != platform.operator).then_some(platform.settings.merchant_list_names),
        sensitivity: screener::sensitivity(platform).await?,
    })
}

/// Deletes one of the tenant's own lists with its entries. A publisher's list is switched off too.
pub async fn delete_watchlist(platform: &Platform, caller: &Caller, id: WatchlistId) -> Result<()> {
    let member = caller.require(Privilege::ManageWatchlists)?;
    let mut tx = platform.db.begin().await?;
    lock_lists(&mut tx, member.tenant).await?;
    let publisher = delete(&mut tx, platform, member.tenant, member.actor, id).await?;
    if let Some(publisher) = publisher.filter(|_| member.is_operator) {
        subscriptions::unsubscribe(&mut tx, platform, member.actor, publisher).await?;
    }
    Ok(tx.commit().await?)
}

/// Returns the list's publisher, if it has one. The caller holds the lock on the tenant's lists.
pub(super) async fn delete(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    by: Actor,
    id: WatchlistId,
) -> Result<Option<Publisher>> {
    let row = sqlx::query!(
        "delete from watchlists where id = $1 and tenant_id = $2 returning name, format, entry_count",
        id.uuid(),
        tenant.uuid()
    )
    .fetch_optional(&mut *conn)
    .await?
    .ok_or_else(|| Error::not_found("Watchlist"))?;
    let format: ListFormat = row.format.parse()?;
    let detail = format!("{}: {} removed", format.label(), row.entry_count);
    let entry = audit::Entry::new(tenant, by, Action::WatchlistDeleted, id).with_detail(detail);
    entry.record(conn, platform).await?;
    screening::lists_changed(conn, platform, tenant).await?;
    Ok(Publisher::of(format, &row.name))
}
