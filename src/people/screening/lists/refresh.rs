//! Downloads the configured lists when they are due. A failure leaves the last good list in force.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{Imported, SourceState, Upload, download::download, import_as_operator};
use crate::platform::audit::{self, Action};
use crate::platform::jobs::{self, Job};
use crate::platform::providers::Source;
use crate::{Caller, Error, Platform, Privilege, Result};

const FAILURE: &str = "watchlist_sources.failure";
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
    if platform.settings.watchlists.sources.is_empty() {
        return Ok(());
    }
    jobs::enqueue(&mut *platform.db.acquire().await?, RefreshLists {}).await
}

/// Has every source downloaded now, whether due or not.
pub async fn refresh_watchlists(platform: &Platform, caller: &Caller) -> Result<()> {
    let refusal = "Only the operator's lists are downloaded.";
    let member = caller.require_staff(Privilege::ManageWatchlists, refusal)?;
    if platform.settings.watchlists.sources.is_empty() {
        return Err(Error::conflict(
            "No source is configured. Start the server with --watchlist-sources.",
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
    for source in &platform.settings.watchlists.sources {
        let digest = digest(platform, source);
        if claim(platform, &digest).await? {
            match refresh(platform, source).await {
                Ok(imported) => record_success(platform, &digest, &imported).await?,
                Err(error) => record_failure(platform, &digest, source, &error).await?,
            }
        }
    }
    Ok(())
}

async fn refresh(platform: &Platform, source: &Source) -> Result<Vec<Imported>> {
    let mut upload = Upload {
        name: Some(source.name.clone()),
        ..Upload::default()
    };
    for url in &source.urls {
        let file = download(url, &platform.settings.watchlists).await?;
        upload.files.push(file);
    }
    import_as_operator(platform, upload).await
}

fn digest(platform: &Platform, source: &Source) -> Vec<u8> {
    let urls: Vec<_> = source.urls.iter().map(|url| url.as_str()).collect();
    let whole = format!("{}={}", source.name, urls.join(" "));
    platform.keyring.digest("watchlist source", &whole)
}

/// True for the one server that gets to download a source that is due.
async fn claim(platform: &Platform, digest: &[u8]) -> Result<bool> {
    let now = platform.now();
    let claimed = sqlx::query!(
        "insert into watchlist_sources (digest, due_at) values ($1, $2)
         on conflict (digest) do update set due_at = $2 where watchlist_sources.due_at <= $3",
        digest,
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

async fn record_failure(
    platform: &Platform,
    digest: &[u8],
    source: &Source,
    error: &Error,
) -> Result<()> {
    tracing::warn!(
        source = source.name,
        "a watchlist was not refreshed; its page has the cause"
    );
    let (now, operator) = (platform.now(), platform.operator);
    let mut tx = platform.db.begin().await?;
    let key = platform.keyring.tenant_key(&mut tx, operator, now).await?;
    sqlx::query!(
        "update watchlist_sources set failed_at = $2, failure = $3 where digest = $1",
        digest,
        now,
        key.seal(FAILURE, operator, &error.to_string())?
    )
    .execute(&mut *tx)
    .await?;
    let entry = audit::Entry::by_system(platform, Action::WatchlistRefreshFailed, operator);
    entry.record(&mut tx, platform).await?;
    Ok(tx.commit().await?)
}

/// How each configured source stands.
pub(super) async fn states(platform: &Platform) -> Result<Vec<SourceState>> {
    let mut states = Vec::new();
    for source in &platform.settings.watchlists.sources {
        let mut conn = platform.db.acquire().await?;
        let row = sqlx::query!(
            "select succeeded_at, list_ids, failed_at, failure from watchlist_sources where digest = $1",
            digest(platform, source)
        )
        .fetch_optional(&mut *conn)
        .await?;
        let mut state = SourceState {
            name: source.name.clone(),
            succeeded_at: None,
            failed_at: None,
            failure: None,
            lists: Vec::new(),
        };
        if let Some(row) = row {
            (state.succeeded_at, state.failed_at) = (row.succeeded_at, row.failed_at);
            state.lists = row.list_ids.into_iter().map(Into::into).collect();
            if let Some(encrypted) = row.failure {
                let (keyring, operator) = (&platform.keyring, platform.operator);
                let key = keyring
                    .tenant_key(&mut conn, operator, platform.now())
                    .await?;
                state.failure = Some(key.open(FAILURE, operator, &encrypted)?);
            }
        }
        states.push(state);
    }
    Ok(states)
}
