//! The flags of `serve`.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::{num::NonZero, path::PathBuf};

use anyhow::{Result, anyhow};
use clap::{Args, builder::BoolishValueParser, value_parser};
use countersign::Settings;
use countersign::kernel::language::Languages;
use countersign::operate::mode::Mode;
use ipnet::IpNet;
use url::Url;

use super::{
    gateways::GatewayOptions,
    labels::LabelOptions,
    models::ModelOptions,
    non_blank,
    people::PeopleOptions,
    providers::ProviderOptions,
    rewriter::RewriterOptions,
    storage::{self, Storage},
    video::VideoOptions,
    watchlists::WatchlistOptions,
};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    pub storage: Storage,

    /// The address to serve on; port 0 picks a free one
    #[arg(
        long,
        env = "COUNTERSIGN_LISTEN",
        value_name = "ADDR",
        default_value = "127.0.0.1:8080"
    )]
    pub listen: String,

    /// Serve a sandbox of fictional people, with a database of its own and no email or SMS
    #[arg(long, env = "COUNTERSIGN_DEMO", value_parser = BoolishValueParser::new())]
    pub demo: bool,

    /// Where people reach the installation; links are built on it [default: the listening address]
    #[arg(long, env = "COUNTERSIGN_PUBLIC_URL", value_name = "URL", value_parser = origin)]
    pub public_url: Option<String>,

    /// Serve without running jobs, which are then left to `countersign worker`
    #[arg(long, env = "COUNTERSIGN_NO_WORKER", value_parser = BoolishValueParser::new())]
    pub no_worker: bool,

    /// A standby of the database, for charts, exports and searches
    #[arg(
        long,
        env = "COUNTERSIGN_REPLICA_URL",
        value_name = "URL",
        hide_env_values = true
    )]
    replica_url: Option<String>,

    /// How many pictures are analysed at a time [default: one for each core]
    #[arg(long, env = "COUNTERSIGN_ANALYSIS_THREADS", value_name = "COUNT")]
    analysis_threads: Option<NonZero<usize>>,

    /// The most names in all of one merchant's own watchlists [default: 100000]
    #[arg(long, env = "COUNTERSIGN_MERCHANT_LIST_NAMES", value_name = "COUNT")]
    merchant_list_names: Option<u32>,

    /// Requests a minute for each API key or token, on each server; 0 for no limit [default: 6000]
    #[arg(long, env = "COUNTERSIGN_RATE_PER_KEY", value_name = "COUNT")]
    rate_per_key: Option<u32>,

    /// Requests a minute from each address without a key, on each server; 0 for no limit [default: 6000]
    #[arg(long, env = "COUNTERSIGN_RATE_PER_ADDRESS", value_name = "COUNT")]
    rate_per_address: Option<u32>,

    #[command(flatten)]
    people: PeopleOptions,

    /// A folder of Fluent files, such as de.ftl, that add languages for customers or change built-in words
    #[arg(long, env = "COUNTERSIGN_LANGUAGES", value_name = "FOLDER")]
    languages: Option<PathBuf>,

    /// How long a signed picture URL works [default: 900]
    #[arg(long, env = "COUNTERSIGN_MEDIA_URL_SECONDS", value_name = "SECONDS", value_parser = value_parser!(u32).range(1..))]
    media_url_seconds: Option<u32>,

    /// Mark the installation as one for testing
    #[arg(long, env = "COUNTERSIGN_SANDBOX", value_parser = BoolishValueParser::new())]
    sandbox: bool,

    /// Confirm that a sandbox is to become `live`, or a live installation a `sandbox`
    #[arg(long, env = "COUNTERSIGN_CONVERT_TO", value_name = "MODE", value_parser = mode)]
    pub convert_to: Option<Mode>,

    /// After how many days a person is screened again [default: 30]
    #[arg(long, env = "COUNTERSIGN_RESCREEN_DAYS", value_name = "DAYS", value_parser = value_parser!(u16).range(1..))]
    rescreen_days: Option<u16>,

    /// The per cent of a company, owned or controlled, from which a person must verify their ID [default: 25]
    #[arg(long, env = "COUNTERSIGN_OWNERSHIP_THRESHOLD", value_name = "PERCENT", value_parser = value_parser!(u8).range(1..=100))]
    ownership_threshold: Option<u8>,

    /// Private addresses or ranges that webhooks may reach, separated by commas
    #[arg(long, env = "COUNTERSIGN_WEBHOOK_ALLOWED_RANGES", value_name = "RANGES", value_delimiter = ',', value_parser = range)]
    webhook_allowed_ranges: Vec<IpNet>,

    /// Reverse proxies whose X-Forwarded-For is believed, separated by commas
    #[arg(long, env = "COUNTERSIGN_TRUSTED_PROXIES", value_name = "RANGES", value_delimiter = ',', value_parser = range)]
    pub trusted_proxies: Vec<IpNet>,

    #[command(flatten)]
    models: ModelOptions,

    #[command(flatten)]
    labels: LabelOptions,

    #[command(flatten)]
    providers: ProviderOptions,

    #[command(flatten)]
    watchlists: WatchlistOptions,

    #[command(flatten)]
    gateways: GatewayOptions,

    #[command(flatten)]
    video: VideoOptions,

    #[command(flatten)]
    rewriter: RewriterOptions,

    #[command(flatten)]
    sign_on: super::sign_on::SignOnOptions,
}

fn mode(text: &str) -> Result<Mode, &'static str> {
    Mode::parse("convertTo", text).map_err(|_| "expected live or sandbox")
}

impl Options {
    pub fn settings(&self, data_dir: PathBuf, bound: SocketAddr) -> Result<Settings> {
        let public_url = self.public_url.clone().unwrap_or_else(|| local_url(bound));
        let defaults = self.storage.settings(data_dir, public_url, self.demo)?;
        let replica = non_blank(&self.replica_url)
            .filter(|_| !self.demo)
            .map(|url| storage::postgres(&url));
        let mut settings = Settings {
            languages: match &self.languages {
                Some(folder) => Languages::with_folder(folder).map_err(anyhow::Error::msg)?,
                None => defaults.languages,
            },
            media_url_seconds: self.media_url_seconds.unwrap_or(defaults.media_url_seconds),
            rescreen_days: self.rescreen_days.unwrap_or(defaults.rescreen_days),
            sandbox: self.sandbox || self.demo,
            webhook_allowed_ranges: self.webhook_allowed_ranges.clone(),
            watchlists: self.watchlists.to_schedule()?,
            gateways: self.gateways.to_gateways()?,
            company_gateway: self.gateways.to_company_gateway()?,
            ownership_threshold: self
                .ownership_threshold
                .unwrap_or(defaults.ownership_threshold),
            video: self.video.to_video(self.demo)?,
            rewriter: self.rewriter.to_rewriter()?,
            open_id: self.sign_on.to_open_id()?,
            rate_per_key: self.rate_per_key.unwrap_or(defaults.rate_per_key),
            rate_per_address: self.rate_per_address.unwrap_or(defaults.rate_per_address),
            models: self.models.folder(),
            vocabulary: self.labels.to_vocabulary()?,
            analysis_threads: self.analysis_threads,
            merchant_list_names: self
                .merchant_list_names
                .unwrap_or(defaults.merchant_list_names),
            replica: replica.transpose().map_err(|_| {
                anyhow!("--replica-url must look like postgres://user:password@host:5432/database")
            })?,
            pdf_program: Some(own_program()?),
            ..defaults
        };
        self.people.adjustment()?(&mut settings);
        if self.demo {
            // Whoever tries the demo runs their webhook receiver on the same machine.
            let loopback = [
                IpAddr::from(Ipv4Addr::LOCALHOST),
                Ipv6Addr::LOCALHOST.into(),
            ];
            settings
                .webhook_allowed_ranges
                .extend(loopback.map(IpNet::from));
        } else {
            settings.providers = self.providers.to_providers()?;
        }
        Ok(settings)
    }
}

/// Linux keeps this name good while an upgrade replaces the file.
fn own_program() -> std::io::Result<PathBuf> {
    let own = PathBuf::from("/proc/self/exe");
    if own.exists() {
        Ok(own)
    } else {
        std::env::current_exe()
    }
}

fn local_url(mut bound: SocketAddr) -> String {
    if bound.ip().is_unspecified() {
        bound.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    format!("http://{bound}")
}

/// Pages link to each other from the root, so the installation cannot live under a path.
fn origin(text: &str) -> Result<String, &'static str> {
    Url::parse(text)
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https") && url.path() == "/")
        .map(|url| url.origin().ascii_serialization())
        .ok_or("expected a URL without a path, such as https://id.example.com")
}

fn range(text: &str) -> Result<IpNet, &'static str> {
    let text = text.trim();
    text.parse()
        .or_else(|_| text.parse::<IpAddr>().map(IpNet::from))
        .map_err(|_| "expected an address or a range, such as 10.0.0.0/8")
}
