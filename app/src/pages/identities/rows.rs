//! The rows inside the cards of a person's page.

use leptos::prelude::*;

/// Shown in a card that has no rows.
pub fn empty_note(words: &'static str) -> AnyView {
    view! { <p class="faint text-[0.8125rem]">{words}</p> }.into_any()
}

/// One line of a card: what it is, and at its end its state and its buttons.
pub fn item(what: AnyView, end: Vec<AnyView>) -> AnyView {
    view! { <li>{what} <div class="actions">{end}</div></li> }.into_any()
}

pub fn items(items: Vec<AnyView>, otherwise: &'static str) -> AnyView {
    if items.is_empty() {
        return empty_note(otherwise);
    }
    view! { <ul class="items">{items}</ul> }.into_any()
}
