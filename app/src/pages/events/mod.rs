//! A workspace's identity events, and how long they are kept. Start with `list`.

mod list;
mod retention;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::EVENTS, list::page),
        PageRoute::new(paths::EVENT_RETENTION, retention::page),
    ]
}
