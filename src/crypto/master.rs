//! Finds the master key, which never enters the database.

use std::{fs, io::Write, os::unix::fs::OpenOptionsExt, path::Path};

use base64::{Engine, engine::general_purpose::STANDARD};

use crate::{Error, Result, Settings};

/// Reads the key from the settings or its file. Only a database without data gets a new one.
pub fn load(settings: &Settings, may_create: bool) -> Result<[u8; 32]> {
    let path = settings.data_dir.join("master.key");
    let text = match &settings.master_key {
        Some(text) => text.clone(),
        None => read_or_create(&path, may_create).map_err(|error| {
            Error::internal(format!(
                "cannot read the master key at {}: {error}",
                path.display()
            ))
        })?,
    };
    STANDARD
        .decode(text.trim())
        .ok()
        .and_then(|bytes| bytes.try_into().ok())
        .ok_or_else(|| Error::internal("the master key must be 32 bytes in base64"))
}

fn read_or_create(path: &Path, may_create: bool) -> std::io::Result<String> {
    if may_create && !path.exists() {
        // Renamed into place, so that a crash cannot leave half a key.
        let draft = path.with_extension("draft");
        let mut file = fs::File::options()
            .write(true)
            .create(true)
            .truncate(true)
            .mode(0o600)
            .open(&draft)?;
        writeln!(file, "{}", STANDARD.encode(rand::random::<[u8; 32]>()))?;
        file.sync_all()?;
        fs::rename(draft, path)?;
        if let Some(directory) = path.parent() {
            fs::File::open(directory)?.sync_all()?;
        }
    }
    fs::read_to_string(path)
}
