//! The keys that encrypted fields sort by.

use countersign_ciphers::SortCipher;

use super::Keyring;

/// A column of sort keys. Each has a secret of its own.
#[derive(Clone, Copy)]
pub(crate) struct SortField {
    pub table: &'static str,
    pub column: &'static str,
}

impl SortField {
    pub const fn new(table: &'static str, column: &'static str) -> Self {
        Self { table, column }
    }
}

impl Keyring {
    pub(crate) fn sort_cipher(&self, SortField { table, column }: SortField) -> SortCipher {
        SortCipher::new(&self.digest("sort keys", &format!("{table}.{column}")))
    }

    /// Case and accents do not count, and other scripts sort as they are romanised.
    pub(crate) fn sort_key(&self, field: SortField, text: Option<&str>) -> Vec<u8> {
        let text = deunicode::deunicode(text.unwrap_or_default());
        self.sort_cipher(field).key(&text)
    }
}
