//! The feed, newest first. Its URL takes the same parameters as the JSON route.

use countersign::console::event_log::{EventPage, EventRow, LinkedRequest};
use countersign::console::exports::ListName;
use countersign::people::events::{EventType, FeedQuery};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, List, Tone, callout, choices_of, columns_with_end, console, counted,
        empty_state, form_error, page_header, status_badge, table, text, text_or_dash,
    },
    functions::events,
    page::{Fields, Form, Reply, Visit},
    paths::{self, EVENTS},
};

const FILTERS: &[&str] = &["type", "from", "to", "contact", "conversation"];

pub async fn page(visit: Visit) -> Result<Reply> {
    let workspace = visit.caller.require(Privilege::ReadEvents)?.tenant;
    let query = visit.query.filter(|_, value| !value.trim().is_empty());
    let (page, refusal) = match events::browse_events(FeedQuery::from_pairs(query.iter())).await {
        Ok(page) => (page, Form::blank()),
        Err(error) => (
            EventPage::default(),
            Form::refused(Fields::default(), error)?,
        ),
    };
    let months = events::view_retention(workspace, None).await?.months;
    let may_set_retention = visit.caller.can(Privilege::ManageRetention);
    let (list, clock, status) = (
        List::of(&visit, FILTERS),
        Clock::of(&visit),
        refusal.status(),
    );
    let reply = console(&visit, "Events", move || {
        let about =
            format!("How people proved who they are, or failed to. Kept for {months} months.");
        let retention = may_set_retention
            .then(|| view! { <a class="btn" href=paths::EVENT_RETENTION>"Change retention"</a> });
        let types = choices_of(EventType::ALL, EventType::label);
        let filters = list
            .filters()
            .select("type", "Event", types)
            .date("from", "From")
            .date("to", "To")
            .keep("contact")
            .keep("conversation");
        (
            page_header("Events")
                .action(list.export(ListName::Events))
                .description(about)
                .action(retention)
                .view(),
            filters.view(),
            form_error(&refusal),
            hidden_filter_notice(&query),
            view! { <div class="card">{rows(page, &query, clock)}</div> }.into_any(),
        )
    });
    Ok(reply.with_status(status))
}

fn href(query: &Fields) -> String {
    match query.is_empty() {
        true => EVENTS.to_owned(),
        false => format!("{EVENTS}?{}", query.to_query()),
    }
}

/// Explains the filters that come from a link and have no control in the filter bar.
fn hidden_filter_notice(query: &Fields) -> AnyView {
    let only = match (query.has("contact"), query.has("conversation")) {
        (false, false) => return ().into_any(),
        (_, true) => "These are the events of one attempt. ",
        (true, false) => "These are the events of one person. ",
    };
    let all = href(
        &query
            .without("contact")
            .without("conversation")
            .without("before"),
    );
    let message = view! { {only} <a class="link" href=all>"Show everyone"</a> };
    callout(Tone::Info, message)
}

fn rows(page: EventPage, query: &Fields, clock: Clock) -> AnyView {
    if page.rows.is_empty() && query.is_empty() {
        let next_step = "They appear as customers enter codes, give consent and are screened.";
        return empty_state(Icon::History, "No events yet", next_step, ());
    }
    if page.rows.is_empty() {
        let clear = view! { <a class="btn" href=EVENTS>"Clear filters"</a> };
        return empty_state(Icon::Search, "Nothing matches", "Try fewer filters.", clear);
    }
    let shown = counted(page.rows.len(), "event");
    let step = |label: &'static str, query: Fields| {
        view! { <a class="btn btn-sm" href=href(&query)>{label}</a> }.into_any()
    };
    let newest = query
        .has("before")
        .then(|| step("Newest", query.without("before")));
    let older = page
        .older
        .map(|cursor| step("Older", query.with("before", cursor)));
    let columns = columns_with_end(["What happened", "Person", "Event", "Attempt", "When"]);
    let rows = page.rows.into_iter().map(|row| cells(row, clock)).collect();
    view! {
        {table(&columns, rows)}
        <nav class="pager" aria-label="Pages">
            <span>{shown}</span>
            <div class="actions">{newest} {older}</div>
        </nav>
    }
    .into_any()
}

fn cells(row: EventRow, clock: Clock) -> Vec<AnyView> {
    let EventRow {
        event,
        person,
        request,
    } = row;
    let link =
        |href: String, label: String| view! { <a class="link" href=href>{label}</a> }.into_any();
    let person = match (event.factor_bound_to_principal, person) {
        (Some(id), Some(name)) => link(paths::identity(id), name),
        // A customer is the operator's identity, so a merchant has no page for them.
        (Some(id), None) => {
            let asked = request.as_ref().filter(|request| request.customer == id);
            let name = asked.map_or("Name not shown", |request| &request.name);
            link(format!("{EVENTS}?contact={}", id.uuid()), name.into())
        }
        (None, _) => text_or_dash(None::<String>),
    };
    let conversation = event.conversation_id.uuid();
    let related = link(
        format!("{EVENTS}?conversation={conversation}"),
        "Events".into(),
    );
    let request = request
        .map(|LinkedRequest { id, .. }| (text(" · "), link(paths::request(id), "Request".into())));
    let description = view! {
        <strong class="prose-cell" title=event.evidence_ref.clone()>{event.description()}</strong>
    };
    vec![
        description.into_any(),
        person,
        status_badge(event.event_type),
        view! { <span class="whitespace-nowrap">{related} {request}</span> }.into_any(),
        clock.relative(event.occurred_at),
    ]
}
