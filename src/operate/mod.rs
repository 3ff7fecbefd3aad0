//! Running an installation: start-up, upgrades, the job worker, backups, health checks and the demo.
//!
//! This layer wires the others together, so it alone may know them all. Start with `startup.rs`.

pub mod backup;
pub mod cluster;
pub mod demo;
pub mod doctor;
pub mod health;
pub mod mode;
mod schema;
mod startup;
mod upgrades;
pub mod upkeep;
pub mod worker;
