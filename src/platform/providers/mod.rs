//! TODO

mod bucket;
mod compliance;
mod daily;
pub(crate) mod egress;
mod gateway;
mod messages;
mod open_id;
mod watchlist_sources;

pub use bucket::{Bucket, open_store};
pub use compliance::ComplianceService;
pub use daily::Daily;
pub(crate) use daily::{DeleteRoom, entrance};
pub use gateway::{Gateway, Gateways};
pub use messages::Providers;
pub(crate) use messages::{Letter, Undelivered};
pub use open_id::{OpenId, OpenIdSettings};
pub(crate) use watchlist_sources::file_name;
pub use watchlist_sources::{Schedule, Source};
