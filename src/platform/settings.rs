//! The [`Settings`] with which an installation starts, and their defaults.

use std::{num::NonZero, path::PathBuf};

use ipnet::IpNet;
use sqlx::postgres::PgConnectOptions;

use crate::kernel::language::Languages;
use crate::platform::providers::{self, ComplianceService, Gateways, Providers, Schedule, Video};

const JAMAICA: &str = "JM";

#[derive(Clone)]
pub struct Settings {
    /// Holds the media directory and, unless `master_key` is given, the key file.
    pub data_dir: PathBuf,
    /// Where people reach the installation, without a trailing slash. Links are built on it.
    pub public_url: String,
    /// 32 bytes in base64, or during a rotation the old key, a comma and the new. When absent,
    /// `master.key` in the data directory is read or created.
    pub master_key: Option<String>,
    /// The name of the operator tenant at the first start.
    pub operator_name: String,
    pub time_zone: chrono_tz::Tz,
    /// The installation's country, as two letters.
    pub country: String,
    /// Those in which customers can be addressed.
    pub languages: Languages,
    /// The two-letter country of phone numbers that are written without a country code.
    pub phone_region: String,
    pub media_url_seconds: u32,
    pub sandbox: bool,
    pub providers: Providers,
    /// Takes the place of the built-in matcher.
    pub compliance_service: Option<ComplianceService>,
    /// How old a person's last screening may grow before the daily refresh repeats it.
    pub rescreen_days: u16,
    /// Private ranges that webhooks may reach.
    pub webhook_allowed_ranges: Vec<IpNet>,
    pub watchlists: Schedule,
    /// Each takes the place of an imported register.
    pub gateways: Gateways,
    pub company_gateway: Option<providers::Gateway>,
    /// The per cent of a company, owned or controlled, from which a person must verify their ID.
    pub ownership_threshold: u8,
    pub video: Video,
    /// Takes the place of the media directory.
    pub bucket: Option<providers::Bucket>,
    pub open_id: Option<providers::OpenId>,
    /// Requests a minute that one server takes from one bearer token; 0 for no limit.
    pub rate_per_key: u32,
    /// Likewise from one address, of those that have no bearer token.
    pub rate_per_address: u32,
    /// Drafts the words of a rejection, when a reviewer asks it to.
    pub rewriter: Option<providers::LanguageModel>,
    /// The folder that `scripts/install-models` fills. Without one, nothing is analysed.
    pub models: Option<PathBuf>,
    /// The labels and titles by which the fields of a document are found.
    pub vocabulary: crate::vision::document::Vocabulary,
    /// A program that draws a PDF when started with [`pdf::COMMAND`](crate::platform::media::pdf::COMMAND).
    /// Without one, PDFs are drawn in this process, where nothing limits their time or memory.
    pub pdf_program: Option<PathBuf>,
    /// How many pictures are analysed at a time. Without it, one for each core that the process may use.
    pub analysis_threads: Option<NonZero<usize>>,
    /// The most names in all of one merchant's own watchlists. Every server holds them in memory.
    pub merchant_list_names: u32,
    /// A standby of the database, for charts, exports and searches.
    pub replica: Option<PgConnectOptions>,
}

impl Settings {
    /// The operator's name until someone gives it another.
    pub const DEFAULT_OPERATOR_NAME: &str = "Countersign";

    /// Only there do customers have a Taxpayer Registration Number (TRN) and live in a parish.
    pub fn is_in_jamaica(&self) -> bool {
        self.country == JAMAICA
    }

    pub fn new(data_dir: PathBuf, public_url: String) -> Self {
        Self {
            data_dir,
            public_url,
            master_key: None,
            operator_name: Self::DEFAULT_OPERATOR_NAME.into(),
            time_zone: chrono_tz::America::Jamaica,
            country: JAMAICA.into(),
            languages: Languages::default(),
            phone_region: JAMAICA.into(),
            media_url_seconds: 900,
            sandbox: false,
            providers: Providers::default(),
            compliance_service: None,
            rescreen_days: 30,
            webhook_allowed_ranges: Vec::new(),
            watchlists: Schedule::default(),
            gateways: Gateways::default(),
            company_gateway: None,
            ownership_threshold: 25,
            video: Video::default(),
            rewriter: None,
            bucket: None,
            open_id: None,
            rate_per_key: 6000,
            rate_per_address: 6000,
            models: None,
            vocabulary: Default::default(),
            pdf_program: None,
            analysis_threads: None,
            merchant_list_names: 100_000,
            replica: None,
        }
    }
}
