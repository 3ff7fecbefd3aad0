//! Reads a file into a new edition, a batch at a time. Nobody consults an edition until it is put
//! in force, which is what makes an import all or nothing.

use std::collections::BTreeSet;

use tokio::sync::mpsc;

use super::{
    Edition, ImportStatus, ImportView, Register, RowFault,
    editions::{self, Import},
};
use crate::kernel::tabular::{DateOrder, DateSurvey, Fault, Source};
use crate::{Actor, Error, Platform, Result};

pub(super) const CONTENT: &str = "register_rows.content";
const BATCH: usize = 5000;
const PREVIEW_ROWS: usize = 5;
const MOST_FAULTS: usize = 100;

/// For the command line. `progress` is called with the number of rows so far.
pub async fn import_as_operator(
    platform: &Platform,
    edition: Edition,
    source: Source,
    is_a_trial: bool,
    progress: impl FnMut(i64),
) -> Result<ImportView> {
    let mut tx = platform.db.begin().await?;
    let mut import = Import::begin(&mut tx, platform, Actor::System, &edition).await?;
    tx.commit().await?;
    read(platform, &mut import, source, edition.date_order, progress).await?;
    let seen = import.view.clone();
    match (seen.status, is_a_trial) {
        (ImportStatus::Ready, false) => {
            editions::change_status(platform, Actor::System, seen.id, ImportStatus::InForce).await
        }
        (ImportStatus::Ready, true) => {
            editions::change_status(platform, Actor::System, seen.id, ImportStatus::Discarded)
                .await
                .map(|_| seen)
        }
        _ => Ok(seen),
    }
}

#[derive(Default)]
struct Batch {
    holders: Vec<Vec<u8>>,
    unique_keys: Vec<Vec<u8>>,
    lines: Vec<i64>,
    contents: Vec<Vec<u8>>,
    countries: BTreeSet<String>,
    rows: i64,
    preview: Vec<Vec<String>>,
    faults: Vec<Fault>,
}

/// Leaves the import ready, or refused with its faults.
pub(super) async fn read(
    platform: &Platform,
    import: &mut Import,
    source: Source,
    order: Option<DateOrder>,
    mut progress: impl FnMut(i64),
) -> Result<()> {
    let (id, register) = (import.view.id, import.view.register);
    // A job that runs again starts afresh.
    sqlx::query!("delete from register_rows where import_id = $1", id.uuid())
        .execute(&platform.db)
        .await?;
    import.view.rows = 0;
    import.view.details.preview = vec![register.headings().map(Into::into).into()];

    let (sender, mut batches) = mpsc::channel(1);
    let (own_platform, own_import) = (platform.clone(), import.clone());
    let parsing = tokio::task::spawn_blocking(move || {
        parse(&own_platform, &own_import, &source, order, &sender)
    });
    while let Some(mut batch) = batches.recv().await {
        let details = &mut import.view.details;
        let room = 1 + PREVIEW_ROWS - details.preview.len();
        details.preview.extend(batch.preview.drain(..).take(room));
        batch
            .faults
            .drain(..)
            .for_each(|fault| add_fault(import, fault));
        sqlx::query!(
            "with noted as (update register_imports set countries = array(select distinct unnest(countries || $6::text[])) where id = $1)
             insert into register_rows (import_id, holder, identity, line, content)
             select $1, * from unnest($2::bytea[], $3::bytea[], $4::bigint[], $5::bytea[])",
            id.uuid(),
            &batch.holders,
            &batch.unique_keys,
            &batch.lines,
            &batch.contents,
&Vec::from_iter(batch.countries)
        )
        .execute(&platform.db)
        .await?;
        import.view.rows += batch.rows;
        if !import.save_progress(platform).await? {
            return Ok(());
        }
        progress(import.view.rows);
    }
    if let Err(fault) = parsing.await.map_err(Error::internal)?? {
        add_fault(import, fault);
    } else if import.view.rows == 0 {
        add_fault(import, Fault::of_file("The file has a header and no rows."));
    }
    add_faults_for_repeats(platform, import).await?;
    import.finish(platform).await
}

fn add_fault(import: &mut Import, Fault { line, cause }: Fault) {
    let details = &mut import.view.details;
    details.fault_count += 1;
    if details.faults.len() < MOST_FAULTS {
        details.faults.push(RowFault { line, cause });
    }
}

/// The inner error is a fault of the whole file.
fn parse(
    platform: &Platform,
    import: &Import,
    source: &Source,
    order: Option<DateOrder>,
    sender: &mpsc::Sender<Batch>,
) -> Result<Result<(), Fault>> {
    let register = import.view.register;
    let order = order.or_else(|| survey(register, source));
    let mut rows = match source.table(&register.layout()) {
        Ok(table) => table.peekable(),
        Err(fault) => return Ok(Err(fault)),
    };
    while rows.peek().is_some() {
        let mut batch = Batch::default();
        for row in rows.by_ref().take(BATCH) {
            batch.rows += 1;
            let read = row.and_then(|row| {
                let record = register.read(&row, order, &platform.settings.country);
                Ok((row.line(), record.map_err(|cause| row.fault(cause))?))
            });
            match read {
                Err(fault) => batch.faults.push(fault),
                Ok((line, record)) => {
                    let holder = import.digest(platform, &record.holder);
                    let content = import.key.seal_bytes(CONTENT, holder, &record.json)?;
                    let unique_key = match register {
                        Register::Trn | Register::Companies => holder,
                        Register::Tickets => import.digest(platform, &record.unique_key),
                    };
                    batch.contents.push(content);
                    batch.countries.extend(record.country);
                    batch.holders.push(holder.into());
                    batch.unique_keys.push(unique_key.into());
                    batch.lines.push(line as i64);
                    if batch.preview.len() < PREVIEW_ROWS {
                        batch.preview.push(record.shown);
                    }
                }
            }
        }
        if sender.blocking_send(batch).is_err() {
            break;
        }
    }
    Ok(Ok(()))
}

/// The first unambiguous date decides whether days or months come first. One that contradicts it is a fault.
fn survey(register: Register, source: &Source) -> Option<DateOrder> {
    let mut survey = DateSurvey::default();
    let table = source.table(&register.layout()).ok()?;
    table.flatten().find_map(|row| {
        let dates = register.date_columns().iter();
        for date in dates.filter_map(|&column| row.get(column)) {
            survey.see(date);
        }
        survey.order()
    })
}

async fn add_faults_for_repeats(platform: &Platform, import: &mut Import) -> Result<()> {
    let repeats = sqlx::query!(
        r#"select min(line) as "first!", max(line) as "last!", count(*) over () as "total!" from register_rows
           where import_id = $1 group by identity having count(*) > 1 order by 2 limit $2"#,
        import.view.id.uuid(),
        MOST_FAULTS as i64
    )
    .fetch_all(&platform.db)
    .await?;
    let what = match import.view.register {
        Register::Trn => "TRN",
        Register::Tickets => "ticket number",
        Register::Companies => "registration number",
    };
    for repeat in &repeats {
        let cause = format!("Line {} has the same {what}.", repeat.first);
        add_fault(import, Fault::at(repeat.last as u64, cause));
    }
    let details = &mut import.view.details;
    details.fault_count +=
        repeats.first().map_or(0, |repeat| repeat.total as u64) - repeats.len() as u64;
    details.faults.sort_by_key(|fault| fault.line);
    Ok(())
}
