//! `countersign doctor`: checks an installation without changing it, and says how to fix what is wrong.
//!
//! Start with [`examine`], which runs the checks in order.

mod master_key;
mod providers;

use std::time::Duration;

use object_store::{ObjectStoreExt, path::Path};
use sqlx::{Connection, PgConnection, postgres::PgConnectOptions};

use crate::Settings;
use crate::operate::schema;
use crate::platform::media::{
    Size,
    store::{self, open_store},
};
use crate::platform::{crypto, disk};
use crate::vision::Models;

const TIMEOUT: Duration = Duration::from_secs(10);
const LEAST_FREE_BYTES: u64 = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    Good,
    /// It runs, but not as production should.
    Warning,
    Failure,
}

#[derive(Debug)]
pub struct Finding {
    pub subject: &'static str,
    pub grade: Grade,
    pub words: String,
    /// Empty when it is good.
    pub remedy: &'static str,
}

#[derive(Default)]
struct Findings(Vec<Finding>);

impl Findings {
    fn add(&mut self, subject: &'static str, (grade, words, remedy): Verdict) {
        self.0.push(Finding {
            subject,
            grade,
            words,
            remedy,
        });
    }
}

/// A [`Finding`] without its subject.
type Verdict = (Grade, String, &'static str);

fn good(words: impl Into<String>) -> Verdict {
    (Grade::Good, words.into(), "")
}

fn warning(words: impl Into<String>, remedy: &'static str) -> Verdict {
    (Grade::Warning, words.into(), remedy)
}

fn failure(words: impl Into<String>, remedy: &'static str) -> Verdict {
    (Grade::Failure, words.into(), remedy)
}

async fn with_timeout<T, E: ToString>(
    attempt: impl Future<Output = Result<T, E>>,
) -> Result<T, String> {
    let outcome = tokio::time::timeout(TIMEOUT, attempt)
        .await
        .map_err(|_| "No answer came in ten seconds")?;
    outcome.map_err(|error| error.to_string())
}

/// `database` is how to reach it, or why that is not known.
pub async fn examine(
    settings: &Settings,
    database: Result<PgConnectOptions, String>,
) -> Vec<Finding> {
    let mut found = Findings::default();
    let reached = async { with_timeout(PgConnection::connect_with(&database?)).await }.await;
    let (verdict, mut conn) = match reached {
        Ok(mut conn) => (check_schema(&mut conn).await, Some(conn)),
        Err(cause) => {
            let remedy = "Start PostgreSQL, and check DATABASE_URL or --data.";
            (failure(cause, remedy), None)
        }
    };
    // The other checks can only read a database of the current schema.
    conn = conn.filter(|_| verdict.0 == Grade::Good);
    found.add("Database", verdict);

    let remedy =
        "Check --data or the --s3-… settings, and that this user may read, write and delete there.";
    let storage = with_timeout(check_storage(settings, conn.as_mut())).await;
    found.add(
        "Storage",
        storage.map_or_else(|cause| failure(cause, remedy), good),
    );
    if let Some(free) = disk::free_bytes(&settings.data_dir) {
        found.add("Disk", check_disk(free));
    }
    let key = master_key::check(settings, conn.as_mut()).await;
    found.add("Master key", key);
    found.add("Models", check_models(settings));
    providers::check(&mut found, settings, conn.as_mut()).await;
    found.0
}

async fn check_schema(conn: &mut PgConnection) -> Verdict {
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

fn check_disk(free: u64) -> Verdict {
    let words = format!("{} MB are free", free >> 20);
    match free {
        ..LEAST_FREE_BYTES => warning(words, "Free some space, or set retention periods."),
        _ => good(words),
    }
}

fn check_models(settings: &Settings) -> Verdict {
    let Some(folder) = &settings.models else {
        let words = "None were found, so no picture is analysed";
        return warning(words, "Run `countersign setup`.");
    };
    match Models::open(folder).and_then(|models| models.load_all()) {
        Ok(()) => good(format!("They load, from {}", folder.display())),
        Err(error) => failure(error.to_string(), "Run `countersign setup` again."),
    }
}

async fn check_storage(
    settings: &Settings,
    conn: Option<&mut PgConnection>,
) -> Result<String, String> {
    let media = open_store(settings).map_err(|error| error.cause())?;
    let probe = Path::from(format!("doctor-{}", crypto::random_token()));
    let round_trip = async {
        media.put(&probe, "probe".into()).await?;
        media.get(&probe).await?.bytes().await?;
        media.delete(&probe).await
    };
    round_trip.await.map_err(|error| error.to_string())?;
    let Some(conn) = conn else {
        return Ok("It can be written, read and emptied".into());
    };
    let newest = sqlx::query_scalar!("select id from media order by created_at desc limit 20")
        .fetch_all(conn)
        .await
        .map_err(|error| error.to_string())?;
    for &id in &newest {
        media
            .head(&store::path(id.into(), Size::Full))
            .await
            .map_err(|_| "It lacks pictures that the database has: is it this installation's?")?;
    }
    Ok(format!(
        "It can be written, and has the newest {} pictures",
        newest.len()
    ))
}
