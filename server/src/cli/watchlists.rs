//! The flags that schedule watchlist downloads.

use anyhow::{Result, anyhow};
use clap::{Args, value_parser};
use countersign::platform::providers::{Schedule, Source};

#[derive(Args)]
#[command(next_help_heading = "Watchlist downloads (without a source, nothing is fetched)")]
pub struct WatchlistOptions {
    /// Lists separated by commas, each [NAME=]URL, with spaces between the URLs of one list's files
    #[arg(
        long,
        env = "COUNTERSIGN_WATCHLIST_SOURCES",
        value_name = "SOURCES",
        value_delimiter = ',',
        hide_env_values = true
    )]
    watchlist_sources: Vec<String>,

    /// How often each list is downloaded [default: 24]
    #[arg(long, env = "COUNTERSIGN_WATCHLIST_REFRESH_HOURS", value_name = "HOURS", value_parser = value_parser!(u16).range(1..))]
    watchlist_refresh_hours: Option<u16>,
}

impl WatchlistOptions {
    pub fn to_schedule(&self) -> Result<Schedule> {
        // Parsed here, because clap's refusal would print a URL with its token.
        let given = self
            .watchlist_sources
            .iter()
            .filter(|text| !text.trim().is_empty());
        let sources = given.zip(1..).map(|(text, number)| {
            text.parse::<Source>()
                .map_err(|cause| anyhow!("--watchlist-sources, source {number}: {cause}"))
        });
        let defaults = Schedule::default();
        Ok(Schedule {
            sources: sources.collect::<Result<_>>()?,
            every_hours: self.watchlist_refresh_hours.unwrap_or(defaults.every_hours),
            ..defaults
        })
    }
}
