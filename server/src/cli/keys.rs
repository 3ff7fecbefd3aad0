//! `countersign keys`.

use anyhow::Result;
use clap::Subcommand;
use countersign::platform::{crypto, key_rotation};

use super::storage::Storage;

#[derive(Subcommand)]
pub enum Command {
    /// Print a new master key, for COUNTERSIGN_MASTER_KEY
    Generate,
    /// Replace the master key while the servers run; after an interruption, run it again
    Rotate(Box<Storage>),
}

pub async fn run(command: Command) -> Result<()> {
    let Command::Rotate(storage) = command else {
        println!("{}", crypto::generate_key());
        return Ok(());
    };
    storage.require_installation()?;
    let progress = |count| eprintln!("Keys wrapped anew: {count}");
    let rotation = storage
        .with_platform(async |platform| key_rotation::rotate_master_key(platform, progress).await)
        .await?;
    println!("The new master key is in force. Make a copy of it now.");
    match rotation.retired_to {
        Some(path) => println!(
            "The old key is in {}. Only earlier backups need it: move it to where you keep keys.",
            path.display()
        ),
        None => println!(
            "Take the old key out of COUNTERSIGN_MASTER_KEY on every server. Only earlier backups need it."
        ),
    }
    Ok(())
}
