//! The two registers, and the pages of an import.

mod import;
mod overview;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::REGISTERS, overview::page),
        PageRoute::new("/settings/registers/imports/{id}", import::page),
    ]
}
