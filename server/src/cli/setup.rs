//! `countersign setup`: installs the models, with the recipe that `scripts/install-models` runs.

use std::{ffi::OsStr, path::PathBuf, process::Command};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::models;

macro_rules! recipe {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../../scripts/python/", $name)))),+] };
}

const RECIPE: [(&str, &str); 4] = recipe!(
    "install.txt",
    "install_models.py",
    "convert.py",
    "downloads.py"
);

#[derive(Args)]
pub struct Options {
    /// Where to put them [default: the user's cache, where the other commands look]
    #[arg(long, env = "COUNTERSIGN_MODELS", value_name = "DIR")]
    models: Option<PathBuf>,
}

pub fn setup(options: Options) -> Result<()> {
    let folder = options
        .models
        .or_else(models::cached)
        .context("there is no home directory; name a folder with --models")?;
    ensure!(
        folder.as_os_str() != models::OFF,
        "the models are switched off; name a folder with --models"
    );
    let scratch = tempfile::tempdir().context("cannot make a temporary directory")?;
    for (name, text) in RECIPE {
        std::fs::write(scratch.path().join(name), text)
            .context("cannot write to the temporary directory")?;
    }
    let at = |name| scratch.path().join(name).into_os_string();
    let run = |program: &OsStr, arguments: &[&OsStr], remedy: &str| {
        ensure!(
            Command::new(program)
                .args(arguments)
                .status()
                .is_ok_and(|status| status.success()),
            "the models were not installed: {remedy}"
        );
        Ok(())
    };
    eprintln!(
        "Installing the models in {} (about 95 MB)",
        folder.display()
    );
    run(
        "python3".as_ref(),
        &["-m".as_ref(), "venv".as_ref(), &at("venv")],
        "this step needs Python 3.10 or later with its venv module, and room in the temporary directory",
    )?;
    let pip = [
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--requirement",
    ]
    .map(OsStr::new);
    run(
        &at("venv/bin/python"),
        &[&pip[..], &[&at("install.txt")]].concat(),
        "check that pip can reach its package index, and that the temporary directory has room",
    )?;
    run(
        &at("venv/bin/python"),
        &[&at("install_models.py"), folder.as_os_str()],
        "the cause is above",
    )?;
    println!("The models are in {}.", folder.display());
    Ok(())
}
