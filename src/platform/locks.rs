//! PostgreSQL advisory locks, for things that have no row of their own to lock.

use sqlx::{PgConnection, PgExecutor};

use crate::Result;

/// Waits for the lock on `digest`, and holds it until the transaction ends.
pub(crate) async fn hold(conn: &mut PgConnection, digest: &[u8]) -> Result<()> {
    sqlx::query!(
        "select from pg_advisory_xact_lock(hashtextextended(encode($1, 'hex'), 0))",
        digest
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// While a backup runs, no file may be deleted from the media store, because its snapshot may still refer to the file.
pub(crate) async fn is_backup_running(db: impl PgExecutor<'_>) -> Result<bool> {
    let is_free = sqlx::query_scalar!(
        "select pg_try_advisory_xact_lock_shared(hashtextextended('backup', 0))"
    );
    Ok(is_free.fetch_one(db).await? != Some(true))
}
