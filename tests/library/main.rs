//! The operations, on real Postgres. One binary, to link once.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod accounts;
mod customer;
mod demo;
mod journey;
mod messaging;
mod platform;
mod receiver;
mod reports;
mod requests;
mod smtp_server;
mod webhooks;

pub use platform::TestPlatform;
