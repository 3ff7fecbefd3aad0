//! Who uses the installation: the operator and its merchants, with their users, API keys and branding.
//!
//! Start with [`accounts`]. [`branding`] is how a merchant's pages look to its customers.

pub mod accounts;
pub mod branding;
