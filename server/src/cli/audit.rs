//! `countersign audit`.

use anyhow::{Result, bail};
use clap::Subcommand;
use countersign::platform::audit;

use super::storage::Storage;

#[derive(Subcommand)]
pub enum Command {
    /// Check that no entry was changed, removed or moved, and print a checkpoint
    Verify {
        /// What an earlier run printed; with it, a cut-off tail is found too
        #[arg(long, env = "COUNTERSIGN_CHECKPOINT", value_name = "CHECKPOINT")]
        checkpoint: Option<String>,

        #[command(flatten)]
        storage: Box<Storage>,
    },
}

pub async fn run(
    Command::Verify {
        checkpoint,
        storage,
    }: Command,
) -> Result<()> {
    storage.require_installation()?;
    let verification = storage
        .with_platform(async |platform| audit::verify_chain(platform, checkpoint.as_deref()).await)
        .await?;
    if !verification.faults.is_empty() {
        bail!(
            "the audit log is not whole:\n  {}",
            verification.faults.join("\n  ")
        );
    }
    println!("All {} entries are whole.", verification.entries);
    if let Some(checkpoint) = verification.checkpoint {
        println!(
            "Keep this checkpoint outside the installation, for the next --checkpoint:\n{checkpoint}"
        );
    }
    Ok(())
}
