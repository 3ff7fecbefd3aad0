//! Importing customers from a file. Start with `list`, which takes the upload.

mod detail;
mod list;
mod options;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::IMPORTS, list::page),
        PageRoute::new("/imports/{id}", detail::page),
    ]
}
