//! The pieces that every page is built from, so that all of them look related. Start with `frame`,
//! which surrounds a page, then `form` and `list`.
//!
//! They are plain functions that return an `AnyView`, which keeps compile times flat. Those with
//! options are builders:
//!
//! ```text
//! let mut list = List::of(&visit, &["status"]);
//! let page = list.accept(functions::search(list.query()?).await)?;
//! Ok(console(&visit, "Requests", move || view! {
//!     {page_header("Requests").description("…").action(button).view()}
//!     {list.filters().search("Search by name").select("status", "Status", choices).view()}
//!     {list.table(&[column("Name"), column("Created").sort("createdAt")], rows, page.paging, empty)}
//!     <form method="post" class="form">
//!         {once()} {form_error(&form)}
//!         {field(&form, "email", "Email").required().input("email")}
//!         {submit("Send")}
//!     </form>
//!     {confirm("withdraw", "Withdraw", "Withdraw it?", "The link stops working.")
//!         .action("withdraw", "Withdraw it").view()}
//! }))
//! ```
//!
//! The classes that pages use directly, defined in `style/`:
//!
//! | For | Classes |
//! | --- | --- |
//! | Buttons, links | `btn` with `btn-primary`, `btn-danger`, `btn-ghost`, `btn-sm`, `btn-lg`; `link` |
//! | Layout | `stack`, `split`, `actions`, `card`, `card-body`, `form`, `form-row` |
//! | Text | `muted`, `faint`, `mono`, `tag` |
//! | Colours | `canvas`, `surface`, `subtle`, `line`, `ink`, `muted`, `accent`, `success`, `warning`, `danger`: as `text-muted` or `var(--color-muted)` |

mod badge;
mod bars;
mod brand;
mod call;
mod dialog;
mod editor;
mod form;
mod frame;
mod icon;
mod layout;
mod list;
mod navigation;
mod qr;
mod shortcuts;
mod stamp;
mod status;
mod table;
mod tabs;
mod time;

pub use badge::{Tone, badge};
pub use bars::{LinkedBar, bars, columns};
pub use brand::{brand_logo, brand_style};
pub use call::call;
pub use dialog::{Confirm, confirm, dialog, dialog_button};
pub use editor::{Editor, Editors};
pub use form::{
    Choice, Field, choice, choices_of, field, form_error, form_row, hidden, submit, template_link,
};
pub use frame::{avatar, console, plain, plain_frame, role_names};
pub use icon::{Icon, icon};
pub use layout::{
    Header, Moment, callout, card, card_with, compared, definitions, empty_state, figures, gallery,
    grouped, mono, page_header, secret_once, tags, text, text_or_dash, timeline, two_lines,
};
pub use list::{Filters, List, export_link};
pub use navigation::Navigation;
pub use qr::qr_code;
pub use stamp::{enter_guard, once, stamp};
pub use table::{Column, column, row_link, table};
pub use tabs::tabs;
pub use time::{Clock, date};

pub use crate::page::logo;

pub(crate) use form::document_choices;
pub(crate) use layout::{counted, new_button};
pub(crate) use qr::link_card;
pub(crate) use status::{Status, check_badge, meeting_badge, notice_with_status, status_badge};
pub(crate) use table::{columns_with_end, customer_button, person_link, subject_link};
