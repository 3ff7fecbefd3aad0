//! What takes a person through a verification step by step: the customer's link and own page, badges, account
//! recovery, video meetings, traffic tickets, automatic rules and the sandbox's specimens and simulations.
//!
//! Start with `customer/`.

pub mod badges;
mod browser;
pub mod customer;
pub(crate) mod deletion;
mod entries;
pub mod meetings;
pub mod portal;
pub mod presentation;
pub mod recovery;
pub mod rules;
pub mod sessions;
pub mod simulation;
pub mod specimens;
pub mod tickets;
