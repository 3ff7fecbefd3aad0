//! Checks an installation from outside, changes nothing in it, and says how to mend what is wrong.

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

const PATIENCE: Duration = Duration::from_secs(10);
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
    fn add(
        &mut self,
        subject: &'static str,
        grade: Grade,
        words: impl Into<String>,
        remedy: &'static str,
    ) {
        self.0.push(Finding {
            subject,
            grade,
            words: words.into(),
            remedy: if grade == Grade::Good { "" } else { remedy },
        });
    }

    fn judge(
        &mut self,
        subject: &'static str,
        outcome: Result<String, String>,
        remedy: &'static str,
    ) {
        match outcome {
            Ok(words) => self.add(subject, Grade::Good, words, remedy),
            Err(cause) => self.add(subject, Grade::Failure, cause, remedy),
        }
    }
}

async fn patiently<T, E: ToString>(
    attempt: impl Future<Output = Result<T, E>>,
) -> Result<T, String> {
    let outcome = tokio::time::timeout(PATIENCE, attempt)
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
    let reached = async { patiently(PgConnection::connect_with(&database?)).await }.await;
    let mut conn = match reached {
        Ok(mut conn) => check_database(&mut found, &mut conn).await.then_some(conn),
        Err(cause) => {
            found.add(
                "Database",
                Grade::Failure,
                cause,
                "Start PostgreSQL, and check DATABASE_URL or --data.",
            );
            None
        }
    };
    let remedy =
        "Check --data or the --s3-… settings, and that this user may read, write and delete there.";
    found.judge(
        "Storage",
        patiently(check_storage(settings, conn.as_mut())).await,
        remedy,
    );
    if let Some(free) = disk::free_bytes(&settings.data_dir) {
        let grade = if free < LEAST_FREE_BYTES {
            Grade::Warning
        } else {
            Grade::Good
        };
        found.add(
            "Disk",
            grade,
            format!("{} MB are free", free >> 20),
            "Free some space, or set retention periods.",
        );
    }
    match conn.as_mut() {
        Some(conn) => master_key::check(&mut found, settings, conn).await,
        None => found.add(
            "Master key",
            Grade::Warning,
            "Not checked",
            "It is checked against the database, so mend that first.",
        ),
    }
    match &settings.models {
        None => found.add(
            "Models",
            Grade::Warning,
            "None were found, so no picture is analysed",
            "Run `countersign setup`.",
        ),
        Some(folder) => found.judge(
            "Models",
            Models::open(folder)
                .and_then(|models| models.load_all())
                .map(|()| format!("They load, from {}", folder.display()))
                .map_err(|error| error.to_string()),
            "Run `countersign setup` again.",
        ),
    }
    providers::check(&mut found, settings, conn.as_mut()).await;
    found.0
}

/// Whether it holds an installation that the other checks can read.
async fn check_database(found: &mut Findings, conn: &mut PgConnection) -> bool {
    let (grade, words, remedy) = match schema::version(conn).await {
        Ok(None) => (
            Grade::Warning,
            "It answers, and is empty".into(),
            "`countersign serve` sets it up.",
        ),
        Ok(Some(version)) if version < schema::newest() => (
            Grade::Warning,
            format!("Its schema is {version}"),
            "Take a backup. The next start then migrates it.",
        ),
        Ok(Some(version)) if version > schema::newest() => (
            Grade::Failure,
            format!("Its schema, {version}, is newer than this binary's"),
            "Run the newer release.",
        ),
        Ok(Some(version)) => (
            Grade::Good,
            format!("It answers, with schema {version}"),
            "",
        ),
        Err(error) => (
            Grade::Failure,
            error.cause(),
            "Give the database's user all rights on its tables.",
        ),
    };
    found.add("Database", grade, words, remedy);
    grade == Grade::Good
}

async fn check_storage(
    settings: &Settings,
    conn: Option<&mut PgConnection>,
) -> Result<String, String> {
    let (media, probe) = (
        open_store(settings).map_err(|error| error.cause())?,
        Path::from(format!("doctor-{}", crypto::random_token())),
    );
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
