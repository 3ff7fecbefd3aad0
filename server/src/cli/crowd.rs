//! `countersign crowd`.

use anyhow::{Result, ensure};
use clap::Args;
use countersign::operate::demo;
use tracing::{instrument::WithSubscriber, subscriber::NoSubscriber};

use super::{data_dir, storage::Storage};

#[derive(Args)]
pub struct Options {
    /// How many identities to add, with as many requests, reports and faces
    #[arg(value_parser = clap::value_parser!(u32).range(2..=50_000_000))]
    people: u32,

    #[command(flatten)]
    storage: Storage,
}

pub async fn add(Options { people, storage }: Options) -> Result<()> {
    let dir = storage.data_dir(false);
    ensure!(
        data_dir::holds_demo(dir) && dir.join("demo.json").exists(),
        "{} holds no demo; name one that `serve --demo` has filled with --data",
        dir.display()
    );
    let tell = |step: &str| eprintln!("{step}");
    // Otherwise each index would be logged as a slow statement.
    storage
        .with_platform(async |platform| {
            demo::add_crowd(platform, people, tell)
                .with_subscriber(NoSubscriber::new())
                .await
        })
        .await
}
