//! From a merchant's request to a decision that it can rely on.
//!
//! `records/` is at the bottom, with the stored requests and reports. `flows.rs` keeps what merchants demand,
//! and `analysis/` examines the pictures.
//! `policy/`, `cases/` and `approvals/` organise the review, and `gate/` decides whether a clearance may go
//! ahead. `notices.rs`, `completion.rs` and `retraction.rs` tell the merchant. The operations are at the top, in `trn/`,
//! `reports/`, `requests/`, `proofs/` and `authentications/`. Start with `requests/initiate.rs`, then `reports/decide.rs`.

pub mod analysis;
pub mod approvals;
pub mod authentications;
pub mod cases;
mod completion;
pub mod flows;
pub mod gate;
pub mod notices;
pub mod policy;
pub mod proofs;
pub mod records;
pub mod reports;
pub mod requests;
pub mod retraction;
pub mod trn;
