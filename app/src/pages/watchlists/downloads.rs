//! The publishers' lists that can be switched on, the sources of the settings, and how their downloads went.

use countersign::people::screening::lists::{PublisherState, SourceState, Watchlists};
use leptos::prelude::*;

use crate::components::{
    Clock, Tone, badge, callout, card_with, columns_with_end, confirm, hidden, once, table, text,
    two_lines,
};

pub fn card(all: &Watchlists, can_manage: bool, clock: Clock) -> AnyView {
    let failures: Vec<_> = all
        .sources
        .iter()
        .filter_map(|source| failure(source, clock))
        .collect();
    let published = all.publishers.iter().map(|state| {
        let source = all
            .sources
            .iter()
            .find(|source| source.publisher == Some(state.publisher));
        let name = match &state.terms {
            Some(terms) => two_lines(state.name.clone(), terms),
            None => text(&state.name),
        };
        row(name, source, can_manage.then(|| switch(state)), clock)
    });
    let configured = all
        .sources
        .iter()
        .filter(|source| source.publisher.is_none());
    let configured = configured.map(|source| {
        row(
            two_lines(source.name.clone(), "From the server's settings"),
            Some(source),
            None,
            clock,
        )
    });
    let columns = columns_with_end(["Source", "Status", "Last success", ""]);
    let rows = table(&columns, published.chain(configured).collect());
    let button = (can_manage && !all.sources.is_empty()).then(|| {
        view! {
            <form method="post">
                {once()}
                {hidden("action", "refresh")}
                <button type="submit" class="btn btn-sm">"Download now"</button>
            </form>
        }
    });
    let about = "A list that is switched on is downloaded from its publisher and kept fresh. Nothing else is fetched.";
    card_with(
        "Downloads",
        button,
        view! { <div class="stack"><p class="muted">{about}</p> {failures} {rows}</div> },
    )
}

fn failure(source: &SourceState, clock: Clock) -> Option<AnyView> {
    let (at, cause) = (clock.exact(source.failed_at?), source.failure.as_ref()?);
    let stays = source
        .succeeded_at
        .map_or("", |_| " The last good list stays in force.");
    let message = format!(
        "“{}” failed on {at}. {cause}{stays} The download is retried hourly.",
        source.name
    );
    Some(callout(Tone::Danger, message))
}

fn row(
    name: AnyView,
    source: Option<&SourceState>,
    action: Option<AnyView>,
    clock: Clock,
) -> Vec<AnyView> {
    let status = match source.map(|source| (source.failed_at, source.succeeded_at)) {
        None => badge(Tone::Neutral, "Off"),
        Some((Some(_), _)) => badge(Tone::Danger, "Failed"),
        Some((None, Some(_))) => badge(Tone::Success, "Working"),
        Some((None, None)) => badge(Tone::Info, "Waiting"),
    };
    let last = source.map(|source| clock.relative_or(source.succeeded_at, "Never"));
    vec![name, status, last.into_any(), action.into_any()]
}

fn switch(state: &PublisherState) -> AnyView {
    let PublisherState {
        publisher, name, ..
    } = state;
    if state.is_on {
        let consequence = "The list is deleted. Nobody is screened against it from now on, and its open hits lapse.";
        return confirm(
            format!("off-{publisher}"),
            "Switch off",
            format!("Switch off “{name}”?"),
            consequence,
        )
        .action("switch-off", "Switch off and delete")
        .hidden("publisher", publisher.as_str())
        .small()
        .view();
    }
    view! {
        <form method="post">
            {once()}
            {hidden("action", "switch-on")}
            {hidden("publisher", publisher.as_str())}
            <button type="submit" class="btn btn-sm" aria-label=format!("Switch on {name}")>"Switch on"</button>
        </form>
    }
    .into_any()
}
