//! The flags that schedule watchlist downloads.

use anyhow::{Context, Result, anyhow, ensure};
use clap::{Args, value_parser};
use countersign::platform::providers::{Schedule, Source};

use super::non_blank;

#[derive(Args)]
#[command(next_help_heading = "Watchlist downloads (only what you name or switch on is fetched)")]
pub struct WatchlistOptions {
    /// Lists separated by commas, each [NAME[:CATEGORY]=]URL, with spaces between the URLs of one list's files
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

    #[command(flatten)]
    download: DownloadOptions,
}

#[derive(Args)]
pub struct DownloadOptions {
    /// The User-Agent of each download [default: Mozilla/5.0 (compatible; Countersign/VERSION)]
    #[arg(long, env = "COUNTERSIGN_WATCHLIST_USER_AGENT", value_name = "TEXT")]
    watchlist_user_agent: Option<String>,

    /// A server that has the built-in lists' files as URL/NAME/FILE, to use in place of their publishers
    #[arg(
        long,
        env = "COUNTERSIGN_WATCHLIST_MIRROR",
        value_name = "URL",
        hide_env_values = true
    )]
    watchlist_mirror: Option<String>,
}

impl DownloadOptions {
    pub fn to_schedule(&self) -> Result<Schedule> {
        let defaults = Schedule::default();
        let user_agent = non_blank(&self.watchlist_user_agent).unwrap_or(defaults.user_agent);
        let is_printable = user_agent.bytes().all(|sign| matches!(sign, b' '..=b'~'));
        ensure!(
            is_printable,
            "--watchlist-user-agent: use one line of plain ASCII"
        );
        let read = |text: String| {
            let url = text.trim().parse::<url::Url>().ok();
            url.filter(|url| ["http", "https"].contains(&url.scheme()) && url.query().is_none())
                .context("--watchlist-mirror: expected an http or https URL without a query")
        };
        Ok(Schedule {
            user_agent,
            mirror: non_blank(&self.watchlist_mirror).map(read).transpose()?,
            ..defaults
        })
    }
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
        let defaults = self.download.to_schedule()?;
        Ok(Schedule {
            sources: sources.collect::<Result<_>>()?,
            every_hours: self.watchlist_refresh_hours.unwrap_or(defaults.every_hours),
            ..defaults
        })
    }
}
