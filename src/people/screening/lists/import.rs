//! Puts new lists in force: all that an upload holds, or none.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{
    Changes, ENTRIES, Imported, ListFile, ParsedList,
    changes::{name_count, sign_of_truncation},
    parse::{ParseOptions, parse_with, slug},
};
use crate::kernel::ids::{TenantId, WatchlistId};
use crate::kernel::tabular::DateOrder;
use crate::people::screening::{self, Entry};
use crate::platform::audit::{self, Action};
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Upload {
    pub files: Vec<ListFile>,
    /// The name of an own list, in place of its file's.
    pub name: Option<String>,
    pub date_order: Option<DateOrder>,
    /// Confirms that a list which looks cut short is meant to be that short.
    pub allow_shrink: bool,
}

/// Imports for the caller's tenant. The operator's lists apply to every tenant.
pub async fn import_watchlists(
    platform: &Platform,
    caller: &Caller,
    upload: Upload,
) -> Result<Vec<Imported>> {
    let member = caller.require(Privilege::ManageWatchlists)?;
    import(platform, member.tenant, member.actor, upload).await
}

/// For the command line and the schedule, which act with the installation's own authority.
pub async fn import_as_operator(platform: &Platform, upload: Upload) -> Result<Vec<Imported>> {
    import(platform, platform.operator, Actor::System, upload).await
}

async fn import(
    platform: &Platform,
    tenant: TenantId,
    actor: Actor,
    upload: Upload,
) -> Result<Vec<Imported>> {
    let (allow_shrink, is_merchant_list) = (upload.allow_shrink, tenant != platform.operator);
    let most_names = platform.settings.merchant_list_names;
    let lists = off_thread(move || {
        let name = upload.name.as_deref();
        let options = ParseOptions {
            name: name.filter(|name| !name.trim().is_empty()),
            date_order: upload.date_order,
            is_merchant_list,
            most_names: is_merchant_list.then_some(most_names as usize),
        };
        parse_with(&upload.files, &options)
    })
    .await?;

    let mut tx = platform.db.begin().await?;
    lock_lists(&mut tx, tenant).await?;
    let mut imported = Vec::new();
    for list in lists {
        let outcome = replace(&mut tx, platform, tenant, list, allow_shrink).await?;
        let changes = outcome.changes();
        if !changes.is_empty() {
            let (format, version) = (outcome.format.label(), outcome.version);
            let mut detail = format!("{format}, version {version}: {changes}");
            if allow_shrink {
                detail.push_str(", shrinking allowed");
            }
            let entry = audit::Entry::new(tenant, actor, Action::WatchlistImported, outcome.id);
            entry.with_detail(detail).record(&mut tx, platform).await?;
        }
        imported.push(outcome);
    }
    if is_merchant_list {
        refuse_beyond(&mut tx, tenant, most_names).await?;
    }
    if imported.iter().any(|list| !list.changes().is_empty()) {
        screening::lists_changed(&mut tx, platform, tenant).await?;
    }
    tx.commit().await?;
    Ok(imported)
}

/// Every server holds the names in memory, so no merchant may crowd out the others.
async fn refuse_beyond(conn: &mut PgConnection, merchant: TenantId, most: u32) -> Result<()> {
    let names = sqlx::query_scalar!(
        r#"select coalesce(sum(name_count), 0)::bigint as "names!" from watchlists where tenant_id = $1"#,
        merchant.uuid()
    );
    match names.fetch_one(conn).await? {
        names if names > i64::from(most) => Err(Error::invalid(
            "files",
            format!(
                "Your lists would have {names} names, counting aliases, and may have {most} in all. Delete one, or ask the operator for a higher limit."
            ),
        )),
        _ => Ok(()),
    }
}

/// One change to a tenant's lists at a time. A first import has no row to lock.
pub(super) async fn lock_lists(conn: &mut PgConnection, tenant: TenantId) -> Result<()> {
    sqlx::query!(
        "select 1 as locked from pg_advisory_xact_lock(hashtextextended($1, 0))",
        format!("watchlists of {tenant}")
    )
    .fetch_one(conn)
    .await?;
    Ok(())
}

async fn replace(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    list: ParsedList,
    allow_shrink: bool,
) -> Result<Imported> {
    let now = platform.now();
    let key = platform.keyring.tenant_key(conn, tenant, now).await?;
    let (key_id, slug, names) = (key.id, slug(&list.name), name_count(&list.entries));
    let stored = sqlx::query!(
        "select id, name, version, entries from watchlists
         where tenant_id = $1 and format = $2 and slug = $3",
        tenant.uuid(),
        list.format.as_str(),
        slug
    )
    .fetch_optional(&mut *conn)
    .await?;

    let (imported, encrypted) = off_thread(move || {
        let (id, name, version, old) = match stored {
            Some(row) => {
                let old: Vec<Entry> = key.open(ENTRIES, row.id, &row.entries)?;
                (row.id.into(), row.name, row.version, old)
            }
            None => (WatchlistId::new(now), list.name.clone(), 0, Vec::new()),
        };
        let changes = Changes::between(&old, &list.entries);
        let mut encrypted = None;
        if !changes.is_empty() {
            if !allow_shrink {
                refuse_if_truncated(&old, &list)?;
            }
            encrypted = Some(key.seal(ENTRIES, id, &list.entries)?);
        }
        let imported = Imported {
            id,
            name,
            format: list.format,
            version: version + i64::from(encrypted.is_some()),
            entries: list.entries.len(),
            added: changes.added,
            changed: changes.changed,
            removed: changes.removed,
        };
        Ok((imported, encrypted))
    })
    .await?;

    if let Some(encrypted) = encrypted {
        sqlx::query!(
            "insert into watchlists (id, tenant_id, format, slug, name, version, key_id, entries,
                                     entry_count, name_count, updated_at)
             values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
             on conflict (id) do update
             set version = $6, key_id = $7, entries = $8, entry_count = $9, name_count = $10,
                 updated_at = $11",
            imported.id.uuid(),
            tenant.uuid(),
            imported.format.as_str(),
            slug,
            imported.name,
            imported.version,
            key_id.uuid(),
            encrypted,
            imported.entries as i64,
            names as i64,
            now
        )
        .execute(conn)
        .await?;
    }
    Ok(imported)
}

fn refuse_if_truncated(old: &[Entry], list: &ParsedList) -> Result<()> {
    match list.doubt.clone().or_else(|| sign_of_truncation(old, list)) {
        None => Ok(()),
        Some(sign) => Err(Error::invalid(
            "allowShrink",
            format!(
                "{sign} A file may be cut short or missing, so nothing was imported. If the list is right, import it again and allow it to shrink (--allow-shrink)."
            ),
        )),
    }
}

/// Reading, encrypting and indexing a list take long enough to stall other requests.
pub(super) async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work)
        .await
        .map_err(Error::internal)?
}
