//! The lists in force, each opened and indexed once per version.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use tokio::sync::OnceCell;

use super::{Edition, import::off_thread, store::SealedEntries};
use crate::kernel::ids::{TenantId, WatchlistId};
use crate::people::screening::{Index, index::Packed};
use crate::{Platform, Result};

/// A list that is ready to search.
pub struct Loaded {
    pub id: WatchlistId,
    pub name: String,
    pub version: i64,
    pub index: Index,
    pub edition: Edition,
    pub owner: TenantId,
}

/// `None` once filled means that the list was deleted before it could be read.
type Cell = Arc<OnceCell<Option<Arc<Loaded>>>>;

struct Slot {
    tenant: TenantId,
    version: i64,
    cell: Cell,
}

#[derive(Default)]
struct Cache(Mutex<HashMap<WatchlistId, Slot>>);

impl Cache {
    fn slots(&self) -> MutexGuard<'_, HashMap<WatchlistId, Slot>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn cell(&self, id: WatchlistId, tenant: TenantId, version: i64) -> Cell {
        let vacant = || Slot {
            tenant,
            version,
            cell: Cell::default(),
        };
        let mut slots = self.slots();
        let slot = slots.entry(id).or_insert_with(vacant);
        if slot.version < version {
            *slot = vacant();
        }
        slot.cell.clone()
    }
}

/// The operator's lists and then the tenant's own. The versions are asked of the database at
/// every call, so an import by another server or by the command line counts at once.
pub async fn in_force(platform: &Platform, tenant: TenantId) -> Result<Vec<Arc<Loaded>>> {
    let rows = sqlx::query!(
        "select id, tenant_id, version from watchlists where tenant_id in ($1, $2)
         order by tenant_id <> $1, format, slug",
        platform.operator.uuid(),
        tenant.uuid()
    )
    .fetch_all(&platform.db)
    .await?;
    let cache = platform.cache::<Cache>();
    cache.slots().retain(|id, slot| {
        let was_asked_for = [platform.operator, tenant].contains(&slot.tenant);
        !was_asked_for || rows.iter().any(|row| row.id == id.uuid())
    });
    let mut lists = Vec::new();
    for row in rows {
        let id = row.id.into();
        let cell = cache.cell(id, row.tenant_id.into(), row.version);
        lists.extend(cell.get_or_try_init(|| load(platform, id)).await?.clone());
    }
    Ok(lists)
}

/// Frees the memory of the lists that were deleted, whose tenant may never screen anyone again.
pub(crate) async fn drop_deleted(platform: &Platform) -> Result<()> {
    let cache = platform.cache::<Cache>();
    let held = Vec::from_iter(cache.slots().keys().map(|id| id.uuid()));
    if held.is_empty() {
        return Ok(());
    }
    let deleted = sqlx::query_scalar!(
        r#"select id as "id!" from unnest($1::uuid[]) id except select id from watchlists"#,
        &held
    );
    let deleted = deleted.fetch_all(&platform.db).await?;
    cache.slots().retain(|id, _| !deleted.contains(&id.uuid()));
    Ok(())
}

async fn load(platform: &Platform, id: WatchlistId) -> Result<Option<Arc<Loaded>>> {
    let mut snapshot = platform
        .db
        .begin_with("begin isolation level repeatable read read only")
        .await?;
    let row = sqlx::query!(
        "select tenant_id, name, version, category, chosen_category, published_on, updated_at, wrapped_key(key_id) as key
         from watchlists where id = $1",
        id.uuid()
    );
    let Some(row) = row.fetch_optional(&mut *snapshot).await? else {
        return Ok(None);
    };
    let entries = SealedEntries::fetch(&mut snapshot, id).await?;
    snapshot.commit().await?;
    let key = platform.keyring.open_key(&row.key)?;
    let chosen = row.chosen_category.as_deref().map(str::parse).transpose()?;
    let edition = Edition {
        list_id: id,
        name: row.name.clone(),
        category: row.category.parse()?,
        version: row.version,
        published_on: row.published_on,
        imported_at: row.updated_at,
    };
    off_thread(move || {
        let mut listings = Packed::default();
        entries.open(&key, |listing| listings.push(listing))?;
        Ok(Some(Arc::new(Loaded {
            id,
            name: row.name,
            version: row.version,
            index: Index::of_packed(listings, chosen),
            edition,
            owner: row.tenant_id.into(),
        })))
    })
    .await
}
