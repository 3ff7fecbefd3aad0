//! The private PostgreSQL cluster that serves an installation with no `DATABASE_URL`.
//!
//! Start with [`Cluster`], which a server runs. A command uses [`Borrowed`]. Inside the data directory:
//!
//! | Path | Holds |
//! | --- | --- |
//! | `postgres.lock` | Locked by the one server that uses this directory |
//! | `postgres.turn` | Locked by a server while it starts the cluster, and by a command while it runs one |
//! | `postgres.log` | What PostgreSQL and `initdb` print |
//! | `postgres/` | The socket and `data/`; open to the cluster's user alone |

mod borrowed;
mod home;
mod owner;
mod postmaster;
mod programs;

pub use borrowed::Borrowed;
pub(super) use programs::client_programs;

use std::{
    fs::{DirBuilder, File, TryLockError},
    io,
    os::unix::fs::DirBuilderExt,
    path::{Path, PathBuf},
    time::Duration,
};

use sqlx::postgres::PgConnectOptions;
use tokio::{sync::oneshot, task::JoinHandle};

use crate::platform::disk;
use crate::{Error, Result};
use home::Home;
use postmaster::Postmaster;

const RESTART_PAUSE: Duration = Duration::from_secs(1);
const TURN_POLL: Duration = Duration::from_millis(50);
const TURN_ATTEMPTS: u32 = 6000;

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
            let dir = dir.display();
            Error::internal(format!("cannot start the database in {dir}: {cause}"))
        })
    }

    async fn try_start(dir: &Path) -> io::Result<Cluster> {
        let (dir, _turn) = take_turn(dir).await?;
        let claim = claim(&dir)?.ok_or_else(|| {
            io::Error::other(
                "another Countersign server is using this directory; stop it, or choose another with --data",
            )
        })?;
        Self::launch(&dir, claim).await
    }

    async fn launch(dir: &Path, claim: File) -> io::Result<Cluster> {
        let home = Home::open(dir)?;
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

/// Waits until no command is running the cluster and no server is starting it. Returns the
/// directory, created and absolute, with the lock.
async fn take_turn(dir: &Path) -> io::Result<(PathBuf, File)> {
    DirBuilder::new().recursive(true).mode(0o700).create(dir)?;
    let dir = dir.canonicalize()?;
    for _ in 0..TURN_ATTEMPTS {
        if let Some(turn) = lock(&dir.join("postgres.turn"))? {
            return Ok((dir, turn));
        }
        tokio::time::sleep(TURN_POLL).await;
    }
    Err(io::Error::other(
        "another Countersign command has held this directory for five minutes",
    ))
}

/// The right to run the cluster, unless a server has it.
fn claim(dir: &Path) -> io::Result<Option<File>> {
    lock(&dir.join("postgres.lock"))
}

/// The kernel releases this lock however the process ends, so it is never stale.
fn lock(path: &Path) -> io::Result<Option<File>> {
    let file = disk::append_private(path)?;
    match file.try_lock() {
        Ok(()) => Ok(Some(file)),
        Err(TryLockError::WouldBlock) => Ok(None),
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
