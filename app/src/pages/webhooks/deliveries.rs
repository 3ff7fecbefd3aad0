//! The log of calls to a tenant's endpoints.

use countersign::platform::listing::Paged;
use countersign::platform::webhooks::{DeliveryAttempt, DeliveryStatus, LoggedDelivery, Webhook};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, List, Moment, Tone, choices_of, columns_with_end, counted, dialog,
        dialog_button, empty_state, hidden, once, status_badge, text, timeline, two_lines,
    },
    paths,
};

pub fn log(
    list: &List,
    deliveries: &Paged<LoggedDelivery>,
    endpoints: &[Webhook],
    clock: Clock,
) -> AnyView {
    let row = |delivery: &LoggedDelivery| {
        let is_active = endpoints
            .iter()
            .any(|endpoint| endpoint.id == delivery.webhook_id && endpoint.disabled_at.is_none());
        let replay = is_active.then(|| {
            row_button(
                "Replay",
                "replay",
                hidden("delivery", delivery.id.to_string()),
            )
        });
        let subject = delivery
            .request_id
            .map(paths::request)
            .or(delivery.identity_id.map(paths::identity));
        let event = view! { <a class="link" href=subject>{delivery.event.label()}</a> };
        vec![
            two_lines(event, delivery.id.to_string()),
            endpoint_url(&delivery.url),
            status_cell(delivery, clock),
            attempts(delivery, clock),
            clock.relative(delivery.created_at),
            replay.into_any(),
        ]
    };
    let columns = columns_with_end(["Event", "Endpoint", "Status", "Attempts", "Created", ""]);
    let statuses = choices_of(DeliveryStatus::ALL, DeliveryStatus::label);
    let empty = empty_state(
        Icon::Webhook,
        "No deliveries yet",
        "The next call to an endpoint will be listed here.",
        (),
    );
    let filters = list.filters().select("status", "Status", statuses).view();
    let rows = deliveries.records.iter().map(row).collect();
    (
        filters,
        list.table(&columns, rows, deliveries.paging, empty),
    )
        .into_any()
}

fn status_cell(delivery: &LoggedDelivery, clock: Clock) -> AnyView {
    let badge = status_badge(delivery.status);
    match delivery.next_attempt_at {
        Some(next) => two_lines(badge, format!("Next attempt {}", clock.exact(next))),
        None => badge,
    }
}

fn attempts(delivery: &LoggedDelivery, clock: Clock) -> AnyView {
    let count = match delivery.attempts.len() {
        0 => return text("None yet"),
        count => counted(count, "attempt"),
    };
    let moment = |attempt: &DeliveryAttempt| Moment {
        tone: if attempt.cause.is_some() {
            Tone::Danger
        } else {
            Tone::Success
        },
        title: attempt
            .http_status
            .map_or("No reply".to_owned(), |status| format!("HTTP {status}")),
        detail: attempt.cause.clone(),
        when: clock.relative(attempt.created_at),
    };
    let id = format!("attempts-{}", delivery.id);
    let history = timeline(delivery.attempts.iter().rev().map(moment).collect());
    (
        dialog_button(&id, "link", count),
        dialog(&id, "Attempts", history),
    )
        .into_any()
}

pub fn endpoint_url(url: &str) -> AnyView {
    let url = url.to_owned();
    view! { <span class="prose-cell mono wrap-anywhere">{url}</span> }.into_any()
}

pub fn row_button(label: &'static str, action: &'static str, subject: AnyView) -> AnyView {
    view! {
        <form method="post">
            {once()}
            {hidden("action", action)} {subject}
            <button type="submit" class="btn btn-sm">{label}</button>
        </form>
    }
    .into_any()
}
