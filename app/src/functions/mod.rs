//! Server functions: the only way from a page or a JSON route to an operation of the library. Each
//! subject has a file. Start with `declare`, whose macro they all use.

pub mod accounts;
pub mod authentications;
pub mod branding;
pub mod cases;
mod context;
pub mod customer;
pub mod dashboard;
mod declare;
pub mod dossiers;
pub mod events;
mod failure;
pub mod flows;
pub mod health;
pub mod identities;
pub mod imports;
pub mod journal;
pub mod meetings;
pub mod messaging;
pub mod policy;
pub mod portal;
pub mod privacy;
pub mod proofs;
pub mod recovery;
pub mod registers;
pub mod reports;
pub mod requests;
pub mod screening;
pub mod security;
pub mod specimens;
pub mod tickets;
pub mod trn;
pub mod watchlists;
pub mod webhooks;

pub use context::{Call, as_caller, current, on_findings, provide, with_journal};
pub(crate) use declare::server_functions;
pub use failure::Failure;
