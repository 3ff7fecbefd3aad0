//! The operations, on real Postgres. One binary, to link once.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod accounts;
mod customer;
mod demo;
mod events;
mod identities;
mod journey;
mod matching;
mod messaging;
mod people;
mod platform;
mod receiver;
mod reports;
mod requests;
mod screening;
mod smtp_server;
mod upgrade;
mod watchlists;
mod webhooks;

pub use platform::TestPlatform;
