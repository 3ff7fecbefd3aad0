//! The installation in figures, for a monitor.

use super::require_manager;
use crate::kernel::ids::Prefixed;
use crate::people::screening::lists;
use crate::platform::{jobs, media, provider_health, webhooks};
use crate::{Caller, Platform, Result};

/// A name, what it counts, and each value with its labels.
pub type Gauge = (
    &'static str,
    &'static str,
    Vec<(Vec<(&'static str, String)>, i64)>,
);

pub async fn read_gauges(platform: &Platform, caller: &Caller) -> Result<Vec<Gauge>> {
    require_manager(caller)?;
    let counts = sqlx::query!(
        r#"select count(*) as "open!", count(*) filter (where due_at < $1) as "overdue!", (select count(*) from audit_unchained) as "unchained!" from open_cases"#,
        platform.now()
    );
    let counts = counts.fetch_one(&platform.db).await?;
    let tallies = jobs::tally(&platform.db).await?;
    let by_state = tallies.iter().flat_map(|job| {
        let labels = |state: &str| vec![("job", job.name.clone()), ("state", state.into())];
        [
            (labels("due"), job.due),
            (labels("postponed"), job.postponed),
            (labels("failed"), job.failed),
        ]
    });
    let waited = tallies
        .iter()
        .filter_map(|job| job.oldest_due_at)
        .min()
        .map_or(0, |oldest| (chrono::Utc::now() - oldest).num_seconds());
    let configured = provider_health::all(platform)
        .await?
        .into_iter()
        .filter(|health| health.is_configured);
    let failing = configured.map(|health| {
        let labels = vec![("provider", health.provider.to_string())];
        (labels, health.failed_at.is_some().into())
    });
    let endpoints = webhooks::failing_endpoints(platform).await?.len() as i64;
    let storage = media::storage_health(platform).await;
    let free = storage.free_bytes.map(|free| (Vec::new(), free as i64));
    let mut replica = Vec::new();
    if let Some(standby) = &platform.replica {
        replica.push((Vec::new(), standby.is_current(&platform.db).await.into()));
    }
    let watchlists = lists::list_as_operator(platform).await?;
    let ages = watchlists.lists.iter().map(|list| {
        let labels = vec![
            ("list", list.id.prefixed()),
            ("format", list.format.to_string()),
        ];
        (labels, (platform.now() - list.imported_at).num_seconds())
    });
    let single = |value| vec![(Vec::new(), value)];
    Ok(vec![
        (
            "open_cases",
            "Cases that wait for staff",
            single(counts.open),
        ),
        (
            "overdue_cases",
            "Those of them that are past their service level",
            single(counts.overdue),
        ),
        ("jobs", "Jobs in the queue", by_state.collect()),
        (
            "oldest_due_job_seconds",
            "How long the oldest due job has waited",
            single(waited),
        ),
        (
            "provider_failing",
            "1 while the latest call to a provider is one that failed",
            failing.collect(),
        ),
        (
            "failing_webhook_endpoints",
            "Webhook endpoints that are backed off",
            single(endpoints),
        ),
        (
            "stale_watchlists",
            "The operator's watchlists that are out of date, or whose first download failed",
            single(watchlists.stale().len() as i64),
        ),
        (
            "watchlist_age_seconds",
            "How long ago each of the operator's watchlists was last imported",
            ages.collect(),
        ),
        (
            "storage_failing",
            "1 while this server cannot write, read and delete a file in the media store",
            single(storage.failure.is_some().into()),
        ),
        (
            "disk_free_bytes",
            "Free space on the disk of this server's data directory",
            Vec::from_iter(free),
        ),
        (
            "replica_in_use",
            "1 while the read replica answers this server and keeps up",
            replica,
        ),
        (
            "unchained_audit_entries",
            "Audit entries that are not yet in the chain",
            single(counts.unchained),
        ),
        (
            "database_connections",
            "Connections in this server's pool",
            single(platform.db.size().into()),
        ),
    ])
}
