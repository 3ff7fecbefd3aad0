//! What callers are told of lists. The entries themselves leave only as screening matches.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Changes, ListFormat};
use crate::kernel::ids::{WatchlistId, prefixed};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Watchlists {
    /// Every list that the caller's identities are screened against.
    pub lists: Vec<Watchlist>,
    /// The scheduled downloads. Empty for a merchant.
    pub sources: Vec<SourceState>,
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
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = WatchlistSource)]
pub struct SourceState {
    pub name: String,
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
