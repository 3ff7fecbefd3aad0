//! Account recovery, as staff see it. Start with `case`, the page on which one is resolved.

mod case;
mod queue;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::RECOVERIES, queue::page),
        PageRoute::new("/identity/recovery/{id}", case::page),
    ]
}
