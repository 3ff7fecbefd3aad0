//! Where an installation keeps its data, and how a command opens it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};
use clap::Args;
use countersign::operate::cluster::Borrowed;
use countersign::platform::{PgConnectOptions, providers::Network};
use countersign::{Platform, Settings};

use super::{data_dir, non_blank, stop::Stop, with_cause};

#[derive(Args)]
pub struct Storage {
    /// Where the database, media and master key are kept [default: data, or data-demo for serve --demo]
    #[arg(long, env = "COUNTERSIGN_DATA", value_name = "DIR")]
    data: Option<PathBuf>,

    /// A PostgreSQL server to use instead of the private cluster [env: DATABASE_URL as well]
    #[arg(
        long,
        env = "COUNTERSIGN_DATABASE_URL",
        value_name = "URL",
        hide_env_values = true
    )]
    database_url: Option<String>,

    /// 32 bytes in base64, or OLD,NEW during a rotation [default: master.key in the data directory, made at the first start]
    #[arg(
        long,
        env = "COUNTERSIGN_MASTER_KEY",
        value_name = "KEY",
        hide_env_values = true
    )]
    master_key: Option<String>,

    /// A shell command that prints the master key, as from a key service
    #[arg(
        long,
        env = "COUNTERSIGN_MASTER_KEY_COMMAND",
        value_name = "COMMAND",
        hide_env_values = true
    )]
    master_key_command: Option<String>,

    /// The name of the organisation that runs the installation, read at the first start
    #[arg(long, env = "COUNTERSIGN_OPERATOR_NAME", value_name = "NAME")]
    operator_name: Option<String>,

    #[command(flatten)]
    bucket: super::bucket::BucketOptions,
}

/// A URL that names no certificate authority of its own trusts that of `--ca-file`.
pub fn postgres(url: &str) -> Result<PgConnectOptions> {
    let options: PgConnectOptions = url.parse()?;
    let names_own = url.contains("sslrootcert=") || std::env::var_os("PGSSLROOTCERT").is_some();
    Ok(
        match Network::ca_file().filter(|_| url.contains("sslmode=verify") && !names_own) {
            Some(file) => options.ssl_root_cert(file),
            None => options,
        },
    )
}

impl Storage {
    pub fn data_dir(&self, is_demo: bool) -> &Path {
        let default = if is_demo { "data-demo" } else { "data" };
        self.data.as_deref().unwrap_or(Path::new(default))
    }

    /// For a command that takes --demo and opens the installation as the other commands do.
    pub fn default_to_demo(&mut self) {
        self.data = Some(self.data_dir(true).to_path_buf());
    }

    /// The external database, if one is named. The demo never uses one.
    pub fn database(&self, is_demo: bool) -> Result<Option<PgConnectOptions>> {
        let url = self
            .database_url
            .clone()
            .or_else(|| std::env::var("DATABASE_URL").ok());
        url.filter(|url| !url.is_empty() && !is_demo)
            .map(|url| postgres(&url).context("the database URL is not a PostgreSQL URL"))
            .transpose()
    }

    /// The demo never uses an S3 bucket either.
    pub fn settings(
        &self,
        data_dir: PathBuf,
        public_url: String,
        is_demo: bool,
    ) -> Result<Settings> {
        let defaults = Settings::new(data_dir, public_url);
        Ok(Settings {
            master_key: self.master_key()?,
            operator_name: non_blank(&self.operator_name).unwrap_or(defaults.operator_name),
            bucket: self.bucket.to_bucket()?.filter(|_| !is_demo),
            ..defaults
        })
    }

    fn master_key(&self) -> Result<Option<String>> {
        let Some(command) = non_blank(&self.master_key_command) else {
            return Ok(self.master_key.clone());
        };
        if non_blank(&self.master_key).is_some() {
            bail!("set --master-key or --master-key-command, not both");
        }
        // Its own complaints go to our standard error.
        let ended = Command::new("sh")
            .args(["-c", &command])
            .stderr(Stdio::inherit())
            .output();
        let ended = ended.context("cannot run --master-key-command")?;
        match String::from_utf8_lossy(&ended.stdout).trim() {
            _ if !ended.status.success() => bail!("--master-key-command failed ({})", ended.status),
            "" => bail!("--master-key-command printed no key"),
            key => Ok(Some(key.into())),
        }
    }

    /// For a command that would be pointless on a new installation, so that a mistyped --data makes none.
    pub fn require_installation(&self) -> Result<()> {
        let dir = self.data_dir(false);
        if self.database(false)?.is_none() && !dir.join("postgres").exists() {
            bail!(
                "{} holds no installation; name the right directory with --data, or set DATABASE_URL",
                dir.display()
            );
        }
        Ok(())
    }

    /// Opens the installation for the length of `work`, beside its server if one is running.
    pub async fn with_platform<T>(
        &self,
        work: impl AsyncFnOnce(&Platform) -> countersign::Result<T>,
    ) -> Result<T> {
        self.with_adjusted_platform(|_| (), work).await
    }

    /// Like [`Self::with_platform`], for a command that has settings of its own.
    pub async fn with_adjusted_platform<T>(
        &self,
        adjust: impl FnOnce(&mut Settings),
        work: impl AsyncFnOnce(&Platform) -> countersign::Result<T>,
    ) -> Result<T> {
        self.with_database(async |mut settings, database| {
            adjust(&mut settings);
            let opened = Platform::open(settings, database).await;
            let platform = opened.map_err(|error| {
                countersign::Error::Internal(format!(
                    "cannot open the installation: {}",
                    error.cause()
                ))
            })?;
            let outcome = work(&platform).await;
            platform.db.close().await;
            outcome
        })
        .await
    }

    /// Like [`Self::with_platform`], without migrating the database or reading the master key.
    pub async fn with_database<T>(
        &self,
        work: impl AsyncFnOnce(Settings, PgConnectOptions) -> countersign::Result<T>,
    ) -> Result<T> {
        let _shared = data_dir::share(self.data_dir(false))?;
        self.with_database_under_lock(work).await
    }

    /// For a caller that has shared or reserved the data directory itself.
    pub async fn with_database_under_lock<T>(
        &self,
        work: impl AsyncFnOnce(Settings, PgConnectOptions) -> countersign::Result<T>,
    ) -> Result<T> {
        let stop = Stop::on_signal().context("cannot listen for signals")?;
        let path = self.data_dir(false);
        let is_demo = data_dir::holds_demo(path);
        let dir = data_dir::prepare(path, is_demo)?;
        // A command makes no links, so it needs no public URL.
        let settings = self.settings(dir.clone(), String::new(), is_demo)?;
        let (database, borrowed) = match self.database(is_demo)? {
            Some(database) => (database, None),
            None => {
                let borrowed = Borrowed::from_dir(&dir).await.map_err(with_cause)?;
                (borrowed.options(), Some(borrowed))
            }
        };
        let working = async { work(settings, database).await.map_err(with_cause) };
        let outcome = tokio::select! {
            outcome = working => Some(outcome),
            () = stop.clone().requested() => None,
        };
        if let Some(borrowed) = borrowed {
            borrowed.give_back().await;
        }
        let Some(outcome) = outcome else {
            bail!("interrupted");
        };
        stop.exit_when_requested();
        outcome
    }
}
