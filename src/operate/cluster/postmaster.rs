//! Waiting for PostgreSQL to end, and telling it to.

use nix::{
    sys::signal::{Signal, kill},
    unistd::Pid,
};
use tokio::process::Child;

/// PostgreSQL's main process.
pub(super) struct Postmaster(pub(super) Child);

impl Postmaster {
    pub(super) async fn ended(&mut self) {
        if let Err(cause) = self.0.wait().await {
            tracing::error!(%cause, "lost track of the PostgreSQL process");
        }
    }

    pub(super) async fn stop(mut self) {
        self.interrupt();
        self.ended().await;
    }

    fn interrupt(&self) {
        if let Some(pid) = self.0.id().and_then(|pid| i32::try_from(pid).ok()) {
            ask_to_stop(pid);
        }
    }
}

impl Drop for Postmaster {
    fn drop(&mut self) {
        self.interrupt();
    }
}

/// PostgreSQL's fast shutdown: roll back, write a checkpoint, exit.
pub(super) fn ask_to_stop(pid: i32) {
    // A process in another pid namespace is reported as 0, which would mean our own group.
    if pid > 0
        && let Err(cause) = kill(Pid::from_raw(pid), Signal::SIGINT)
    {
        tracing::debug!(%cause, pid, "PostgreSQL was not signalled");
    }
}
