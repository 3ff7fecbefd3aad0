//! Finds the model folder.

use std::{
    env,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use clap::Args;
use countersign::vision::Models;

/// Stands for a folder, to use no models.
pub const OFF: &str = "off";

#[derive(Args)]
pub struct ModelOptions {
    /// The folder that `countersign setup` filled, or "off" [default: "models" beside the binary, then the one in the user's cache]
    #[arg(long, env = "COUNTERSIGN_MODELS", value_name = "DIR")]
    models: Option<PathBuf>,
}

impl ModelOptions {
    /// A folder that was named is taken as it is, so that a mistake in it stops the start.
    pub fn folder(&self) -> Option<PathBuf> {
        if let Some(named) = &self.models {
            return (named != Path::new(OFF)).then(|| named.clone());
        }
        let beside = env::current_exe()
            .ok()
            .map(|binary| binary.with_file_name("models"));
        let usual = [beside, cached()];
        usual
            .into_iter()
            .flatten()
            .find(|folder| Models::open(folder).is_ok())
    }

    pub fn open(&self) -> Result<Models> {
        let folder = self.folder().context(
            "no models were found; run `countersign setup`, or name their folder with --models",
        )?;
        Models::open(&folder).with_context(|| format!("cannot use {}", folder.display()))
    }
}

/// The folder in the user's cache.
pub fn cached() -> Option<PathBuf> {
    let cache = env::var_os("XDG_CACHE_HOME")
        .filter(|folder| !folder.is_empty())
        .map(PathBuf::from)
        .or_else(|| Some(Path::new(&env::var_os("HOME")?).join(".cache")));
    Some(cache?.join("countersign/models"))
}
