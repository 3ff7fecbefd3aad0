//! Keeps the workers going while jobs are due.
//!
//! A slot takes one job each time that it is woken: by a new job, or once a second. Left at that,
//! what piled up during an outage would be worked off at one job a slot and second.

use std::{sync::Arc, time::Duration};

use sqlx::PgConnection;
use tokio::sync::Notify;

use crate::Result;

/// Gives the queue time to release the job that ended, and lets one query serve several that end together.
const PAUSE: Duration = Duration::from_millis(10);

#[derive(Clone, Debug, Default)]
pub(super) struct Backlog(Arc<Notify>);

impl Backlog {
    pub fn note_ending(&self) {
        self.0.notify_one();
    }

    /// Wakes the workers whenever a job has ended and another is due. Returns only if `conn` fails.
    pub async fn wake_workers(&self, conn: &mut PgConnection) -> Result<()> {
        loop {
            self.0.notified().await;
            tokio::time::sleep(PAUSE).await;
            // Not checked at compile time, because the queue's schema is not in our migrations. Its public view
            // lacks the column by which the jobs are indexed.
            sqlx::query(
                "select pg_notify('jobs:insert', '') where exists (
                     select from graphile_worker._private_jobs where is_available and run_at <= now())",
            )
            .execute(&mut *conn)
            .await?;
        }
    }
}
