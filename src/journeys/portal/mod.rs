//! The customer's own page: their reports, what is asked of them, and who has access.
//!
//! Start with `session.rs` for signing in, then `overview.rs`.

mod access;
mod overview;
mod session;

pub use access::revoke_access;
pub use overview::*;
pub use session::{check_sign_in_code, send_sign_in_code, sign_out_customer};
