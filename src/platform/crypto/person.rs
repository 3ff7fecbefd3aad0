//! AES-256-GCM, with the column and row of each value as associated data.

use countersign_ciphers::{decrypt, encrypt};
use serde::{Serialize, de::DeserializeOwned};
use uuid::Uuid;

use crate::kernel::ids::KeyId;
use crate::{Error, Result};

/// The first byte of every encrypted value, before the nonce and the ciphertext.
const FORMAT: u8 = 1;

#[derive(Clone)]
pub(crate) struct Cipher(pub [u8; 32]);

impl Cipher {
    pub fn seal(&self, column: &str, row: Uuid, msg: &[u8]) -> Result<Vec<u8>> {
        let nonce: [u8; 12] = rand::random();
        let aad = &[row.as_bytes(), column.as_bytes()].concat();
        let encrypted = encrypt(&self.0, &nonce, aad, msg)
            .ok_or_else(|| Error::internal(format!("cannot seal {column}")))?;
        Ok([&[FORMAT], &nonce[..], &encrypted[..]].concat())
    }

    pub fn open(&self, column: &str, row: Uuid, encrypted: &[u8]) -> Result<Vec<u8>> {
        self.try_open(column, row, encrypted).ok_or_else(|| {
            Error::internal(format!("{column} of {row} is damaged or under another key"))
        })
    }

    /// Like [`Self::open`], but it logs no failure, so that several keys can be tried.
    pub fn try_open(&self, column: &str, row: Uuid, encrypted: &[u8]) -> Option<Vec<u8>> {
        let aad = &[row.as_bytes(), column.as_bytes()].concat();
        encrypted
            .strip_prefix(&[FORMAT])
            .and_then(<[u8]>::split_first_chunk::<12>)
            .and_then(|(nonce, msg)| decrypt(&self.0, nonce, aad, msg))
    }
}

/// The key to all that is stored about one person.
#[derive(Clone)]
pub struct PersonKey {
    pub id: KeyId,
    pub(crate) cipher: Cipher,
}

impl PersonKey {
    /// `column` is a fixed name such as `"reports.details"`; `row` is the id of the row.
    pub fn seal<T: Serialize + ?Sized>(
        &self,
        column: &str,
        row: impl Into<Uuid>,
        value: &T,
    ) -> Result<Vec<u8>> {
        let json = serde_json::to_vec(value).map_err(Error::internal)?;
        self.seal_bytes(column, row, &json)
    }

    pub fn open<T: DeserializeOwned>(
        &self,
        column: &str,
        row: impl Into<Uuid>,
        encrypted: &[u8],
    ) -> Result<T> {
        // serde's own message may quote the value, so it stays out of the log.
        serde_json::from_slice(&self.open_bytes(column, row, encrypted)?)
            .map_err(|_| Error::internal(format!("{column} has an unknown shape")))
    }

    /// `None` if it is under another key, or is no JSON.
    pub(crate) fn try_open(
        &self,
        column: &str,
        row: Uuid,
        encrypted: &[u8],
    ) -> Option<serde_json::Value> {
        serde_json::from_slice(&self.cipher.try_open(column, row, encrypted)?).ok()
    }

    pub fn seal_bytes(&self, column: &str, row: impl Into<Uuid>, bytes: &[u8]) -> Result<Vec<u8>> {
        self.cipher.seal(column, row.into(), bytes)
    }

    pub fn open_bytes(
        &self,
        column: &str,
        row: impl Into<Uuid>,
        encrypted: &[u8],
    ) -> Result<Vec<u8>> {
        self.cipher.open(column, row.into(), encrypted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_opens_only_whole_in_its_own_place_under_its_own_key() {
        let (cipher, row) = (Cipher([1; 32]), Uuid::from_u128(1));
        let encrypted = cipher.seal("a.b", row, b"secret").unwrap();
        assert_eq!(cipher.open("a.b", row, &encrypted).unwrap(), b"secret");
        assert_ne!(encrypted, cipher.seal("a.b", row, b"secret").unwrap());
        assert!(cipher.open("a.c", row, &encrypted).is_err());
        assert!(cipher.open("a.b", Uuid::from_u128(2), &encrypted).is_err());
        assert!(Cipher([2; 32]).open("a.b", row, &encrypted).is_err());
        for at in 0..encrypted.len() {
            let mut bent = encrypted.clone();
            bent[at] ^= 1;
            assert!(cipher.open("a.b", row, &bent).is_err());
            assert!(cipher.open("a.b", row, &encrypted[..at]).is_err());
        }
    }
}
