//! The people who are being checked: their records, their screening against watchlists, their identity events, and
//! the government registers that know them.
//!
//! Start with `identities/`. `onboarding/` has the operations that both change an identity and screen it.

pub mod events;
pub mod identities;
pub mod imports;
pub(crate) mod legal_holds;
pub mod onboarding;
pub mod registers;
pub mod screening;
