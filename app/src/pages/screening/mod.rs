//! Watchlist hits: the queue, and the page on which one is decided. Start with `hit`.

pub mod hit;
mod queue;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::HITS, queue::page),
        PageRoute::new("/screening/{id}", hit::page),
    ]
}
