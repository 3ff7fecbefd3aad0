//! Every rule, query and job of Countersign, in eight layers.
//!
//! A layer imports only from those below it, and the subjects within a layer form no cycle. From the
//! top, they are [`operate`], [`console`], [`journeys`], [`verification`], [`people`], [`tenancy`],
//! [`platform`] and [`kernel`]. `tests/library/layers.rs` enforces the order.
//!
//! An operation takes the [`Platform`], the [`Caller`] and typed input. It owns validation,
//! authorisation, the transaction, the audit entry and the jobs that it enqueues.
//! [`verification::requests::initiate_request`] is a good first one to read.

#[macro_use]
pub mod kernel;

mod compat;
pub mod console;
pub mod journeys;
pub mod operate;
pub mod people;
pub mod platform;
pub mod tenancy;
pub mod verification;

pub use compat::*;
pub use countersign_vision as vision;
pub use kernel::{
    caller::{Actor, Caller, Member, Privilege, Role, TenantScope},
    error::{Error, ErrorCode, FieldError, Result},
};
pub use platform::{installation::Platform, settings::Settings};
