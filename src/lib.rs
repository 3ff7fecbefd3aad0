//! Every rule, query and job of Countersign, one folder per subject.
//!
//! An operation takes the [`Platform`], the [`Caller`] and typed input. It owns validation,
//! authorisation, the transaction, the audit entry and the jobs that it enqueues.

#[macro_use]
mod words;

pub mod accounts;
pub mod analysis;
pub mod approvals;
pub mod audit;
pub mod authentications;
pub mod backup;
pub mod badges;
pub mod branding;
pub mod caller;
pub mod cases;
pub mod checklist;
pub mod cluster;
pub mod concern;
pub mod contact;
pub mod crypto;
pub mod customer;
pub mod dashboard;
pub mod demo;
mod disk;
pub mod doctor;
mod egress;
pub mod error;
pub mod events;
pub mod exports;
pub mod gate;
pub mod health;
mod html;
pub mod idempotency;
pub mod identities;
pub mod ids;
pub mod insights;
pub mod jobs;
pub mod listing;
mod locks;
pub mod media;
pub mod meetings;
pub mod messaging;
pub mod money;
pub mod platform;
pub mod policy;
pub mod portal;
pub mod privacy;
pub mod recovery;
pub mod registers;
pub mod reports;
pub mod requests;
pub mod retraction;
pub mod retry_after;
pub mod rules;
pub mod saved_views;
mod schema;
pub mod screening;
pub mod search;
pub mod settings;
pub mod specimens;
mod sweep;
pub mod tabular;
pub mod tickets;
pub mod trn;
pub mod upkeep;
pub mod validate;
pub mod webhooks;

pub use caller::{Actor, Caller, Member, Privilege, Role};
pub use countersign_vision as vision;
pub use error::{Error, ErrorCode, FieldError, Result};
pub use platform::Platform;
pub use settings::Settings;
