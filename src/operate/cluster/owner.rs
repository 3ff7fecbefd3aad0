//! Whom PostgreSQL runs as when the server is root.

use std::{
    fs, io,
    os::unix::fs::{MetadataExt, lchown},
    path::Path,
};

use nix::unistd::User;

/// Whoever owns the folder already; if that is root, a system user who is given it.
pub(super) fn unprivileged_owner(path: &Path) -> io::Result<(u32, u32)> {
    let folder = fs::metadata(path)?;
    if folder.uid() != 0 {
        return Ok((folder.uid(), folder.gid()));
    }
    let user = ["postgres", "nobody"]
        .into_iter()
        .find_map(|name| User::from_name(name).ok().flatten())
        .ok_or_else(|| {
            io::Error::other(
                "PostgreSQL refuses to run as root, and there is no user postgres or nobody; start Countersign as an ordinary user",
            )
        })?;
    let owner = (user.uid.as_raw(), user.gid.as_raw());
    hand_over(path, owner)?;
    Ok(owner)
}

/// Recursive, because root may have restored the files. The top folder goes last, so an interrupted run is repeated.
fn hand_over(path: &Path, owner: (u32, u32)) -> io::Result<()> {
    if fs::symlink_metadata(path)?.is_dir() {
        for entry in fs::read_dir(path)? {
            hand_over(&entry?.path(), owner)?;
        }
    }
    lchown(path, Some(owner.0), Some(owner.1))
}
