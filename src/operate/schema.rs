//! The database's schema, and whether this binary knows it.

use sqlx::{PgConnection, PgExecutor, PgPool, migrate::Migrator};

use crate::platform::jobs;
use crate::{Error, Result};

static MIGRATIONS: Migrator = sqlx::migrate!();

/// The oldest major version of PostgreSQL on which the migrations run.
const OLDEST_SERVER: u32 = 13;

pub(super) fn newest() -> i64 {
    MIGRATIONS
        .iter()
        .map(|migration| migration.version)
        .max()
        .unwrap_or_default()
}

/// `None` for a database that Countersign has never used.
pub(super) async fn version(db: impl PgExecutor<'_>) -> Result<Option<i64>> {
    // Not checked at compile time, because the table is sqlx's own.
    let newest = sqlx::query_scalar("select max(version) from _sqlx_migrations");
    match newest.fetch_one(db).await {
        Err(sqlx::Error::Database(error)) if error.code().as_deref() == Some("42P01") => Ok(None),
        other => Ok(other?),
    }
}

/// `what` is "the database" or "the backup".
pub(super) fn refuse_newer(what: &str, version: i64) -> Result<()> {
    match newest() {
        newest if version > newest => Err(Error::Internal(format!(
            "{what} is of a newer Countersign (schema {version}; this one knows {newest}), and was left as it is. Run the newer release"
        ))),
        _ => Ok(()),
    }
}

pub(super) fn refuse_old_server(conn: &PgConnection) -> Result<()> {
    refuse_version(conn.server_version_num())
}

fn refuse_version(number: Option<u32>) -> Result<()> {
    match number.map(|number| number / 10_000) {
        Some(major) if major < OLDEST_SERVER => Err(Error::Internal(format!(
            "the database runs PostgreSQL {major}, and Countersign needs {OLDEST_SERVER} or later"
        ))),
        _ => Ok(()),
    }
}

pub(super) async fn migrate(db: &PgPool) -> Result<()> {
    refuse_old_server(&*db.acquire().await?)?;
    refuse_newer("the database", version(db).await?.unwrap_or_default())?;
    MIGRATIONS.run(db).await.map_err(Error::internal)?;
    jobs::migrate(db).await
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_server_before_13_is_refused_by_its_version() {
        let refusal = super::refuse_version(Some(120_019)).unwrap_err().cause();
        assert!(refusal.contains("PostgreSQL 12") && refusal.contains("13 or later"));
        assert_eq!(super::refuse_version(Some(130_000)), Ok(()));
    }
}
