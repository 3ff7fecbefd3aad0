//! TODO

mod correct;
mod create;
mod retry;

pub use correct::correct_identity;
pub use create::create_identity;
pub(crate) use retry::{RetryCall, Retryable};
