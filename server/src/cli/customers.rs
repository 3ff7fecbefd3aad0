//! `countersign customers`: imports customers from a file.

use std::{
    fs::File,
    io::{self, BufWriter, Write},
    path::PathBuf,
    time::Instant,
};

use anyhow::{Context, Result, bail};
use clap::{Args, Subcommand, builder::BoolishValueParser};
use countersign::console::exports;
use countersign::kernel::tabular::{Fault, quoted};
use countersign::people::imports::{
    self, CustomerImport, CustomerImportStatus, FileImport, IMPORT_TEMPLATE, ImportCounts,
    ImportField, ImportOptions,
};
use countersign::{Error, Platform};
use serde_json::json;

use super::{
    csv_file::{CsvFile, DateOptions},
    output::{self, PROGRESS_EVERY},
    people::PeopleOptions,
    storage::Storage,
};

#[derive(Subcommand)]
pub enum Command {
    /// Import a CSV or .xlsx file of customers, with what another vendor verified; bad rows are left out
    Import(Box<Options>),
    /// Print a CSV template
    Template,
}

#[derive(Args)]
pub struct Options {
    /// The file, or - for standard input
    file: PathBuf,

    /// The name or id of the merchant whose records they become [default: they are the operator's own customers]
    #[arg(long, env = "COUNTERSIGN_MERCHANT", value_name = "MERCHANT")]
    merchant: Option<String>,

    /// Read a field from the column with this heading, as in lastName=Apellido; with no heading, leave it unread. May be repeated
    #[arg(long, env = "COUNTERSIGN_COLUMN", value_name = "FIELD=HEADING", value_parser = column)]
    column: Vec<(ImportField, String)>,

    /// The vendor of each row that has a date of verification and names no vendor
    #[arg(long, env = "COUNTERSIGN_VERIFIED_BY", value_name = "NAME")]
    verified_by: Option<String>,

    /// After how many months a verification lapses, unless its document expires first
    #[arg(long, env = "COUNTERSIGN_REVERIFY_MONTHS", value_name = "MONTHS")]
    reverify_months: Option<i32>,

    /// Write the bad rows to this CSV file, to mend and import again
    #[arg(long, env = "COUNTERSIGN_BAD_ROWS", value_name = "FILE")]
    bad_rows: Option<PathBuf>,

    /// Check the file and show its first rows, without importing anyone
    #[arg(long, env = "COUNTERSIGN_DRY_RUN", value_parser = BoolishValueParser::new())]
    dry_run: bool,

    #[command(flatten)]
    dates: DateOptions,

    #[command(flatten)]
    people: PeopleOptions,

    #[command(flatten)]
    storage: Storage,
}

fn column(text: &str) -> Result<(ImportField, String), String> {
    let (field, heading) = text
        .split_once('=')
        .ok_or("expected a field, an equals sign and a heading")?;
    Ok((
        ImportField::parse("field", field.trim()).map_err(|error| error.to_string())?,
        heading.into(),
    ))
}

pub async fn run(command: Command) -> Result<()> {
    match command {
        Command::Import(options) => import(*options).await,
        Command::Template => Ok(io::stdout().write_all(IMPORT_TEMPLATE.as_bytes())?),
    }
}

async fn import(options: Options) -> Result<()> {
    let CsvFile { name, source } = CsvFile::open(&options.file)?;
    if options.bad_rows.as_ref().is_some_and(|path| {
        path.exists() && path.canonicalize().ok() == options.file.canonicalize().ok()
    }) {
        bail!("--bad-rows would overwrite {name}; name another file");
    }
    let created = |path: &PathBuf| {
        File::create(path).with_context(|| format!("cannot write {}", path.display()))
    };
    let bad_rows = options
        .bad_rows
        .as_ref()
        .map(created)
        .transpose()?
        .map(BufWriter::new);
    let file = FileImport {
        merchant: options.merchant,
        file_name: options
            .file
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into(),
        source,
        options: ImportOptions {
            columns: options.column.into_iter().collect(),
            date_order: options.dates.date_order,
            verified_by: options.verified_by,
            reverify_months: options.reverify_months,
        },
        is_a_trial: options.dry_run,
    };
    let mut told = Instant::now();
    let progress = |status, counts: &ImportCounts| {
        if told.elapsed() >= PROGRESS_EVERY {
            output::print_message(match status {
                CustomerImportStatus::Checking => format!("{} rows of {name} checked", counts.rows),
                _ => format!(
                    "{} of {} rows done",
                    counts.rows - counts.waiting,
                    counts.rows
                ),
            });
            told = Instant::now();
        }
    };
    let importing = async |platform: &Platform| {
        let at_end = async |scope, import: &CustomerImport| {
            let Some(mut out) = bad_rows else {
                return Ok(());
            };
            let unwritable =
                |error| Error::conflict(format!("The bad rows cannot be written: {error}."));
            exports::write_bad_rows(platform, scope, import.id, |part| {
                out.write_all(part).map_err(unwritable)
            })
            .await?;
            out.flush().map_err(unwritable)
        };
        imports::import_file(platform, file, progress, at_end).await
    };
    let adjust = options.people.adjustment()?;
    report(
        &name,
        options
            .storage
            .with_adjusted_platform(adjust, importing)
            .await?,
    )
}

fn report(
    name: &str,
    CustomerImport {
        details, faults, ..
    }: CustomerImport,
) -> Result<()> {
    details
        .warning()
        .into_iter()
        .for_each(output::print_message);
    let mut columns = details.options.columns;
    columns.retain(|_, heading| !heading.is_empty());
    let unread = Vec::from_iter(
        details
            .headings
            .iter()
            .filter(|heading| !columns.values().any(|read| read == *heading))
            .map(|heading| quoted(heading)),
    );
    if !unread.is_empty() {
        let fields = Vec::from_iter(ImportField::ALL.iter().map(|field| field.as_str())).join(", ");
        output::print_message(format_args!(
            "{name}: columns that are not read: {}. To read one, give --column FIELD=HEADING. The fields are {fields}",
            unread.join(", ")
        ));
    }
    if let Some(obstacle) = details.obstacle {
        bail!("nobody was imported from {name}. {obstacle}");
    }
    let (listed, bad) = (faults.len(), details.counts.bad);
    for fault in faults {
        output::print_message(
            Fault {
                line: fault.line,
                cause: fault.cause,
            }
            .in_file(name),
        );
    }
    output::print_lines(&[
        json!({ "counts": details.counts, "columns": columns, "preview": details.preview }),
    ])?;
    if bad > 0 {
        bail!(
            "bad rows in {name}, which are left out: {bad}, of which {listed} are listed above. --bad-rows FILE saves them all"
        );
    }
    Ok(())
}
