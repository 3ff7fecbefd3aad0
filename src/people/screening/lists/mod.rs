//! Watchlists: reading their files, storing them, downloading them again, and caching them for search.
//!
//! Start with `import.rs`. The formats are the US Office of Foreign Assets Control's (`ofac.rs`), the
//! UN's (`un.rs`), and a tenant's own spreadsheet (`own.rs`).

mod births;
mod cache;
mod changes;
mod download;
mod import;
mod manage;
mod ofac;
mod own;
mod parse;
mod refresh;
#[cfg(test)]
mod tests;
mod un;
mod view;

pub(crate) use cache::drop_deleted;
pub use cache::{Loaded, in_force};
pub use changes::Changes;
pub use import::{Upload, import_as_operator, import_watchlists};
pub use manage::{delete_watchlist, list_watchlists};
pub use own::TEMPLATE;
pub use parse::{ListFile, ListFormat, ParsedList, parse};
pub(crate) use refresh::RefreshLists;
pub use refresh::{refresh_due, refresh_soon, refresh_watchlists};
pub use view::{Imported, SourceState, Watchlist, Watchlists};

/// The associated data of a list's encrypted entries.
const ENTRIES: &str = "watchlists.entries";
