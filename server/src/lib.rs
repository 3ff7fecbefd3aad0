//! Countersign over HTTP and on the command line. The rules live in the `countersign` library.
//! Start at `routes`, which mounts the pages, the JSON API and the middleware, or at `cli`.
#![recursion_limit = "256"]

pub mod api;
mod assets;
pub mod cli;
pub mod cookies;
mod forms;
mod headers;
mod health;
mod language;
mod media;
mod metrics;
mod middleware;
mod pages;
mod refusal;
mod render;
mod routes;
mod rpc;
mod state;
pub mod upload;

pub use routes::{paths, router, router_with};
pub use state::AppState;
