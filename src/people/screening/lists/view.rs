//! What callers are told of lists. The entries themselves leave only as screening matches, and as an import's samples.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Changes, Contents, ListFormat, Publisher};
use crate::kernel::ids::{WatchlistId, prefixed};
use crate::people::screening::{ListCategory, Sensitivity};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Watchlists {
    /// Every list that the caller's identities are screened against.
    pub lists: Vec<Watchlist>,
    /// The scheduled downloads. Empty for a merchant.
    pub sources: Vec<SourceState>,
    /// The lists that can be switched on. Empty for a merchant.
    pub publishers: Vec<PublisherState>,
    pub sensitivity: Sensitivity,
    /// For a merchant: the most names that its own lists may have together, counting aliases.
    #[serde(rename = "mostNames")]
    pub most_names: Option<u32>,
}

impl Watchlists {
    /// The names of the lists that are stale, and of the sources that failed before they brought a list.
    pub fn stale(&self) -> Vec<&str> {
        let lists = self.lists.iter().filter(|list| list.is_stale);
        let is_missing =
            |source: &&SourceState| source.failed_at.is_some() && source.succeeded_at.is_none();
        let missing = self
            .sources
            .iter()
            .filter(is_missing)
            .map(|source| source.name.as_str());
        let mut names: Vec<&str> = lists
            .map(|list| list.name.as_str())
            .chain(missing)
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = PublishedWatchlist)]
pub struct PublisherState {
    pub publisher: Publisher,
    pub name: String,
    pub category: ListCategory,
    pub is_on: bool,
    /// What its licence asks, where that is anything.
    pub terms: Option<String>,
}

/// One version of a list, as a screening found it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = WatchlistEdition)]
pub struct Edition {
    #[serde(serialize_with = "prefixed")]
    #[schema(value_type = String)]
    pub list_id: WatchlistId,
    pub name: String,
    pub category: ListCategory,
    pub version: i64,
    /// The date that the publisher's file gave itself.
    pub published_on: Option<NaiveDate>,
    pub imported_at: DateTime<Utc>,
}

impl std::fmt::Display for Edition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let day = self.published_on.unwrap_or(self.imported_at.date_naive());
        write!(
            f,
            "{} (version {} of {})",
            self.name,
            self.version,
            day.format("%-d %b %Y")
        )
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Watchlist {
    #[serde(serialize_with = "prefixed")]
    pub id: WatchlistId,
    pub name: String,
    pub format: ListFormat,
    /// The operator's, so it applies to every tenant.
    pub shared: bool,
    pub version: i64,
    pub entries: i64,
    /// Listed names and aliases together.
    pub names: i64,
    /// When an import last changed the list.
    pub updated_at: DateTime<Utc>,
    /// When a download last succeeded, with or without a change.
    pub checked_at: Option<DateTime<Utc>>,
    /// When the latest download failed, if it did. The list stays in force.
    pub refresh_failed_at: Option<DateTime<Utc>>,
    /// The gravest among its entries.
    pub category: ListCategory,
    /// The date that the publisher's file gave itself.
    pub published_on: Option<NaiveDate>,
    /// When it was last imported or downloaded, with or without a change.
    pub imported_at: DateTime<Utc>,
    /// No download has succeeded for two periods. Or it is a publisher's list that was last imported by hand over a week ago.
    pub is_stale: bool,
    /// Set if the list is one that was switched on.
    pub publisher: Option<Publisher>,
    /// What the last import understood, for those who manage the list.
    pub contents: Option<Contents>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = WatchlistSource)]
pub struct SourceState {
    pub name: String,
    /// Set if the source is a list that was switched on.
    pub publisher: Option<Publisher>,
    pub succeeded_at: Option<DateTime<Utc>>,
    /// Set, with `failure`, while the latest download is one that failed.
    pub failed_at: Option<DateTime<Utc>>,
    pub failure: Option<String>,
    #[serde(skip)]
    pub(super) lists: Vec<WatchlistId>,
}

/// What an import did to one list.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = ImportedWatchlist)]
pub struct Imported {
    #[serde(serialize_with = "prefixed")]
    pub id: WatchlistId,
    pub name: String,
    pub format: ListFormat,
    pub version: i64,
    pub entries: usize,
    pub added: usize,
    pub changed: usize,
    pub removed: usize,
    /// The gravest among its entries.
    pub category: ListCategory,
    /// Its entries or its category changed, so everyone is screened again.
    pub is_new_version: bool,
    #[serde(flatten)]
    pub contents: Contents,
}

impl Imported {
    pub fn changes(&self) -> Changes {
        Changes {
            added: self.added,
            changed: self.changed,
            removed: self.removed,
        }
    }
}
