//! The one way to decrypt a row that a query has read.
//!
//! The query selects `key_of(customer_id) as key` or `wrapped_key(key_id) as key` beside the encrypted column.

use serde::de::DeserializeOwned;
use uuid::Uuid;

use super::{Keyring, PersonKey};
use crate::{Error, Result};

/// What those two SQL functions return: the key's id, followed by the wrapped key.
pub(crate) type RowKey = Option<Vec<u8>>;

impl Keyring {
    /// For a row with several encrypted columns, or whose key is needed afterwards.
    pub(crate) fn open_key(&self, key: &RowKey) -> Result<PersonKey> {
        let parts = key.as_deref().and_then(<[u8]>::split_first_chunk);
        let (id, wrapped) = parts.ok_or_else(|| Error::internal("an encrypted row has no key"))?;
        self.unwrap_key(Uuid::from_bytes(*id).into(), wrapped)
    }

    pub(crate) fn open_row<T: DeserializeOwned>(
        &self,
        key: &RowKey,
        column: &str,
        row: impl Into<Uuid>,
        encrypted: &[u8],
    ) -> Result<T> {
        self.open_key(key)?.open(column, row, encrypted)
    }

    /// For work on many rows, which one damaged row must not stop. It gives `None` for that row, and logs it.
    pub(crate) fn open_unless_damaged<T: DeserializeOwned>(
        &self,
        key: &RowKey,
        column: &str,
        row: Uuid,
        encrypted: &[u8],
    ) -> Option<T> {
        let opened = self.open_row(key, column, row, encrypted);
        opened
            .inspect_err(|_| tracing::warn!(column, %row, "a damaged row is read as blank"))
            .ok()
    }
}
