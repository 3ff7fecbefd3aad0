//! Verification requests, made singly or from a file. Start with `new`, then `detail`.

mod bulk;
mod company;
mod detail;
pub mod handover;
mod list;
mod messages;
mod new;
mod terms;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::REQUESTS, list::page),
        PageRoute::new(paths::NEW_REQUEST, new::page),
        PageRoute::new(paths::BULK_REQUESTS, bulk::upload),
        PageRoute::new("/identity/requests/bulk/{id}", bulk::preview),
        PageRoute::new("/identity/requests/{id}", detail::page),
        PageRoute::new("/identity/requests/{id}/company", company::page),
    ]
}
