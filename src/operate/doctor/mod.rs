//! `countersign doctor`: checks an installation without changing it, and says how to fix what is wrong.
//!
//! Start with [`examine`], which runs the checks in order.

mod database;
mod master_key;
mod providers;
mod sign_on;

pub(super) use database::remedy_for as database_remedy;

use std::{fmt, time::Duration};

use object_store::ObjectStoreExt;
use sqlx::{Connection, PgConnection, postgres::PgConnectOptions};

use crate::platform::disk;
use crate::platform::media::{
    Size,
    store::{self, open_store},
    try_store,
};
use crate::vision::Models;
use crate::{Platform, Settings};

const TIMEOUT: Duration = Duration::from_secs(10);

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

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = self.words.trim_end_matches('.');
        f.write_str(format!("{}: {words}. {}", self.subject, self.remedy).trim_end())
    }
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
        Ok(mut conn) => (database::check_schema(&mut conn).await, Some(conn)),
        Err(cause) => {
            let remedy = database::remedy_for(&cause);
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
    check_connections(&mut found, settings, conn.as_mut()).await;
    if !settings.providers.sends_email() {
        let words = "Not set up, so links and codes reach nobody";
        let remedy = "Set --smtp-url or --resend-key, with --from-address.";
        found.add("Email", warning(words, remedy));
    }
    if !settings.public_url.starts_with("https://") {
        let words = "It is not HTTPS, so phones keep their cameras shut";
        let remedy = "Put a TLS proxy in front, and set --public-url.";
        found.add("Public URL", warning(words, remedy));
    }
    found.0
}

/// Logs what is wrong with the connections of a server that has just started. It serves all the same, since an
/// outage of a provider must not keep it down.
pub async fn warn_of_connections(platform: Platform) {
    // Not one of the pool's, since it waits for the providers.
    let options = platform.db.connect_options();
    let mut conn = PgConnection::connect_with(&options).await.ok();
    let mut found = Findings::default();
    check_connections(&mut found, &platform.settings, conn.as_mut()).await;
    for finding in found
        .0
        .iter()
        .filter(|finding| finding.grade != Grade::Good)
    {
        tracing::warn!("{finding}");
    }
    if let Some(conn) = conn {
        let _ = conn.close().await;
    }
}

async fn check_connections(
    found: &mut Findings,
    settings: &Settings,
    mut conn: Option<&mut PgConnection>,
) {
    if let Some(replica) = &settings.replica {
        found.add(
            "Read replica",
            database::check_replica(replica, conn.as_deref_mut()).await,
        );
    }
    providers::check(found, settings, conn).await;
}

fn check_disk(free: u64) -> Verdict {
    let words = format!("{} MB are free", free >> 20);
    match disk::is_low(free) {
        true => warning(words, "Free some space, or set retention periods."),
        false => good(words),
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
    try_store(&*media)
        .await
        .map_err(|error| error.to_string())?;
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
