//! Encryption under one key per person, and the keyed digests by which encrypted values are found and sorted.
//!
//! Start with [`Keyring`], which wraps (encrypts) each [`PersonKey`] under the master key. In this code, to `seal` is
//! to encrypt and to `open` is to decrypt.

mod keyring;
mod master;
mod person;
mod row;
mod search;
mod sort;
pub(crate) mod unrotated;

pub use keyring::Keyring;
pub(crate) use keyring::{DIGEST_KEY, PERSON_KEY, check_key, check_key_before_migrating};
pub use master::{KEY_FILE, generate_key};
pub(crate) use master::{Source, write};
pub(crate) use person::Cipher;
pub use person::PersonKey;
pub(crate) use row::RowKey;
pub(crate) use sort::SortField;

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};

/// 192 random bits, safe in a URL or a cookie.
pub fn random_token() -> String {
    URL_SAFE_NO_PAD.encode(rand::random::<[u8; 24]>())
}
