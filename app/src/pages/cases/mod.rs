//! The queue, the strip above each case, and the case file.

pub mod desk;
mod file;
mod queue;
mod search;
pub mod views;

use crate::{
    page::PageRoute,
    paths::{self, QUEUE},
};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(QUEUE, queue::page),
        PageRoute::new("/cases/{id}", file::page),
        PageRoute::new("/search", search::page),
        PageRoute::new(paths::SAVED_VIEWS, views::page),
    ]
}
