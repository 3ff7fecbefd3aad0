//! A merchant's flows. Start with `editor`, the page. `form` draws its controls, `values` reads them, and `preview`
//! shows the customer's screens beside them.

mod editor;
mod form;
mod list;
mod preview;
mod values;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::FLOWS, list::page),
        PageRoute::new(paths::NEW_FLOW, editor::new),
        PageRoute::new("/settings/flows/{id}", editor::saved),
    ]
}
