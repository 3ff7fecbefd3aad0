//! `countersign evidence`.

use std::{fs::File, io::BufReader, path::PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use clap::{Subcommand, builder::BoolishValueParser};
use countersign::console::evidence;

use super::storage::Storage;

#[derive(Subcommand)]
pub enum Command {
    /// Check that no file of a customer's evidence was changed, removed or added
    Verify {
        #[arg(value_name = "ARCHIVE.zip")]
        archive: PathBuf,

        /// Also check, in the installation's audit log, that it issued this very archive
        #[arg(long, env = "COUNTERSIGN_ISSUED_HERE", value_parser = BoolishValueParser::new())]
        issued_here: bool,

        #[command(flatten)]
        storage: Box<Storage>,
    },
}

pub async fn run(
    Command::Verify {
        archive,
        issued_here,
        storage,
    }: Command,
) -> Result<()> {
    let name = archive.display();
    let file = File::open(&archive).with_context(|| format!("cannot read {name}"))?;
    let verified = evidence::verify_archive(BufReader::new(file));
    let verified =
        verified.map_err(|faults| anyhow!("{name} is not whole:\n  {}", faults.join("\n  ")))?;
    if issued_here {
        storage.require_installation()?;
        let faults = storage
            .with_platform(async |platform| evidence::confirm_issue(platform, &verified).await)
            .await?;
        if !faults.is_empty() {
            bail!(
                "{name} matches its manifest, and the audit log does not vouch for it:\n  {}",
                faults.join("\n  ")
            );
        }
    }
    println!(
        "All {} files match the manifest, which is dated {}.",
        verified.files,
        verified.drawn_up_at.format("%-d %b %Y, %H:%M UTC")
    );
    println!(
        "The manifest's SHA-256 digest is {}",
        verified.manifest_digest
    );
    println!(
        "{}",
        match issued_here {
            true => "This installation issued it, and its audit log is whole.",
            false =>
                "Whoever alters a file can write a new manifest. To rule that out, find this digest in the issuer's audit log, or run this there with --issued-here.",
        }
    );
    Ok(())
}
