//! The private PostgreSQL cluster that serves an installation with no `DATABASE_URL`.
//!
//! Inside the data directory:
//!
//! | Path | Holds |
//! | --- | --- |
//! | `postgres.lock` | Locked by the one server that uses this directory |
//! | `postgres.log` | What PostgreSQL and `initdb` print |
//! | `postgres/` | The socket and `data/`; open to the cluster's user alone |

mod home;
mod programs;

use std::fs::{DirBuilder, File, OpenOptions, TryLockError};
use std::io;
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::Path;
use std::time::Duration;

use sqlx::postgres::PgConnectOptions;
use tokio::sync::oneshot;
use tokio::task::JoinHandle;

use crate::{Error, Result};
use home::{Home, Postmaster};

const RESTART_PAUSE: Duration = Duration::from_secs(1);

/// A running cluster. It is restarted if it dies, and told to stop when this is dropped.
pub struct Cluster {
    options: PgConnectOptions,
    stop: oneshot::Sender<()>,
    supervisor: JoinHandle<()>,
}

impl Cluster {
    /// Starts the cluster in `dir`, creating it first if need be, and waits until it answers.
    pub async fn start(dir: &Path) -> Result<Cluster> {
        Self::try_start(dir).await.map_err(|cause| {
            Error::internal(format!(
                "cannot start the database in {}: {cause}",
                dir.display()
            ))
        })
    }

    async fn try_start(dir: &Path) -> io::Result<Cluster> {
        DirBuilder::new().recursive(true).mode(0o700).create(dir)?;
        let dir = dir.canonicalize()?;
        let claim = claim(&dir)?;
        let home = Home::open(&dir)?;
        home.initialise().await?;
        let postmaster = home.launch().await?;
        let options = home.options();
        let (stop, stopped) = oneshot::channel();
        let supervisor = tokio::spawn(async move {
            supervise(&home, postmaster, stopped).await;
            drop(claim);
        });
        Ok(Cluster {
            options,
            stop,
            supervisor,
        })
    }

    /// How this process connects, for as long as the cluster runs.
    pub fn options(&self) -> PgConnectOptions {
        self.options.clone()
    }

    /// Shuts PostgreSQL down cleanly and frees the directory for another server.
    pub async fn stop(self) {
        drop(self.stop);
        if let Err(cause) = self.supervisor.await {
            tracing::error!(%cause, "the database did not stop cleanly");
        }
    }
}

/// The kernel releases this lock however the process ends, so it is never stale.
fn claim(dir: &Path) -> io::Result<File> {
    let file = OpenOptions::new()
        .create(true)
        .append(true)
        .mode(0o600)
        .open(dir.join("postgres.lock"))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(io::Error::other(
            "another Countersign server is using this directory; stop it, or choose another with --data",
        )),
        Err(TryLockError::Error(cause)) => Err(cause),
    }
}

async fn supervise(home: &Home, mut postmaster: Postmaster, mut stopped: oneshot::Receiver<()>) {
    loop {
        tokio::select! {
            _ = &mut stopped => return postmaster.stop().await,
            () = postmaster.ended() => tracing::warn!("PostgreSQL stopped unexpectedly; restarting it"),
        }
        postmaster = loop {
            match home.launch().await {
                Ok(restarted) => break restarted,
                Err(cause) => tracing::error!(%cause, "PostgreSQL did not restart"),
            }
            if tokio::time::timeout(RESTART_PAUSE, &mut stopped)
                .await
                .is_ok()
            {
                return;
            }
        };
    }
}

#[cfg(test)]
mod tests;
