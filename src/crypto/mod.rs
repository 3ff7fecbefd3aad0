//! Sealing under a key per person, and keyed digests for finding what is sealed.

mod keyring;
mod master;
mod person;
mod search;

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
pub use keyring::Keyring;
pub use person::PersonKey;

/// 192 random bits, safe in a URL or a cookie.
pub fn random_token() -> String {
    URL_SAFE_NO_PAD.encode(rand::random::<[u8; 24]>())
}
