//! What is in the queue. The queries are unchecked, because the queue's schema is not in our migrations.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::{PgConnection, PgPool};
use utoipa::ToSchema;

use crate::Result;

/// The jobs of one kind.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
pub struct JobTally {
    pub name: String,
    /// Due or running.
    pub due: i64,
    /// Waiting for a later try.
    pub postponed: i64,
    /// Out of tries.
    pub failed: i64,
    pub oldest_due_at: Option<DateTime<Utc>>,
}

pub(crate) async fn tally(db: &PgPool) -> Result<Vec<JobTally>> {
    Ok(sqlx::query_as(
        "select task_identifier as name, count(*) filter (where state = 'due') as due,
                count(*) filter (where state = 'postponed') as postponed,
                count(*) filter (where state = 'failed') as failed,
                min(run_at) filter (where state = 'due') as oldest_due_at
         from graphile_worker.jobs, lateral (select case
                when locked_at is not null then 'due' when attempts >= max_attempts then 'failed'
                when run_at > now() then 'postponed' else 'due' end as state) s
         group by 1 order by 1",
    )
    .fetch_all(db)
    .await?)
}

pub(crate) async fn retry(conn: &mut PgConnection, name: &str) -> Result<u64> {
    let retried = sqlx::query(
        "select 1 from graphile_worker.reschedule_jobs(array(
             select id from graphile_worker.jobs
             where task_identifier = $1 and locked_at is null and (attempts >= max_attempts or run_at > now())),
           run_at => now(), attempts => 0)",
    );
    Ok(retried.bind(name).execute(conn).await?.rows_affected())
}
