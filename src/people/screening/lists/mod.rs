//! Watchlists: reading their files, storing them, downloading them again, and caching them for search.
//!
//! Start with `import.rs`. `formats/` reads the files, and `publishers.rs` has the lists that can be switched on.

mod cache;
mod changes;
mod contents;
mod download;
mod draft;
mod formats;
mod import;
mod input;
mod limits;
mod manage;
mod publishers;
mod refresh;
mod replace;
mod sources;
mod store;
mod subscriptions;
mod view;

pub(crate) use cache::drop_deleted;
pub use cache::{Loaded, in_force};
pub use changes::Changes;
pub use contents::{Contents, Sample};
pub use formats::{ListFormat, ParsedList, TEMPLATE, parse};
pub use import::{Upload, import_as_operator, import_from_disk, import_watchlists};
pub use input::{ListFile, OpenListFile};
pub use manage::{delete_watchlist, list_as_operator, list_watchlists};
pub use publishers::Publisher;
pub(crate) use refresh::RefreshLists;
pub use refresh::{refresh_due, refresh_soon, refresh_watchlists};
pub use subscriptions::{
    add_as_operator, remove_as_operator, switch_off_watchlist, switch_on_watchlist,
};
pub use view::{Edition, Imported, PublisherState, SourceState, Watchlist, Watchlists};
