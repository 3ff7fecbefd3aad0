//! The clients and settings of outside services, one file or folder for each. None of them touches the database.
//!
//! Start with `egress.rs`, the HTTP client that they share.

mod bucket;
mod compliance;
pub(crate) mod connection;
mod daily;
pub(crate) mod egress;
mod gateway;
mod language_model;
mod messages;
pub(crate) mod network;
mod open_id;
mod video;
mod watchlist_sources;

pub use bucket::Bucket;
pub use compliance::ComplianceService;
pub use daily::Daily;
pub(crate) use daily::down;
pub use gateway::{Gateway, Gateways};
pub use language_model::LanguageModel;
pub(crate) use messages::{Extras, OutgoingMessage, Retry, Undelivered};
pub use messages::{Providers, SmtpOAuth};
pub use network::Network;
pub(crate) use open_id::token;
pub use open_id::{OpenId, OpenIdSettings};
pub use video::{IceServer, Video};
pub(crate) use watchlist_sources::file_name;
pub use watchlist_sources::{Schedule, Source};
