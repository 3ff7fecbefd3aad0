//! Downloads the operator's lists when they are due. A failure leaves the last good list in force.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{
    Imported, Upload,
    download::download,
    import::import,
    sources::{self, FAILURE, ListSource},
};
use crate::platform::audit::{self, Action};
use crate::platform::jobs::{self, Job};
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

/// After a failure, and after a server died in the middle of a download.
const RETRY: TimeDelta = TimeDelta::hours(1);

#[derive(Serialize, Deserialize)]
pub(crate) struct RefreshLists {}

impl Job for RefreshLists {
    const NAME: &'static str = "refresh_watchlists";

    async fn run(self, platform: &Platform) -> Result<()> {
        refresh_due(platform).await
    }
}

/// Queues a check for downloads that are due, so that a new server need not wait for the schedule.
pub async fn refresh_soon(platform: &Platform) -> Result<()> {
    if sources::all(platform).await?.is_empty() {
        return Ok(());
    }
    jobs::enqueue(&mut *platform.db.acquire().await?, RefreshLists {}).await
}

/// Has every source downloaded now, whether due or not.
pub async fn refresh_watchlists(platform: &Platform, caller: &Caller) -> Result<()> {
    let refusal = "Only the operator's lists are downloaded.";
    let member = caller.require_staff(Privilege::ManageWatchlists, refusal)?;
    if sources::all(platform).await?.is_empty() {
        return Err(Error::conflict(
            "No list is downloaded. Switch one on, or start the server with --watchlist-sources.",
        ));
    }
    let mut tx = platform.db.begin().await?;
    sqlx::query!("update watchlist_sources set due_at = $1", platform.now())
        .execute(&mut *tx)
        .await?;
    jobs::enqueue(&mut tx, RefreshLists {}).await?;
    let entry = audit::Entry::by(member, Action::WatchlistRefreshRequested, member.tenant);
    entry.record(&mut tx, platform).await?;
    Ok(tx.commit().await?)
}

/// Downloads and imports each source that is due. One's failure does not hold up the others.
pub async fn refresh_due(platform: &Platform) -> Result<()> {
    for source in sources::all(platform).await? {
        if claim(platform, &source).await? {
            // A failure is on record with its source.
            let _ = refresh(platform, &source).await?;
        }
    }
    Ok(())
}

/// The inner result is the download's, which has been put on record.
pub(super) async fn refresh(
    platform: &Platform,
    source: &ListSource,
) -> Result<Result<Vec<Imported>>> {
    let outcome = download_and_import(platform, source).await;
    match &outcome {
        Ok(imported) => record_success(platform, &source.digest, imported).await?,
        Err(error) => record_failure(platform, source, error).await?,
    }
    Ok(outcome)
}

async fn download_and_import(platform: &Platform, source: &ListSource) -> Result<Vec<Imported>> {
    let (settings, mut files) = (&platform.settings, Vec::new());
    for url in &source.urls {
        files.push(download(url, &settings.watchlists, &settings.data_dir).await?);
    }
    let upload = Upload {
        name: Some(source.name.clone()),
        category: source.category,
        ..Upload::default()
    };
    import(
        platform,
        (platform.operator, Actor::System),
        upload,
        files,
        source.publisher,
    )
    .await
}

/// True for the one server that gets to download a source that is due.
pub(super) async fn claim(platform: &Platform, source: &ListSource) -> Result<bool> {
    let now = platform.now();
    let claimed = sqlx::query!(
        "insert into watchlist_sources (digest, due_at) values ($1, $2)
         on conflict (digest) do update set due_at = $2 where watchlist_sources.due_at <= $3",
        source.digest,
        now + RETRY,
        now
    )
    .execute(&platform.db)
    .await?;
    Ok(claimed.rows_affected() == 1)
}

async fn record_success(platform: &Platform, digest: &[u8], imported: &[Imported]) -> Result<()> {
    let now = platform.now();
    let lists: Vec<Uuid> = imported.iter().map(|list| list.id.uuid()).collect();
    sqlx::query!(
        "update watchlist_sources
         set succeeded_at = $2, due_at = $3, list_ids = $4, failed_at = null, failure = null
         where digest = $1",
        digest,
        now,
        now + TimeDelta::hours(platform.settings.watchlists.every_hours.into()),
        &lists
    )
    .execute(&platform.db)
    .await?;
    Ok(())
}

async fn record_failure(platform: &Platform, source: &ListSource, error: &Error) -> Result<()> {
    tracing::warn!(
        source = source.name,
        "a watchlist was not refreshed; its page has the cause"
    );
    let (now, operator) = (platform.now(), platform.operator);
    let mut tx = platform.db.begin().await?;
    let key = platform.keyring.tenant_key(&mut tx, operator, now).await?;
    sqlx::query!(
        "update watchlist_sources set failed_at = $2, failure = $3, due_at = least(due_at, $4) where digest = $1",
        source.digest,
        now,
        key.seal(FAILURE, operator, &error.to_string())?,
        now + RETRY
    )
    .execute(&mut *tx)
    .await?;
    let entry = audit::Entry::by_system(platform, Action::WatchlistRefreshFailed, operator);
    entry.record(&mut tx, platform).await?;
    Ok(tx.commit().await?)
}
