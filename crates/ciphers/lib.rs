//! The cryptographic primitives: [`encrypt`] and [`decrypt`], keyed hashes ([`Digester`]), and sort
//! keys for encrypted text ([`SortCipher`]).
//!
//! They are not generic, and have a crate of their own, so that a debug build can optimise them.
//! Unoptimised, encrypting one picture takes a tenth of a second.

mod order;

use aes_gcm::{
    Aes256Gcm, KeyInit,
    aead::{Aead, Payload},
};
use hmac::{Hmac, Mac};
use sha2::Sha256;

pub use order::SortCipher;

/// AES-256-GCM. `None` only for a message of more than 64 GB.
pub fn encrypt(key: &[u8; 32], nonce: &[u8; 12], aad: &[u8], msg: &[u8]) -> Option<Vec<u8>> {
    Aes256Gcm::new(key.into())
        .encrypt(nonce.into(), Payload { msg, aad })
        .ok()
}

pub fn decrypt(key: &[u8; 32], nonce: &[u8; 12], aad: &[u8], msg: &[u8]) -> Option<Vec<u8>> {
    Aes256Gcm::new(key.into())
        .decrypt(nonce.into(), Payload { msg, aad })
        .ok()
}

/// HMAC-SHA256 under one key.
pub struct Digester(Hmac<Sha256>);

impl Digester {
    pub fn new(key: &[u8; 64]) -> Self {
        Self(Hmac::new(key.into()))
    }

    pub fn digest(&self, purpose: &str, value: &str) -> [u8; 32] {
        self.mac(purpose, value).finalize().into_bytes().into()
    }

    /// Compares in constant time.
    pub fn matches(&self, purpose: &str, value: &str, digest: &[u8]) -> bool {
        self.mac(purpose, value).verify_slice(digest).is_ok()
    }

    fn mac(&self, purpose: &str, value: &str) -> Hmac<Sha256> {
        let mac = self.0.clone().chain_update(purpose);
        mac.chain_update([0]).chain_update(value)
    }
}
