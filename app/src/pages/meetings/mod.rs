//! Video meetings, as staff see them. Start with `room`, the page of one call.

mod list;
mod panels;
mod room;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::MEETINGS, list::page),
        PageRoute::new("/identity/meetings/{id}", room::page),
    ]
}
