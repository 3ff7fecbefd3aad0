//! Face authentications, as merchants and staff see them. One is started from its request's page.
//! Start with `list`, then `detail`.

mod detail;
mod list;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::AUTHENTICATIONS, list::page),
        PageRoute::new("/identity/authentications/{id}", detail::page),
    ]
}
