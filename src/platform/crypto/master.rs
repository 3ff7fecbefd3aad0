//! Finds the master keys, which never enter the database. There are two while one replaces the other.

use std::{
    fs,
    io::{self, Write},
    os::unix::fs::{MetadataExt, fchown},
    path::{Path, PathBuf},
};

use base64::{Engine, engine::general_purpose::STANDARD};

use super::person::Cipher;
use crate::platform::disk;
use crate::{Error, Result, Settings};

pub const KEY_FILE: &str = "master.key";

/// Keys in base64, the newest last, between commas or on lines of their own.
#[derive(Clone)]
pub(crate) enum Source {
    Given(String),
    File(PathBuf),
}

/// 32 random bytes in base64.
pub fn generate_key() -> String {
    STANDARD.encode(rand::random::<[u8; 32]>())
}

impl Source {
    pub fn of(settings: &Settings) -> Self {
        let given = settings.master_key.as_deref();
        match given.filter(|text| !text.trim().is_empty()) {
            Some(text) => Self::Given(text.into()),
            None => Self::File(settings.data_dir.join(KEY_FILE)),
        }
    }

    /// Only for a database that has no data yet.
    pub fn create_if_missing(&self) -> Result<()> {
        match self {
            Self::File(path) if !path.exists() => write(path, &[Cipher(rand::random())]),
            _ => Ok(()),
        }
    }

    /// Never empty.
    pub fn read(&self) -> Result<Vec<Cipher>> {
        let text = match self {
            Self::Given(text) => text.clone(),
            Self::File(path) => fs::read_to_string(path).map_err(|error| {
                Error::Internal(format!(
                    "cannot read the master key at {}: {error}. The data are sealed under it, so no new key is made: put the file back, or set COUNTERSIGN_MASTER_KEY",
                    path.display()
                ))
            })?,
        };
        let key = |part: &str| Some(Cipher(STANDARD.decode(part).ok()?.try_into().ok()?));
        let keys: Option<Vec<_>> = text
            .split(|c: char| c == ',' || c.is_whitespace())
            .filter(|part| !part.is_empty())
            .map(key)
            .collect();
        keys.filter(|keys| !keys.is_empty()).ok_or_else(|| {
            Error::Internal(format!(
                "the master key must be 32 bytes in base64, and {self} is not"
            ))
        })
    }
}

impl std::fmt::Display for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Given(_) => f.write_str("COUNTERSIGN_MASTER_KEY (or its _FILE or _COMMAND)"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}

/// Renamed into place, so that a crash cannot leave half a key.
pub(crate) fn write(path: &Path, keys: &[Cipher]) -> Result<()> {
    let draft = path.with_extension("draft");
    let writing = || -> io::Result<()> {
        let mut file = disk::create_private(&draft)?;
        for key in keys {
            writeln!(file, "{}", STANDARD.encode(key.0))?;
        }
        file.sync_all()?;
        // Root may rotate the key of a server that runs as another user.
        if let Ok(old) = fs::metadata(path) {
            fchown(&file, Some(old.uid()), None)?;
        }
        fs::rename(&draft, path)?;
        path.parent()
            .map_or(Ok(()), |directory| fs::File::open(directory)?.sync_all())
    };
    writing().map_err(|error| {
        // The first failure is the one to report.
        let _ = fs::remove_file(&draft);
        let path = path.display();
        Error::Internal(format!("cannot write the master key to {path}: {error}"))
    })
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_leaves_the_old_key_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(KEY_FILE);
        write(&path, &[Cipher([1; 32])]).unwrap();
        let old = fs::read(&path).unwrap();
        std::os::unix::fs::symlink("/dev/full", path.with_extension("draft")).unwrap();
        let said = write(&path, &[Cipher([2; 32])]).unwrap_err().cause();
        assert!(said.contains("No space left"), "{said}");
        assert_eq!(fs::read(&path).unwrap(), old);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
