//! The first pass: reads the whole file, and imports nobody.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use tokio::sync::mpsc;

use super::stored::{BadRow, Import, SoundRow, imported_before};
use super::{
    CustomerImportStatus, ImportCounts, ImportOptions, ImportedPerson, columns, manage, person,
};
use crate::kernel::caller::Unattended;
use crate::kernel::ids::ImportId;
use crate::kernel::tabular::{DateOrder, DateSurvey, Fault, Source};
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::{Actor, Error, Platform, Result};

/// The rows of one transaction. Each may hold a lock until the commit.
const PART_ROWS: usize = 100;
const PREVIEW_ROWS: usize = 5;
/// After this long without progress, the command that was checking a file is taken to have stopped.
pub(super) const ABANDONED: Duration = Duration::from_mins(5);

/// Checks an upload. The file of a command is not stored, so the job only waits, and discards the import if the command stops.
#[derive(Serialize, Deserialize)]
pub(crate) struct CheckImport {
    pub(super) id: ImportId,
}

impl Job for CheckImport {
    const NAME: &'static str = "check_customer_import";

    fn place(&self) -> Place {
        Place::of(JobClass::Batches)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let mut conn = platform.db.acquire().await?;
        let import = Import::find(&mut conn, platform, self.scope(), self.id).await?;
        if import.status != CustomerImportStatus::Checking {
            return Ok(());
        }
        let file = import.file(&mut conn).await?;
        if file.is_none() && platform.now() < import.updated_at + ABANDONED {
            return jobs::enqueue_after(&mut conn, self, ABANDONED).await;
        }
        drop(conn);
        match file {
            Some(file) => check(platform, import, Source::InMemory(file.into()), |_| ()).await,
            None => manage::discard(platform, self.scope(), self.id, Actor::System).await,
        }
    }
}

#[derive(Default)]
struct Batch {
    sound: Vec<SoundRow>,
    bad: Vec<BadRow>,
}

/// Leaves the import ready. If it has stopped being checked meanwhile, it is left as it is.
pub(super) async fn check(
    platform: &Platform,
    mut import: Import,
    source: Source,
    mut progress: impl FnMut(&ImportCounts),
) -> Result<()> {
    (import.details.counts, import.details.preview) = Default::default();
    import.details.obstacle = columns::obstacle(&import.details.options).map(Into::into);
    if !store(platform, &mut import, None).await? {
        return Ok(());
    }
    if import.details.obstacle.is_none() {
        let (sender, mut batches) = mpsc::channel(1);
        let (own_platform, options) = (platform.clone(), import.details.options.clone());
        let parsing =
            tokio::task::spawn_blocking(move || parse(&own_platform, options, &source, &sender));
        while let Some(batch) = batches.recv().await {
            if !store(platform, &mut import, Some(batch)).await? {
                return Ok(());
            }
            progress(&import.details.counts);
        }
        match parsing.await.map_err(Error::internal)? {
            Ok(order) if import.details.counts.rows > 0 => {
                import.details.options.date_order = order
            }
            Ok(_) => import.details.obstacle = Some("The file has a header and no rows.".into()),
            Err(cause) => import.details.obstacle = Some(cause),
        }
    }
    import.status = CustomerImportStatus::Ready;
    store(platform, &mut import, Some(Batch::default()))
        .await
        .map(drop)
}

/// Adds a batch, or without one clears what an earlier check stored. False if the import is no longer being checked.
async fn store(platform: &Platform, import: &mut Import, batch: Option<Batch>) -> Result<bool> {
    let mut tx = platform.db.begin().await?;
    if Import::lock(&mut tx, platform, import.scope(), import.id)
        .await?
        .status
        != CustomerImportStatus::Checking
    {
        return Ok(false);
    }
    match batch {
        None => import.clear_rows(&mut tx).await?,
        Some(batch) => add(&mut tx, platform, import, batch).await?,
    }
    import.save(&mut tx, platform).await?;
    tx.commit().await?;
    Ok(true)
}

async fn add(
    conn: &mut PgConnection,
    platform: &Platform,
    import: &mut Import,
    Batch { mut sound, bad }: Batch,
) -> Result<()> {
    let digest = |row: &SoundRow| row.person.digest(platform, import.tenant);
    let known = imported_before(conn, &Vec::from_iter(sound.iter().map(digest))).await?;
    let room = PREVIEW_ROWS - import.details.preview.len();
    let first = sound.iter().take(room).map(|row| row.person.clone());
    import.details.preview.extend(first);
    let read = sound.len();
    sound.retain(|row| known.is_empty() || !known.contains(&digest(row)));

    let counts = &mut import.details.counts;
    counts.rows += (read + bad.len()) as i64;
    counts.bad += bad.len() as i64;
    counts.waiting += sound.len() as i64;
    counts.unchanged += (read - sound.len()) as i64;
    counts.verified += sound
        .iter()
        .filter(|row| row.person.verification.is_some())
        .count() as i64;
    import.add_part(conn, &sound).await?;
    import.add_bad_rows(conn, &bad).await
}

/// Gives the order in which it read the dates, or a fault of the whole file.
fn parse(
    platform: &Platform,
    mut options: ImportOptions,
    source: &Source,
    sender: &mpsc::Sender<Batch>,
) -> Result<Option<DateOrder>, String> {
    let open = || columns::open(source, &options.columns).map_err(|error| error.to_string());
    let mut rows = open()?.peekable();
    if options.date_order.is_none() {
        let mut survey = DateSurvey::default();
        for row in open()?.flatten() {
            person::DATES
                .iter()
                .filter_map(|field| row.get(field.column()))
                .for_each(|date| survey.see(date));
        }
        options.date_order = survey.order();
    }
    while rows.peek().is_some() {
        let mut batch = Batch::default();
        for row in rows.by_ref().take(PART_ROWS) {
            match row {
                Err(Fault { line: None, cause }) => return Err(cause),
                Err(Fault {
                    line: Some(line),
                    cause,
                }) => batch.bad.push(BadRow {
                    line,
                    cells: Vec::new(),
                    cause,
                }),
                Ok(row) => {
                    let (line, cells) = (row.line(), row.cells().to_vec());
                    match ImportedPerson::read(platform, &options, &row) {
                        Ok(person) => batch.sound.push(SoundRow {
                            line,
                            cells,
                            person,
                        }),
                        Err(cause) => batch.bad.push(BadRow { line, cells, cause }),
                    }
                }
            }
        }
        if sender.blocking_send(batch).is_err() {
            break;
        }
    }
    Ok(options.date_order)
}
