//! The operations that both change an identity and screen it: create, correct and screen again.
//!
//! Start with [`create_identity`]. If the compliance service is down, `retry.rs` hands the call to a job.

mod correct;
mod create;
mod refresh;
mod retry;

pub use correct::correct_identity;
pub use create::create_identity;
pub use refresh::refresh_compliance;
pub(crate) use retry::RetryCall;
