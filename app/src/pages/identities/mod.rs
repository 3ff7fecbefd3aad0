//! Identities: the list, a new one, and one page for each person.

mod actions;
mod compliance;
mod contacts;
mod detail;
mod factors;
mod history;
mod list;
mod metadata;
mod new;
mod personal;
mod privacy;
mod status;
mod verifications;

use leptos::prelude::*;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new("/identities/{id}/privacy", privacy::page),
        PageRoute::new(paths::IDENTITIES, list::page),
        PageRoute::new(paths::NEW_IDENTITY, new::page),
        PageRoute::new("/identities/{id}", detail::page),
    ]
}

/// Stands in a card that has no rows.
fn nothing(words: &'static str) -> AnyView {
    view! { <p class="faint text-[0.8125rem]">{words}</p> }.into_any()
}

/// One line of a card: what it is, and at its end its state and its buttons.
fn item(what: AnyView, end: Vec<AnyView>) -> AnyView {
    view! { <li>{what} <div class="actions">{end}</div></li> }.into_any()
}

fn items(items: Vec<AnyView>, otherwise: &'static str) -> AnyView {
    if items.is_empty() {
        return nothing(otherwise);
    }
    view! { <ul class="items">{items}</ul> }.into_any()
}
