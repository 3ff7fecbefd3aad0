//! What happens to a request before and after its handler. `routes.rs` has the order. Start with
//! `caller`, which authenticates the request.

mod address;
pub mod caller;
pub mod headers;
pub mod language;
pub mod log;
pub mod origin;
pub mod overload;
pub mod rate;
pub mod stall;
