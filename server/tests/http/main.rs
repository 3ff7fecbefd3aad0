//! The real binary, tested over HTTP. One test binary, so that it is linked once.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod access;
mod analysis;
mod app;
mod audit;
mod backup;
mod bad_input;
mod browser;
mod bulk;
mod client;
mod commands;
mod console;
mod contract;
mod events;
mod first_start;
mod flows;
mod forms;
mod holds;
mod identities;
mod journey;
mod limits;
mod meetings;
mod operations;
mod organisations;
mod outcome_pages;
mod proofs;
mod queue;
mod receiver;
mod registers;
mod routes;
mod sandbox;
mod scene;
mod specification;
mod watchlists;
