//! What a page is: a function from a [`Visit`] to a [`Reply`]. Start with those two types.
//!
//! A form posts to the address of its own page. The page calls a server function, then either
//! redirects or draws itself again with [`Form::refused`], so nothing typed is lost and no error
//! travels in a URL.

mod assets;
mod document;
mod error;
mod fields;
mod form;
mod panel;
mod reply;
mod route;
mod visit;

pub use assets::{asset, do_without_islands, set_asset_root};
pub use document::document;
pub use error::error_page;
pub use fields::Fields;
pub use form::Form;
pub(crate) use panel::centred_panel;
pub use panel::logo;
pub(crate) use reply::is_local;
pub use reply::{Content, Cookie, Reply};
pub use route::PageRoute;
pub use visit::{FINDINGS_VERSION, SEEN_AT, Visit};
