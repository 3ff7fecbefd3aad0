//! Who uses the installation: the operator and its merchants, with their users, API keys and branding.
//!
//! Start with `accounts/`.

pub mod accounts;
pub mod branding;
