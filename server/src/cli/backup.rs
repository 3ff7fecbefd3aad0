//! `countersign backup` and `countersign restore`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use clap::Args;
use countersign::operate::backup;
use countersign::platform::crypto::KEY_FILE;

use super::{data_dir, storage::Storage, with_cause};

#[derive(Args)]
pub struct Options {
    /// The backup's file
    file: PathBuf,

    #[command(flatten)]
    storage: Storage,
}

pub async fn take(Options { file, storage }: Options) -> Result<()> {
    storage.require_installation()?;
    let manifest = storage
        .with_database(async |settings, database| {
            backup::take_backup(&settings, &database, &file).await
        })
        .await?;
    println!(
        "Wrote {}: the database and {} pictures, as of {}.",
        file.display(),
        manifest.pictures,
        manifest.taken_at.format("%F %T UTC")
    );
    println!(
        "The master key is not in it, and without that key it cannot be read. Keep a copy of the key, in another place than the backups."
    );
    Ok(())
}

pub async fn restore(Options { file, storage }: Options) -> Result<()> {
    let dir = storage.data_dir(false);
    require_empty(dir)?;
    let (manifest, has_key) =
        backup::check_backup(&storage.settings(dir.into(), String::new(), false)?, &file)
            .map_err(with_cause)?;
    let _reserved = data_dir::reserve(dir)?;
    // A server may have started and stopped here while the backup was being read.
    require_empty(dir)?;
    let outcome = storage
        .with_database_under_lock(async |settings, database| {
            backup::restore_backup(&settings, &database, &file).await
        })
        .await;
    if let Err(failure) = &outcome {
        // All of it is ours, since the directory was empty and has been reserved since.
        for path in others_than_the_key(dir)? {
            fs::remove_dir_all(&path)
                .or_else(|_| fs::remove_file(&path))
                .with_context(|| format!("{failure:#}; then cannot remove {}", path.display()))?;
        }
    }
    outcome?;
    println!(
        "Restored the database and {} pictures, as of {}.",
        manifest.pictures,
        manifest.taken_at.format("%F %T UTC")
    );
    if !has_key {
        println!(
            "Before you serve, put the master key of that time in {}, or in COUNTERSIGN_MASTER_KEY.",
            dir.join(KEY_FILE).display()
        );
    }
    println!("People who were erased after that time are back. Erase them again.");
    Ok(())
}

fn require_empty(dir: &Path) -> Result<()> {
    if let Some(found) = others_than_the_key(dir)?.first() {
        bail!(
            "{} is not empty: it has {}. Nothing was changed. Name an empty directory with --data",
            dir.display(),
            found.display()
        );
    }
    Ok(())
}

fn others_than_the_key(dir: &Path) -> Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(dir) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries
            .and_then(Iterator::collect::<std::io::Result<Vec<_>>>)
            .with_context(|| format!("cannot read {}", dir.display()))?,
    };
    // A file system of its own has a lost+found.
    Ok(entries
        .iter()
        .filter(|entry| entry.file_name() != KEY_FILE && entry.file_name() != "lost+found")
        .map(fs::DirEntry::path)
        .collect())
}
