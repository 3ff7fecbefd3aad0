//! What needs attention now.

use countersign::console::attention::Attention;
use leptos::prelude::*;

use crate::{
    components::{Tone, card, grouped},
    paths,
};

/// Only what is not zero, the gravest first.
pub fn panel(attention: Attention) -> AnyView {
    let stale = attention.stale_lists.unwrap_or_default();
    let stale_lists = format!("Screening may miss listed people: {}.", stale.join(", "));
    let of_others = attention
        .all_failing_webhooks
        .filter(|&all| all > attention.failing_webhooks.unwrap_or_default());
    #[rustfmt::skip]
    let all = [
        (attention.overdue_cases, Tone::Danger, ["case is overdue", "cases are overdue"], format!("{}?lane=overdue", paths::QUEUE), "The service level has run out."),
        (attention.open_hits, Tone::Danger, ["hit is open", "hits are open"], paths::HITS.into(), "A possible match with a watchlist waits for a decision."),
        (Some(stale.len() as i64), Tone::Danger, ["watchlist is stale or missing", "watchlists are stale or missing"], paths::WATCHLISTS.into(), &stale_lists),
        (attention.failing_webhooks, Tone::Danger, ["webhook is failing", "webhooks are failing"], paths::WEBHOOKS.into(), "News is not reaching your systems."),
        (of_others, Tone::Warning, ["webhook is failing on this installation", "webhooks are failing on this installation"], paths::HEALTH.into(), "News is not reaching a merchant."),
        (attention.lapsing_requests, Tone::Warning, ["verification lapses soon", "verifications lapse soon"], format!("{}?lapsing=soon", paths::REQUESTS), "Within 30 days."),
        (attention.lapsing_imports, Tone::Warning, ["imported verification lapses soon", "imported verifications lapse soon"], format!("{}?imported=lapsing", paths::IDENTITIES), "Within 30 days."),
    ];
    let item = |(count, tone, [one, many], href, about): (
        Option<i64>,
        Tone,
        [&str; 2],
        String,
        &str,
    )| {
        let count = count.filter(|&count| count > 0)?;
        let words = format!(" {}", if count == 1 { one } else { many });
        Some(view! { <li class=tone.class()><a href=href><strong>{grouped(count)}</strong>{words}</a> <p>{about.to_owned()}</p></li> }.into_any())
    };
    let items = Vec::from_iter(all.into_iter().filter_map(item));
    let body = match items.is_empty() {
        true => view! { <p class="muted">"Nothing needs attention now."</p> }.into_any(),
        false => view! { <ul class="attention">{items}</ul> }.into_any(),
    };
    view! { <div data-live="attention">{card("Needs attention", body)}</div> }.into_any()
}
