//! Watchlist hits: the queue, and the page on which one is decided.

pub mod comparison;
pub mod hit;
mod queue;

use countersign::screening::Hit;
use leptos::prelude::*;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::HITS, queue::page),
        PageRoute::new("/screening/{id}", hit::page),
    ]
}

/// The entry's primary name, whichever of its names matched.
pub fn listed_name(hit: &Hit) -> String {
    let primary = hit.matched.entry.names.first();
    primary.unwrap_or(&hit.matched.matched_name).text.clone()
}

pub fn decider(hit: &Hit) -> &str {
    hit.decided_by.as_deref().unwrap_or("A reviewer")
}

/// The score as a figure beside a bar.
fn score(score: f64) -> AnyView {
    view! {
        <span class="score">
            <strong>{format!("{score:.1}")}</strong>
            <svg viewBox="0 0 100 6" preserveAspectRatio="none" aria-hidden="true">
                <rect width=score.to_string() height="6" />
            </svg>
        </span>
    }
    .into_any()
}
