//! What happens to a request before and after its handler. `routes.rs` has the order.

mod address;
pub mod caller;
pub mod headers;
pub mod log;
pub mod origin;
pub mod overload;
pub mod rate;
