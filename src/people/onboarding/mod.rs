//! TODO

mod correct;
mod create;
mod refresh;
mod retry;

pub use correct::correct_identity;
pub use create::create_identity;
pub use refresh::refresh_compliance;
pub(crate) use retry::RetryCall;
