//! The vocabulary that every other layer uses: errors, ids, the caller, contacts, languages, money and the checks on typed
//! input.
//!
//! Nothing here touches the database. Start with `caller/`, then `error/`.

#[macro_use]
mod words;

pub mod caller;
pub(crate) mod clock;
pub mod contact;
pub mod dates;
pub mod error;
pub(crate) mod html;
pub mod ids;
pub mod language;
pub mod money;
pub mod tabular;
pub mod validate;
