//! The queue, the strip above each case, and the case file.

mod file;
mod queue;
mod search;

use crate::{
    page::PageRoute,
    paths::{self, QUEUE},
    shared::saved_views,
};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(QUEUE, queue::page),
        PageRoute::new("/cases/{id}", file::page),
        PageRoute::new("/search", search::page),
        PageRoute::new(paths::SAVED_VIEWS, saved_views::page),
    ]
}
