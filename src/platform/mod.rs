//! The machinery under every feature: settings, encryption, the audit log, jobs, lists, stored pictures, email, SMS
//! and webhooks.
//!
//! It knows nothing of requests or reports. Start with `installation/`, which has the [`Platform`] that every
//! operation takes.

pub mod audit;
pub(crate) mod backoff;
pub mod crypto;
pub(crate) mod disk;
pub mod features;
pub mod forms;
pub mod idempotency;
pub mod installation;
pub mod jobs;
pub mod key_rotation;
pub mod listing;
pub(crate) mod locks;
pub mod media;
pub mod messaging;
pub mod provider_health;
pub mod providers;
pub mod retry_after;
pub mod settings;
pub(crate) mod sweep;
pub mod webhooks;

pub use installation::{PgConnectOptions, PgPool, Platform};
