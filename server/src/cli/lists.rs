//! `countersign lists import`: loads the operator's watchlists from files.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use clap::{Args, Subcommand, builder::BoolishValueParser};
use countersign::people::screening::lists::{self, ListFile, Upload};

use super::{csv_file::DateOptions, output, storage::Storage};

const EXTENSIONS: [&str; 3] = ["csv", "tsv", "xml"];

#[derive(Subcommand)]
pub enum Command {
    /// Load OFAC's CSV files, the UN's XML or a CSV list of your own; each replaces its last edition
    Import(Options),
}

#[derive(Args)]
pub struct Options {
    /// Files, or folders of .csv, .tsv and .xml files; the format is found from the content
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// The name of a list of your own [default: its file's name]
    #[arg(long, env = "COUNTERSIGN_NAME", value_name = "NAME")]
    name: Option<String>,

    /// Accept a list that is so much shorter that it looks cut off
    #[arg(long, env = "COUNTERSIGN_ALLOW_SHRINK", value_parser = BoolishValueParser::new())]
    allow_shrink: bool,

    #[command(flatten)]
    dates: DateOptions,

    #[command(flatten)]
    storage: Storage,
}

pub async fn import(options: Options) -> Result<()> {
    let mut files = Vec::new();
    for path in &options.files {
        for path in files_at(path)? {
            let name = path.display().to_string();
            let bytes = fs::read(&path).with_context(|| format!("cannot read {name}"))?;
            files.push(ListFile { name, bytes });
        }
    }
    let upload = Upload {
        files,
        name: options.name,
        date_order: options.dates.date_order,
        allow_shrink: options.allow_shrink,
    };
    let imported = options
        .storage
        .with_platform(async |platform| lists::import_as_operator(platform, upload).await)
        .await?;
    output::print_lines(&imported)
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
        let extension = path.extension().unwrap_or_default();
        if path.is_file()
            && EXTENSIONS
                .iter()
                .any(|known| extension.eq_ignore_ascii_case(known))
        {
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
        "{} holds no .csv, .tsv or .xml file",
        path.display()
    );
    files.sort();
    Ok(files)
}
