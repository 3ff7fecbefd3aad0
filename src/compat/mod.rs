//! Keeps programs compiling that were written against an earlier release of this library.
//!
//! Start with `paths.rs`, which has the earlier paths and names. The other files keep earlier signatures working.
//! Nothing in the layers may import from here, and `tests/library/compat.rs` uses all of it.

mod audit_entry;
mod decision_webhooks;
mod methods;
mod paths;

pub use paths::*;
