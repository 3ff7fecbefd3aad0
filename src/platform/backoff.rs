//! Backs off from a provider or a webhook endpoint that keeps failing, on all servers at once.
//!
//! After [`MOST_FAILURES`] in a row, one call at a time is let through to see whether it is back, and the others fail
//! at once. The pause between those calls is a quarter of the outage so far, from 5 seconds to a minute.

use chrono::{DateTime, Utc};
use sqlx::PgExecutor;

use crate::platform::jobs;
use crate::{Platform, Result};

const MOST_FAILURES: i32 = 5;

/// A service that is backed off.
pub(crate) struct Outage {
    pub service: String,
    pub failures: i32,
    pub failing_since: DateTime<Utc>,
}

/// Whether the service may be called now.
pub(crate) async fn admits(platform: &Platform, service: &str) -> Result<bool> {
    let admitted = sqlx::query_scalar!(
        r#"with trial as (
               update backoffs set tried_at = now()
               where service = $1 and failures >= $2
                 and now() - tried_at >= least(greatest((tried_at - failing_since) / 4, '5 seconds'), '1 minute')
               returning service
           )
           select exists (table trial) or not exists (select from backoffs where service = $1 and failures >= $2) as "admitted!""#,
        service,
        MOST_FAILURES
    );
    Ok(admitted.fetch_one(&platform.db).await?)
}

pub(crate) async fn note_failure(platform: &Platform, service: &str) -> Result<()> {
    sqlx::query!(
        "insert into backoffs as b (service, failures, failing_since, tried_at) values ($1, 1, now(), now())
         on conflict (service) do update set failures = b.failures + 1, tried_at = now()",
        service
    )
    .execute(&platform.db)
    .await?;
    Ok(())
}

/// If this ends an outage, the jobs that wait to call the service again run now.
pub(crate) async fn note_success(platform: &Platform, service: &str) -> Result<()> {
    if forgive(&platform.db, service).await? {
        jobs::hasten(&platform.db, service).await?;
    }
    Ok(())
}

/// Starts the count of failures afresh. Gives whether the service was backed off.
pub(crate) async fn forgive(db: impl PgExecutor<'_>, service: &str) -> Result<bool> {
    let failures = sqlx::query_scalar!(
        "delete from backoffs where service = $1 returning failures",
        service
    );
    Ok(failures.fetch_optional(db).await? >= Some(MOST_FAILURES))
}

/// Lets the next call to each service through, for an operator who has mended something.
pub(crate) async fn end_pauses(db: impl PgExecutor<'_>) -> Result<()> {
    sqlx::query!("update backoffs set tried_at = now() - interval '1 minute'")
        .execute(db)
        .await?;
    Ok(())
}

/// The longest first.
pub(crate) async fn outages(platform: &Platform) -> Result<Vec<Outage>> {
    let outages = sqlx::query_as!(
        Outage,
        "select service, failures, failing_since from backoffs where failures >= $1 order by failing_since",
        MOST_FAILURES
    );
    Ok(outages.fetch_all(&platform.db).await?)
}
