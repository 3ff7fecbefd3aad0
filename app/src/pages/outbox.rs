//! Every email and SMS, with the text of those that no provider carried.

use countersign::Result;
use countersign::console::exports::ListName;
use countersign::platform::messaging::{Channel, MessageStatus, OutboxMessage};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, List, Tone, callout, choices_of, column, console, empty_state, page_header,
        status_badge, two_lines,
    },
    functions::messaging,
    page::{PageRoute, Reply, Visit},
};

pub fn routes() -> Vec<PageRoute> {
    vec![PageRoute::new("/settings/outbox", page)]
}

async fn page(visit: Visit) -> Result<Reply> {
    let mut list = List::of(&visit, &["status"]);
    let page = list.accept(messaging::list_outbox(list.query()?).await)?;
    let (clock, status) = (Clock::of(&visit), list.status());
    let reply = console(&visit, "Outbox", move || {
        let warning = page.records.iter().any(|message| message.status == MessageStatus::Held).then(|| {
            let text = "Messages marked “Not delivered” reached nobody, because no email or SMS provider \
                was set. Pass them on yourself, or set up SMTP, Resend or Twilio for those to come.";
            callout(Tone::Warning, text)
        });
        let statuses = choices_of(MessageStatus::ALL, MessageStatus::label);
        let columns = ["To", "Message", "Status", "Created"].map(column);
        let rows = page
            .records
            .iter()
            .map(|message| row(message, clock))
            .collect();
        let empty = empty_state(
            Icon::Mail,
            "No messages yet",
            "Links, codes and invitations will be listed here.",
            (),
        );
        view! {
            {page_header("Outbox").action(list.export(ListName::Outbox)).description("Every email and SMS, and whether it was delivered.").view()}
            {warning}
            {list.filters().search("Search by email or phone").select("status", "Status", statuses).view()}
            {list.table(&columns, rows, page.paging, empty)}
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn row(message: &OutboxMessage, clock: Clock) -> Vec<AnyView> {
    vec![
        two_lines(message.to.clone(), message.channel.label()),
        content(message),
        status_cell(message),
        clock.relative(message.created_at),
    ]
}

fn content(message: &OutboxMessage) -> AnyView {
    let Some(body) = message.body.clone() else {
        return view! { <span class="faint">"For its recipient only"</span> }.into_any();
    };
    let subject = message
        .subject
        .clone()
        .filter(|_| message.channel == Channel::Email);
    view! {
        <div class="prose-cell max-w-xl py-1">
            {subject.map(|subject| view! { <strong>{subject}</strong> })}
            <p class="muted whitespace-pre-line wrap-anywhere" data-testid="message-body">{body}</p>
        </div>
    }
    .into_any()
}

fn status_cell(message: &OutboxMessage) -> AnyView {
    let badge = status_badge(message.status);
    match &message.cause {
        Some(cause) => two_lines(badge, format!("Attempt {}: {cause}", message.attempts)),
        None => badge,
    }
}
