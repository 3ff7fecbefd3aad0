//! Sends heavy reads to a standby of the database, but only while it shows all that the primary has committed. So a
//! revocation or an erasure never takes effect late.

use std::{
    sync::{Mutex, PoisonError},
    time::{Duration, Instant},
};

use sqlx::PgPool;

use super::Platform;

/// How long a read waits for the standby to catch up, before it goes to the primary.
const PATIENCE: Duration = Duration::from_millis(300);
const POLL: Duration = Duration::from_millis(10);
/// After the standby has failed a read, the next ones do not wait for it.
const REST: Duration = Duration::from_secs(5);

pub(crate) struct Replica {
    pub db: PgPool,
    failed_at: Mutex<Option<Instant>>,
}

impl Replica {
    pub fn new(db: PgPool) -> Self {
        Self {
            db,
            failed_at: Mutex::default(),
        }
    }

    /// Whether it has caught up with `primary` within [`PATIENCE`].
    pub async fn is_current(&self, primary: &PgPool) -> bool {
        let failed_at = || {
            self.failed_at
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if failed_at().is_some_and(|at| at.elapsed() < REST) {
            return false;
        }
        let caught_up = tokio::time::timeout(PATIENCE, self.catch_up(primary)).await;
        let is_current = matches!(caught_up, Ok(Ok(true)));
        *failed_at() = (!is_current).then(Instant::now);
        is_current
    }

    /// False for a database that is no standby, or is that of another installation.
    async fn catch_up(&self, primary: &PgPool) -> sqlx::Result<bool> {
        let reached = sqlx::query!(
            r#"select pg_current_wal_flush_lsn()::text as "position!", id from tenants where is_operator"#
        );
        let reached = reached.fetch_one(primary).await?;
        loop {
            let has_replayed = sqlx::query_scalar!(
                "select pg_last_wal_replay_lsn() >= $1::text::pg_lsn from tenants where id = $2 and pg_is_in_recovery()",
                reached.position,
                reached.id
            );
            match has_replayed.fetch_optional(&self.db).await?.flatten() {
                Some(false) => tokio::time::sleep(POLL).await,
                answer => return Ok(answer.is_some()),
            }
        }
    }
}

impl Platform {
    /// For an operation that from here on only reads.
    pub(crate) async fn for_reading(&self) -> Self {
        let mut reader = self.clone();
        if let Some(replica) = reader.replica.take()
            && replica.is_current(&self.db).await
        {
            reader.db = replica.db.clone();
        }
        reader
    }
}
