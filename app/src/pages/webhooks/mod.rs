//! A tenant's webhook endpoints. Start with `page`; `deliveries` adds the log of what was sent.

mod deliveries;

use countersign::Result;
use countersign::console::exports::ListName;
use countersign::kernel::ids::{DeliveryId, WebhookId};
use countersign::platform::webhooks::{Subscription, Webhook, WebhookSecret, WebhookTopic};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, List, Tone, badge, card, choices_of, columns_with_end, confirm, console,
        empty_state, export_link, field, form_error, hidden, once, page_header, submit, table,
        tags, two_lines,
    },
    functions::webhooks,
    page::{Fields, Form, PageRoute, Reply, Visit},
};
use deliveries::{endpoint_url, row_button};

pub fn routes() -> Vec<PageRoute> {
    vec![PageRoute::new("/settings/webhooks", page)]
}

async fn page(visit: Visit) -> Result<Reply> {
    // `requests` tells of each decision a second time, which a receiver has to expect.
    let ticked = WebhookTopic::ALL
        .iter()
        .filter(|topic| {
            !matches!(
                topic,
                WebhookTopic::Requests | WebhookTopic::Proofs | WebhookTopic::Imports
            )
        })
        .map(|topic| ("topics", topic.as_str()));
    let mut form = Form::prefilled(ticked.collect());
    if let Some(fields) = visit.form.clone() {
        match act(&fields, Reply::redirect(visit.url())).await {
            Ok(reply) => return Ok(reply),
            Err(error) if fields.get("action") == "create" => form = Form::refused(fields, error)?,
            Err(error) => return Err(error),
        }
    }
    let endpoints = webhooks::list_webhooks().await?;
    let mut list = List::of(&visit, &["status"]);
    let logged = list.accept(webhooks::list_deliveries(list.query()?).await)?;
    let (clock, status) = (Clock::of(&visit), form.status().max(list.status()));
    let reply = console(&visit, "Webhooks", move || {
        let about = "Decisions and changes of status are posted to your endpoints, signed, and retried for three days.";
        view! {
            {page_header("Webhooks").action(export_link(ListName::Webhooks, &Default::default())).description(about).view()}
            <div class="split">
                <div class="card">{endpoint_table(&endpoints, clock)}</div>
                {create_card(&form)}
            </div>
            <div class="flex items-center justify-between gap-3"><h2>"Deliveries"</h2> {list.export(ListName::Deliveries)}</div>
            {deliveries::log(&list, &logged, &endpoints, clock)}
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn with_secret(reply: Reply, new: WebhookSecret) -> Reply {
    reply.with_secret(format!("Signing secret for {}", new.url), new.secret)
}

async fn act(fields: &Fields, here: Reply) -> Result<Reply> {
    let webhook = || WebhookId::parse("webhook", fields.get("webhook"));
    Ok(match fields.get("action") {
        "rotate" => with_secret(here, webhooks::rotate_webhook_secret(webhook()?).await?),
        "enable" => {
            webhooks::enable_webhook(webhook()?).await?;
            here.with_notice("The endpoint is enabled. Replay the deliveries that it missed.")
        }
        "delete" => {
            webhooks::delete_webhook(webhook()?).await?;
            here.with_notice("The endpoint is deleted.")
        }
        "replay" => {
            webhooks::replay_delivery(DeliveryId::parse("delivery", fields.get("delivery"))?)
                .await?;
            here.with_notice("The delivery is being sent again.")
        }
        _ => with_secret(here, webhooks::create_webhook(new_webhook(fields)?).await?),
    })
}

fn new_webhook(fields: &Fields) -> Result<Subscription> {
    Ok(Subscription {
        url: fields.get("url").to_owned(),
        topics: Some(fields.choices("topics", WebhookTopic::parse)?),
    })
}

fn create_card(form: &Form) -> AnyView {
    let url = field(form, "url", "Endpoint URL")
        .placeholder("https://example.com/hooks")
        .hint("Use HTTPS: the calls carry names and document numbers.");
    let topics = choices_of(WebhookTopic::ALL, WebhookTopic::label);
    let body = view! {
        <form method="post" class="form">
            {once()}
            {form_error(form)}
            {hidden("action", "create")}
            {url.required().input("url")}
            {field(form, "topics", "Topics").checkboxes(topics)}
            {submit("Add endpoint")}
        </form>
    };
    card("Add an endpoint", body)
}

fn endpoint_table(endpoints: &[Webhook], clock: Clock) -> AnyView {
    if endpoints.is_empty() {
        let next_step = "Add one to be told when a verification is decided or a status changes.";
        return empty_state(Icon::Webhook, "No endpoints yet", next_step, ());
    }
    let row = |endpoint: &Webhook| {
        let url = match endpoint.previous_secret_expires_at {
            Some(end) => two_lines(
                endpoint_url(&endpoint.url),
                format!("The old secret also signs until {}", clock.exact(end)),
            ),
            None => endpoint_url(&endpoint.url),
        };
        let standing = match endpoint.disabled_at {
            Some(_) => two_lines(badge(Tone::Danger, "Disabled"), "It answered 410 Gone"),
            None => badge(Tone::Success, "Active"),
        };
        let topics = tags(endpoint.topics.iter().map(|topic| topic.label()));
        let url = view! { <div class="flex flex-col gap-1.5">{url} {topics}</div> }.into_any();
        vec![url, standing, endpoint_actions(endpoint)]
    };
    table(
        &columns_with_end(["Endpoint", "Status", ""]),
        endpoints.iter().map(row).collect(),
    )
}

fn endpoint_actions(endpoint: &Webhook) -> AnyView {
    let id = endpoint.id.to_string();
    let enable = endpoint
        .disabled_at
        .map(|_| row_button("Enable", "enable", hidden("webhook", &id)));
    let overlap = "You get a new secret. The old one stays in webhook-signature for 24 hours, \
        but X-Webhook-Signature changes at once.";
    let rotate = confirm(
        format!("rotate-{id}"),
        "Rotate secret",
        "Rotate the signing secret?",
        overlap,
    )
    .hidden("action", "rotate")
    .hidden("webhook", &id)
    .harmless();
    let loss = format!(
        "Nothing more is sent to {}, and its deliveries leave the log. This cannot be undone.",
        endpoint.url
    );
    let delete = confirm(
        format!("delete-{id}"),
        "Delete",
        "Delete this endpoint?",
        loss,
    )
    .action("delete", "Delete endpoint")
    .hidden("webhook", &id);
    view! { <div class="actions">{enable} {rotate.small().view()} {delete.small().view()}</div> }
        .into_any()
}
