//! How a command reaches a directory's database, whether or not a server is running there.

use std::{fs::File, io, path::Path, time::Duration};

use sqlx::{Connection, PgConnection, postgres::PgConnectOptions};

use super::{Cluster, Home, claim, take_turn};
use crate::{Error, Result};

const POLL: Duration = Duration::from_millis(100);
const ATTEMPTS: u32 = 600;

/// The database, for as long as a command needs it.
pub struct Borrowed(Source);

enum Source {
    /// No server was running it, so this command started it. The command keeps `postgres.turn` locked, so that nobody
    /// else starts to use a database that is about to stop.
    Started {
        cluster: Box<Cluster>,
        turn: File,
    },
    Server(Home),
}

impl Borrowed {
    pub async fn from_dir(dir: &Path) -> Result<Self> {
        find_source(dir).await.map(Self).map_err(|cause| {
            let dir = dir.display();
            Error::Internal(format!("cannot reach the database in {dir}: {cause}"))
        })
    }

    pub fn options(&self) -> PgConnectOptions {
        match &self.0 {
            Source::Started { cluster, .. } => cluster.options(),
            Source::Server(home) => home.options(),
        }
    }

    /// Stops the database if it was started for this command. A server's is left running.
    pub async fn give_back(self) {
        if let Source::Started { cluster, turn } = self.0 {
            cluster.stop().await;
            drop(turn);
        }
    }
}

async fn find_source(dir: &Path) -> io::Result<Source> {
    let (dir, turn) = take_turn(dir).await?;
    // A server whose database does not answer is restarting it, or on its way out.
    for _ in 0..ATTEMPTS {
        if let Some(claim) = claim(&dir)? {
            let cluster = Box::new(Cluster::launch(&dir, claim).await?);
            return Ok(Source::Started { cluster, turn });
        }
        let home = Home::open(&dir)?;
        if let Ok(connection) = PgConnection::connect_with(&home.options()).await {
            connection.close().await.map_err(io::Error::other)?;
            return Ok(Source::Server(home));
        }
        tokio::time::sleep(POLL).await;
    }
    Err(io::Error::other(
        "a server is using this directory, and its database does not answer",
    ))
}
