//! Local files: how much room the disk has, and files that only their owner may read.

use std::{fs::File, io, os::unix::fs::OpenOptionsExt, path::Path};

/// A new database takes about 40 MB.
const CRAMPED_BYTES: u64 = 64 << 20;

/// With less, the operator is warned.
const LOW_BYTES: u64 = 1 << 30;

/// Like [`File::create`], but other users cannot read a file that this makes.
pub(crate) fn create_private(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.write(true).create(true).truncate(true);
    options.mode(0o600).open(path)
}

/// Like [`create_private`], but it appends to a file that exists.
pub(crate) fn append_private(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.create(true).append(true).mode(0o600).open(path)
}

pub(crate) fn free_bytes(path: &Path) -> Option<u64> {
    let disk = nix::sys::statvfs::statvfs(path).ok()?;
    #[allow(
        clippy::useless_conversion,
        reason = "the types differ between systems"
    )]
    let free = u64::from(disk.blocks_available()) * u64::from(disk.fragment_size());
    Some(free)
}

pub(crate) fn is_low(free: u64) -> bool {
    free < LOW_BYTES
}

/// What to add to a failure that may be for want of room. On a full disk PostgreSQL cannot even log why it failed.
pub(crate) fn shortage(free: u64) -> Option<String> {
    (free < CRAMPED_BYTES).then(|| {
        format!(
            "The disk is full or nearly so, with {} MB free: make room and try again.",
            free >> 20
        )
    })
}

#[cfg(test)]
mod tests {
    use super::shortage;

    #[test]
    fn only_a_cramped_disk_is_blamed() {
        assert!(shortage(20 << 20).unwrap().contains("20 MB free"));
        assert_eq!(shortage(1 << 30), None);
    }
}
