//! What a job is, and how one joins the queue.

use std::time::Duration;

use graphile_worker::WorkerUtils;
use serde::{Serialize, de::DeserializeOwned};
use sqlx::{PgConnection, PgPool};

use super::JobClass;
use crate::kernel::caller::Unattended;
use crate::kernel::ids::TenantId;
use crate::{Error, Platform, Result};

pub(crate) const SCHEMA: &str = "graphile_worker";

/// Where a job waits in the queue.
#[derive(Default)]
pub(crate) struct Place {
    pub class: JobClass,
    /// Tenants take turns within a class: a job goes behind its own tenant's, and beside those of the others.
    pub tenant: Option<TenantId>,
    /// The jobs of one line run one at a time, on all servers together.
    pub line: Option<String>,
    /// What it calls. A postponed job runs as soon as that service is back from an outage.
    pub service: Option<String>,
}

impl Place {
    pub fn of(class: JobClass) -> Self {
        Self {
            class,
            ..Self::default()
        }
    }

    pub fn for_tenant(self, tenant: Option<TenantId>) -> Self {
        Self { tenant, ..self }
    }
}

/// The value is the payload, stored in clear: it holds ids and counts only.
///
/// A job can run twice, as after a crash. The queue retries one that returns an error; a job
/// with a schedule of its own enqueues its next attempt and returns `Ok`.
pub(crate) trait Job: Serialize + DeserializeOwned + Send + Sync + 'static {
    const NAME: &'static str;

    /// A job that is started on a schedule is housekeeping, whatever this says.
    fn place(&self) -> Place {
        Place::default()
    }

    fn run(self, platform: &Platform) -> impl Future<Output = Result<()>> + Send;
}

impl<J: Job> Unattended for J {}

/// Creates or updates the queue's own schema.
pub async fn migrate(db: &PgPool) -> Result<()> {
    WorkerUtils::new(db, SCHEMA)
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
    let place = job.place();
    let (first, last) = place.class.priorities().into_inner();
    let tenant = place.tenant.map(|tenant| tenant.to_string());
    let flags = [place.class.flag(), tenant.clone(), place.service];
    // Not checked at compile time, because the queue's schema is not in our migrations. It keeps the database's
    // time, which is what every worker compares with.
    sqlx::query(
        "select 1 from graphile_worker.add_job(
             $1, $2::json, run_at => now() + make_interval(secs => $3), queue_name => $4, flags => nullif($5, '{}'),
             priority => coalesce((
                 select least(priority + 1, $7) from graphile_worker._private_jobs
                 where $8::text is not null and flags ? $8 and is_available and priority between $6 and $7 and run_at <= now()
                 order by priority desc limit 1), $6))",
    )
    .bind(J::NAME)
    .bind(serde_json::to_string(&job).map_err(Error::internal)?)
    .bind(pause.as_secs_f64())
    .bind(place.line)
    .bind(Vec::from_iter(flags.into_iter().flatten()))
    .bind(first)
    .bind(last)
    .bind(tenant)
    .execute(conn)
    .await?;
    Ok(())
}

/// Makes the postponed jobs that call `service` due now.
pub(crate) async fn hasten(db: &PgPool, service: &str) -> Result<()> {
    let hastened = sqlx::query(
        "select 1 from graphile_worker.reschedule_jobs(
             array(select id from graphile_worker._private_jobs where is_available and run_at > now() and flags ? $1),
             run_at => now())",
    );
    hastened.bind(service).execute(db).await?;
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
