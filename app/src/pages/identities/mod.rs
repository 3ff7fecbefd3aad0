//! Identities: the list, the form for a new one, and a page for each person. Start with `detail`,
//! which builds that page from the cards in the other files. `actions` handles its forms.

mod actions;
mod compliance;
mod contacts;
mod detail;
mod dossier;
mod factors;
mod history;
mod list;
mod metadata;
mod new;
mod personal;
mod privacy;
mod record;
mod rows;
mod status;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new("/identities/{id}/privacy", privacy::page),
        PageRoute::new(paths::IDENTITIES, list::page),
        PageRoute::new(paths::NEW_IDENTITY, new::page),
        PageRoute::new("/identities/{id}", detail::page),
        PageRoute::new("/customers/{id}", detail::by_any_id),
    ]
}
