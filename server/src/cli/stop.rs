//! Catches Ctrl-C and SIGTERM, so that the database can be stopped first.

use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::watch;

/// What a shell reports of a program that SIGINT ended.
const INTERRUPTED: i32 = 130;

/// The request to stop, which SIGINT and SIGTERM make.
#[derive(Clone)]
pub struct Stop(watch::Receiver<bool>);

impl Stop {
    pub fn on_signal() -> std::io::Result<Self> {
        let mut interrupt = signal(SignalKind::interrupt())?;
        let mut terminate = signal(SignalKind::terminate())?;
        let (sender, receiver) = watch::channel(false);
        tokio::spawn(async move {
            tokio::select! {
                _ = interrupt.recv() => {}
                _ = terminate.recv() => {}
            }
            tracing::info!("stopping");
            sender.send_replace(true);
        });
        Ok(Self(receiver))
    }

    pub async fn requested(mut self) {
        // An error means that the sender is gone, which happens only after it has sent.
        let _ = self.0.wait_for(|is_requested| *is_requested).await;
    }

    /// Restores the signals' default effect of ending the process, once nothing needs cleaning up.
    pub fn exit_when_requested(self) {
        tokio::spawn(async move {
            if self
                .0
                .clone()
                .wait_for(|is_requested| *is_requested)
                .await
                .is_ok()
            {
                std::process::exit(INTERRUPTED);
            }
        });
    }
}
