//! `countersign lists`: imports the operator's watchlists from files, and switches publishers' lists on and off.

use std::{
    fs::{self, File},
    io::Read,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use clap::{Args, Subcommand, builder::BoolishValueParser};
use countersign::people::screening::ListCategory;
use countersign::people::screening::lists::{
    self, Imported, ListFile, OpenListFile, Publisher, Upload,
};

use super::{csv_file::DateOptions, one_of, output, storage::Storage, watchlists::DownloadOptions};

const ENDINGS: [&str; 6] = [".csv", ".tsv", ".xml", ".ftm.json", ".jsonl", ".gz"];

#[derive(Subcommand)]
pub enum Command {
    /// Load the files of OFAC, the US screening list, the UN, the EU, the UK or OpenSanctions, or a CSV list of your own
    Import(Options),
    /// Switch a publisher's list on: download it now, and have the server keep it fresh
    Add {
        #[command(flatten)]
        list: PublisherOptions,
        #[command(flatten)]
        download: DownloadOptions,
    },
    /// Switch a publisher's list off, and delete it
    Remove(PublisherOptions),
    /// Show the lists in force, a JSON line each
    Show(Storage),
}

#[derive(Args)]
pub struct PublisherOptions {
    #[arg(value_name = "NAME", value_parser = one_of(Publisher::ALL, Publisher::as_str))]
    publisher: Publisher,

    #[command(flatten)]
    storage: Storage,
}

#[derive(Args)]
pub struct Options {
    /// Files, or folders of .csv, .tsv, .xml, .ftm.json and .gz files; the format is found from the content
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// The name of a list of your own, or of one from OpenSanctions [default: its file's name]
    #[arg(long, env = "COUNTERSIGN_NAME", value_name = "NAME")]
    name: Option<String>,

    /// Only sanctions can deny or block [default: as before; for a new list, as its file shows, or else sanctions]
    #[arg(long, env = "COUNTERSIGN_CATEGORY", value_parser = one_of(ListCategory::ALL, ListCategory::as_str))]
    category: Option<ListCategory>,

    /// Accept a list that is so much shorter that it looks cut off
    #[arg(long, env = "COUNTERSIGN_ALLOW_SHRINK", value_parser = BoolishValueParser::new())]
    allow_shrink: bool,

    #[command(flatten)]
    dates: DateOptions,

    #[command(flatten)]
    storage: Storage,
}

pub async fn run(command: Command) -> Result<()> {
    match command {
        Command::Import(options) => import(options).await,
        Command::Add { list, download } => add(list, &download).await,
        Command::Remove(PublisherOptions { publisher, storage }) => {
            storage.require_installation()?;
            let removing = storage.with_platform(async |platform| {
                lists::remove_as_operator(platform, publisher).await
            });
            let said = if removing.await? {
                "is switched off and deleted"
            } else {
                "was not switched on, so nothing changed"
            };
            output::print_message(format_args!("{} {said}", publisher.label()));
            Ok(())
        }
        Command::Show(storage) => {
            storage.require_installation()?;
            output::print_lines(&storage.with_platform(lists::list_as_operator).await?.lists)
        }
    }
}

async fn add(
    PublisherOptions { publisher, storage }: PublisherOptions,
    download: &DownloadOptions,
) -> Result<()> {
    let schedule = download.to_schedule()?;
    if let Some(terms) = publisher.terms() {
        output::print_message(terms);
    }
    let adding = storage.with_adjusted_platform(
        |settings| settings.watchlists = schedule,
        async |platform| lists::add_as_operator(platform, publisher).await,
    );
    let imported = adding.await?.map_err(|error| {
        let name = publisher.label();
        anyhow::anyhow!(
            "{} “{name}” stays switched on, and a running server tries again every hour.",
            error.cause()
        )
    })?;
    report(&imported)
}

async fn import(options: Options) -> Result<()> {
    let mut upload = Upload {
        files: Vec::new(),
        name: options.name,
        date_order: options.dates.date_order,
        allow_shrink: options.allow_shrink,
        category: options.category,
    };
    let mut on_disk = Vec::new();
    for path in &options.files {
        for path in files_at(path)? {
            let name = path.display().to_string();
            let unreadable = || format!("cannot read {name}");
            let mut file = File::open(&path).with_context(unreadable)?;
            if path.is_file() {
                on_disk.push(OpenListFile { name, file });
            } else {
                // A pipe can be read only once.
                let mut bytes = Vec::new();
                file.read_to_end(&mut bytes).with_context(unreadable)?;
                upload.files.push(ListFile { name, bytes });
            }
        }
    }
    let importing = options
        .storage
        .with_platform(async |platform| lists::import_from_disk(platform, upload, on_disk).await);
    report(&importing.await?)
}

/// The lines on standard output have the same, and sample entries.
fn report(imported: &[Imported]) -> Result<()> {
    for Imported {
        name,
        category,
        contents,
        ..
    } in imported
    {
        output::print_message(format_args!("{name} ({category}): {contents}"));
        if !contents.unused_columns.is_empty() {
            output::print_message(format_args!(
                "{name}: columns not used: {}",
                contents.unused_columns.join(", ")
            ));
        }
        for left_out in &contents.left_out {
            output::print_message(format_args!("{name}: left out {left_out}"));
        }
    }
    output::print_lines(imported)
}

/// The file itself, or the lists in a folder. Skipped files are reported, as they are not loaded.
fn files_at(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let unreadable = || format!("cannot read the folder {}", path.display());
    let mut files = Vec::new();
    for entry in fs::read_dir(path).with_context(unreadable)? {
        let entry = entry.with_context(unreadable)?;
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        }
        let path = entry.path();
        let name = entry.file_name().to_string_lossy().to_lowercase();
        if path.is_file() && ENDINGS.iter().any(|ending| name.ends_with(ending)) {
            files.push(path);
        } else {
            output::print_message(format_args!(
                "skipped {}; name it to import it",
                path.display()
            ));
        }
    }
    ensure!(
        !files.is_empty(),
        "{} holds no .csv, .tsv, .xml, .ftm.json or .gz file",
        path.display()
    );
    files.sort();
    Ok(files)
}
