//! All that an installation stores, decrypted with every key that it has.
//!
//! The tables, columns and files are discovered and not listed, so new ones are read too.

use std::{collections::BTreeSet, path::Path};

use countersign::kernel::ids::MediaId;
use countersign::platform::crypto::PersonKey;
use serde_json::{Map, Value};
use sqlx::AssertSqlSafe;
use uuid::Uuid;

use crate::TestPlatform;

/// These are encrypted with the master key, and hold only keys.
const WRAPPED_KEYS: [&str; 2] = ["person_keys.wrapped", "installation.digest_key"];

#[derive(Default)]
pub struct Remains {
    /// Each `table.column` with one of its values, decrypted and in lower case.
    values: Vec<(String, String)>,
    /// The files of the store, decrypted.
    pub files: Vec<Vec<u8>>,
    /// The columns and files that are encrypted, but that no key opens.
    pub unreadable: BTreeSet<String>,
    pub empty_tables: BTreeSet<String>,
}

impl Remains {
    pub async fn of(app: &TestPlatform) -> Self {
        let ids: Vec<Uuid> = sqlx::query_scalar("select id from person_keys")
            .fetch_all(&app.db)
            .await
            .unwrap();
        let mut keys = Vec::new();
        for id in ids {
            keys.push(app.keyring.load_key(&app.db, id.into()).await.unwrap());
        }
        let tables: Vec<(String, String)> = sqlx::query_as(
            "select schemaname::text, tablename::text from pg_tables where schemaname not in ('pg_catalog', 'information_schema')",
        )
        .fetch_all(&app.db)
        .await
        .unwrap();
        let mut remains = Self::default();
        for (schema, table) in tables {
            let query = AssertSqlSafe(format!("select to_jsonb(t) from {schema}.{table} t"));
            let rows: Vec<Value> = sqlx::query_scalar(query).fetch_all(&app.db).await.unwrap();
            if rows.is_empty() && schema == "public" {
                remains.empty_tables.insert(table.clone());
            }
            for row in rows {
                remains.read_row(&keys, app.operator.uuid(), &table, row.as_object().unwrap());
            }
        }
        remains.read_files(&keys, &app.settings.data_dir.join("media"));
        remains
    }

    /// A value is encrypted for its `table.column` and an id, which is one of its row's or the operator's.
    fn read_row(
        &mut self,
        keys: &[PersonKey],
        operator: Uuid,
        table: &str,
        row: &Map<String, Value>,
    ) {
        let id_in = |value: &Value| match bytes_of(value) {
            Some(bytes) => Uuid::from_slice(bytes.get(..16)?).ok(),
            None => value.as_str()?.parse().ok(),
        };
        let ids: Vec<Uuid> = row.values().filter_map(id_in).chain([operator]).collect();
        for (column, value) in row {
            let place = format!("{table}.{column}");
            let text = match bytes_of(value) {
                None => value.to_string(),
                Some(bytes) => {
                    let opened = open(keys, &place, &ids, &bytes);
                    // By chance, a digest or a sort key starts like an encrypted value. They have 33 bytes at most.
                    let is_encrypted = bytes.first() == Some(&1) && bytes.len() > 33;
                    if opened.is_none() && is_encrypted && !WRAPPED_KEYS.contains(&place.as_str()) {
                        self.unreadable.insert(place.clone());
                    }
                    String::from_utf8_lossy(&opened.unwrap_or(bytes)).into()
                }
            };
            self.values.push((place, text.to_lowercase()));
        }
    }

    /// A picture's file is named `id.size`.
    fn read_files(&mut self, keys: &[PersonKey], path: &Path) {
        if let Ok(entries) = std::fs::read_dir(path) {
            return entries.for_each(|entry| self.read_files(keys, &entry.unwrap().path()));
        }
        let name = path.file_name().unwrap().to_str().unwrap();
        let opened = name.split_once('.').and_then(|(id, size)| {
            let id = id.parse::<MediaId>().ok()?.uuid();
            open(keys, size, &[id], &std::fs::read(path).unwrap())
        });
        match opened {
            Some(file) => self.files.push(file),
            None => drop(self.unreadable.insert(name.into())),
        }
    }

    /// The columns that hold this text, which is in lower case.
    pub fn holding(&self, text: &str) -> BTreeSet<&str> {
        let found = self.values.iter().filter(|(_, value)| value.contains(text));
        found.map(|(place, _)| place.as_str()).collect()
    }

    /// The columns of search digests that find this word.
    pub fn finding(&self, app: &TestPlatform, word: &str) -> BTreeSet<&str> {
        let indexes = self
            .values
            .iter()
            .filter(|(place, _)| place.contains("search"));
        let found = indexes.filter(|(place, terms)| {
            let prefixes = app.keyring.search_terms(place, [word]);
            prefixes.iter().all(|prefix| terms.contains(prefix))
        });
        found.map(|(place, _)| place.as_str()).collect()
    }
}

fn bytes_of(value: &Value) -> Option<Vec<u8>> {
    hex::decode(value.as_str()?.strip_prefix("\\x")?).ok()
}

fn open(keys: &[PersonKey], label: &str, ids: &[Uuid], bytes: &[u8]) -> Option<Vec<u8>> {
    let keys = keys.iter().filter(|_| bytes.first() == Some(&1));
    let mut tries =
        keys.flat_map(|key| ids.iter().map(move |&id| key.open_bytes(label, id, bytes)));
    tries.find_map(Result::ok)
}
