//! The data directory, which is either a demo's or a real installation's for good.

use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

/// The demo lets anyone sign in at one click, so it must never open real data.
const DEMO_MARK: &str = "DEMO";

pub fn holds_demo(path: &Path) -> bool {
    path.join(DEMO_MARK).exists()
}

/// Creates the directory if need be and returns its absolute path.
pub fn prepare(path: &Path, is_demo: bool) -> Result<PathBuf> {
    let shown = path.display();
    std::fs::DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(path)
        .with_context(|| format!("cannot create the data directory {shown}"))?;
    let path = path
        .canonicalize()
        .with_context(|| format!("cannot open {shown}"))?;
    let mark = path.join(DEMO_MARK);
    let is_in_use = ["master.key", "media"]
        .iter()
        .any(|name| path.join(name).exists());
    match (is_demo, mark.exists()) {
        (false, true) => bail!("{shown} holds a demo; add --demo, or choose another --data"),
        (true, false) if is_in_use => {
            bail!("{shown} holds a real installation; give the demo a --data of its own")
        }
        (true, false) => std::fs::write(&mark, "This directory holds fictional data.\n")
            .with_context(|| format!("cannot write to {shown}"))?,
        _ => {}
    }
    Ok(path)
}

#[cfg(test)]
mod tests {
    use super::prepare;

    #[test]
    fn the_demo_and_real_data_never_share_a_directory() {
        let real = tempfile::tempdir().unwrap();
        std::fs::create_dir(real.path().join("media")).unwrap();
        assert!(prepare(real.path(), true).is_err());
        assert!(prepare(real.path(), false).is_ok());

        let demo = tempfile::tempdir().unwrap();
        prepare(demo.path(), true).unwrap();
        std::fs::create_dir(demo.path().join("media")).unwrap();
        assert!(prepare(demo.path(), true).is_ok());
        assert!(prepare(demo.path(), false).is_err());
    }
}
