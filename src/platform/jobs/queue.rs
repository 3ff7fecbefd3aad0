//! What a job is, and how one joins the queue.

use std::time::Duration;

use graphile_worker::WorkerUtils;
use serde::{Serialize, de::DeserializeOwned};
use sqlx::{PgConnection, PgPool};

use crate::kernel::caller::Unattended;
use crate::{Error, Platform, Result};

/// How many heavy jobs run at once. Each lane is a named queue, whose jobs run one at a time across all servers.
const HEAVY_LANES: u8 = 4;

/// The value is the payload, stored in clear: it holds ids and counts only.
///
/// A job can run twice, as after a crash. The queue retries one that returns an error; a job
/// with a schedule of its own enqueues its next attempt and returns `Ok`.
pub(crate) trait Job: Serialize + DeserializeOwned + Send + Sync + 'static {
    const NAME: &'static str;
    /// Lower runs first.
    const PRIORITY: i32 = 0;
    /// Takes seconds of CPU. Only a few such jobs run at once, so mail and webhooks never wait behind them.
    const IS_HEAVY: bool = false;

    fn run(self, platform: &Platform) -> impl Future<Output = Result<()>> + Send;
}

impl<J: Job> Unattended for J {}

/// Creates or updates the queue's own schema.
pub async fn migrate(db: &PgPool) -> Result<()> {
    WorkerUtils::new(db, "graphile_worker")
        .migrate()
        .await
        .map_err(Error::internal)
}

pub(crate) async fn enqueue(conn: &mut PgConnection, job: impl Job) -> Result<()> {
    enqueue_after(conn, job, Duration::ZERO).await
}

pub(crate) async fn enqueue_after<J: Job>(
    conn: &mut PgConnection,
    job: J,
    pause: Duration,
) -> Result<()> {
    // Not checked at compile time, because the queue's schema is not in our migrations. It keeps the database's
    // time, which is what every worker compares with.
    sqlx::query(
        "select 1 from graphile_worker.add_job(
             $1, $2::json, run_at => now() + make_interval(secs => $3), priority => $4, queue_name => $5)",
    )
    .bind(J::NAME)
    .bind(serde_json::to_string(&job).map_err(Error::internal)?)
    .bind(pause.as_secs_f64())
    .bind(J::PRIORITY)
    .bind(J::IS_HEAVY.then(|| format!("heavy-{}", rand::random_range(0..HEAVY_LANES))))
    .execute(conn)
    .await?;
    Ok(())
}

/// The pause after a failure that followed `earlier_failures` others, or `None` once the
/// schedule is used up. Up to a tenth is added, so that an outage does not end in a stampede.
pub(crate) fn pause_after(
    schedule: &[Duration],
    earlier_failures: i32,
    at_least: Option<Duration>,
) -> Option<Duration> {
    let pause = schedule.get(usize::try_from(earlier_failures).ok()?)?;
    let jittered = pause.mul_f64(rand::random_range(1.0..1.1));
    Some(jittered.max(at_least.unwrap_or_default()))
}
