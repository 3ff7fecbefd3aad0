//! The review queue, the printable case file, search and saved views. Start with `queue`.

mod file;
mod queue;
mod search;
mod views;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::QUEUE, queue::page),
        PageRoute::new("/cases/{id}", file::page),
        PageRoute::new("/search", search::page),
        PageRoute::new(paths::SAVED_VIEWS, views::page),
    ]
}
