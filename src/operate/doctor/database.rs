//! The database and its read replica.

use std::time::Duration;

use sqlx::{Connection, PgConnection, postgres::PgConnectOptions};

use super::{Verdict, failure, good, warning, with_timeout};
use crate::operate::schema;

/// How to mend a failure to connect.
pub(crate) fn remedy_for(cause: &str) -> &'static str {
    match cause.contains("certificate") {
        true => {
            "Name the authority that signed its certificate with --ca-file or the URL's sslrootcert, and use a host name that the certificate has."
        }
        false => "Start PostgreSQL, and check DATABASE_URL or --data.",
    }
}

pub(super) async fn check_schema(conn: &mut PgConnection) -> Verdict {
    if let Err(error) = schema::refuse_old_server(conn) {
        return failure(error.cause(), "Upgrade PostgreSQL.");
    }
    match schema::version(conn).await {
        Ok(None) => warning(
            "It answers, and is empty",
            "`countersign serve` sets it up.",
        ),
        Ok(Some(version)) if version < schema::newest() => warning(
            format!("Its schema is {version}"),
            "Take a backup. The next start then migrates it.",
        ),
        Ok(Some(version)) if version > schema::newest() => failure(
            format!("Its schema, {version}, is newer than this binary's"),
            "Run the newer release.",
        ),
        Ok(Some(version)) => good(format!("It answers, with schema {version}")),
        Err(error) => failure(
            error.cause(),
            "Give the database's user all rights on its tables.",
        ),
    }
}

/// `primary` is absent if it cannot be read.
pub(super) async fn check_replica(
    replica: &PgConnectOptions,
    primary: Option<&mut PgConnection>,
) -> Verdict {
    const REMEDY: &str = "Set --replica-url to a streaming standby of the database. Until then, every read goes to the primary.";
    let mut conn = match with_timeout(PgConnection::connect_with(replica)).await {
        Ok(conn) => conn,
        Err(cause) if cause.contains("certificate") => return failure(&cause, remedy_for(&cause)),
        Err(cause) => return failure(cause, REMEDY),
    };
    let is_standby = sqlx::query_scalar::<_, bool>("select pg_is_in_recovery()");
    if !is_standby.fetch_one(&mut conn).await.unwrap_or_default() {
        return failure("It is no standby", REMEDY);
    }
    let Some(primary) = primary else {
        return good("It is a standby");
    };
    if with_timeout(catch_up(&mut conn, primary)).await.is_err() {
        return warning(
            "It did not catch up in ten seconds, so reads go to the primary",
            "Check that it still streams from the primary, and is a standby of this installation.",
        );
    }
    // Unchecked, since the address may lead to any database.
    let operator =
        || sqlx::query_scalar::<_, uuid::Uuid>("select id from tenants where is_operator");
    match (
        operator().fetch_optional(primary).await,
        operator().fetch_optional(&mut conn).await,
    ) {
        (Ok(_), Err(error)) => failure(
            format!("Its tables cannot be read: {error}"),
            "Name the same database in --replica-url, and a user who may read all its tables.",
        ),
        (Ok(own), Ok(theirs)) if own != theirs => {
            failure("It is the standby of another installation", REMEDY)
        }
        _ => good("It is a standby, and keeps up"),
    }
}

/// Waits until the standby has all that the primary has now.
async fn catch_up(standby: &mut PgConnection, primary: &mut PgConnection) -> sqlx::Result<()> {
    let position = sqlx::query_scalar::<_, String>("select pg_current_wal_flush_lsn()::text");
    let position = position.fetch_one(primary).await?;
    let has_replayed = || {
        sqlx::query_scalar::<_, bool>("select pg_last_wal_replay_lsn() >= $1::pg_lsn")
            .bind(&position)
    };
    while !has_replayed().fetch_one(&mut *standby).await? {
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    Ok(())
}
