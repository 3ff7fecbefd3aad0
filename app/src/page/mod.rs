//! What a page is: a function from a [`Visit`] to a [`Reply`]. Start with those two types.
//!
//! A form posts to the address of its own page. The page calls a server function, then either
//! redirects or draws itself again with [`Form::refused`], so nothing typed is lost and no error
//! travels in a URL. The server makes each form act once: see `server/src/forms.rs`.

mod assets;
mod document;
mod error;
mod fields;
mod form;
mod panel;
mod reply;
mod route;
mod sandbox;
mod signed_out;
mod visit;

pub use assets::{asset, do_without_islands, set_asset_root};
pub use document::document;
pub use error::error_page;
pub use fields::Fields;
pub use form::Form;
pub(crate) use panel::centred_panel;
pub use panel::logo;
pub(crate) use reply::is_local;
pub use reply::{Content, Cookie, Notice, Reply, Secret};
pub use route::{PageRoute, is_for_customers};
pub use sandbox::{Sandbox, sandbox_mark};
pub use signed_out::signed_out_page;
pub use visit::{DRAWN_AT, FINDINGS_VERSION, FORM_KEY, SEEN_AT, Visit};
