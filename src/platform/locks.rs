//! Locks on values that have no row of their own to lock.

use sqlx::PgConnection;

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
