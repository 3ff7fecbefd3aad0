//! The Taxpayer Registration Number (TRN) and traffic ticket registers. Start with `overview`.

mod import;
mod overview;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::REGISTERS, overview::page),
        PageRoute::new("/settings/registers/imports/{id}", import::page),
    ]
}
