//! Jobs, storage, watchlists and outside services, with a second try for what failed.

use countersign::operate::health::Health;
use countersign::platform::audit::in_words;
use countersign::platform::jobs::JobTally;
use countersign::platform::media::StorageHealth;
use countersign::platform::provider_health::ProviderHealth;
use countersign::platform::webhooks::FailingEndpoint;
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, Tone, badge, callout, card, card_with, column, columns_with_end, console,
        empty_state, grouped, hidden, mono, once, page_header, table, text, text_or_dash,
    },
    functions::{health, watchlists},
    page::{Reply, Visit},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageSystem)?;
    if let Some(posted) = &visit.form {
        let notice = match posted.get("action") {
            "lists" => watchlists::refresh_watchlists()
                .await
                .map(|()| "The lists are being downloaded.".into())?,
            "messages" => format!(
                "Messages to be sent again: {}.",
                health::retry_messages().await?
            ),
            _ => format!(
                "Jobs to be run again: {}.",
                health::retry_jobs(posted.get("name").into()).await?
            ),
        };
        return Ok(Reply::redirect(&visit.path).with_notice(notice));
    }
    let (health, clock) = (health::view_health().await?, Clock::of(&visit));
    Ok(console(&visit, "Health", move || {
        view! {
            {page_header("Health").description("What runs in the background, and how the latest calls to other services went.").view()}
            <div class="stack" data-live="health">{warnings(&health)} {jobs(&health.jobs, clock)} {endpoints(&health.failing_endpoints, clock)} {storage(&health.storage)} {lists(&health, clock)} {providers(&health.providers, clock)}</div>
        }
        .into_any()
    }))
}

fn retry(action: &'static str, name: &str, label: &'static str) -> AnyView {
    view! { <form method="post">{once()} {hidden("name", name)} <button type="submit" class="btn btn-sm" name="action" value=action>{label}</button></form> }.into_any()
}

fn warnings(health: &Health) -> Vec<AnyView> {
    let messages = (health.failed_messages > 0).then(|| {
        let words = format!("Emails and texts given up on in the last three days: {}.", grouped(health.failed_messages));
        callout(Tone::Danger, view! { <div class="desk-question"><p>{words}</p> {retry("messages", "", "Send them again")}</div> })
    });
    let webhooks = (health.failed_webhooks > 0).then(|| {
        callout(Tone::Warning, format!("Webhooks given up on in the last three days: {}. Each merchant can replay its own.", grouped(health.failed_webhooks)))
    });
    let models = (!health.has_models).then(|| {
        callout(
            Tone::Warning,
            "The models are not installed on this server, so no picture is analysed.",
        )
    });
    [messages, webhooks, models].into_iter().flatten().collect()
}

fn jobs(jobs: &[JobTally], clock: Clock) -> AnyView {
    let row = |job: &JobTally| {
        vec![
            text(in_words(&job.name)),
            text(grouped(job.due)),
            text(grouped(job.postponed)),
            if job.failed > 0 {
                badge(Tone::Danger, grouped(job.failed))
            } else {
                text("0")
            },
            clock.relative_or(job.oldest_due_at, "—"),
            (job.failed + job.postponed > 0)
                .then(|| retry("jobs", &job.name, "Retry now"))
                .into_any(),
        ]
    };
    let columns = columns_with_end([
        "Job",
        "Due",
        "To be tried later",
        "Failed",
        "Oldest due",
        "",
    ]);
    match jobs.is_empty() {
        true => card(
            "Jobs",
            empty_state(
                Icon::Check,
                "All jobs are done",
                "One that waits or fails shows here.",
                (),
            ),
        ),
        false => card("Jobs", table(&columns, jobs.iter().map(row).collect())),
    }
}

fn endpoints(failing: &[FailingEndpoint], clock: Clock) -> Option<AnyView> {
    let row = |endpoint: &FailingEndpoint| {
        vec![
            text(&endpoint.merchant),
            mono(endpoint.id.to_string()),
            clock.relative(endpoint.failing_since),
            text(grouped(endpoint.waiting)),
        ]
    };
    let columns = [
        "Merchant",
        "Endpoint",
        "Began to fail",
        "Deliveries waiting",
    ]
    .map(column);
    let rows = table(&columns, failing.iter().map(row).collect());
    (!failing.is_empty()).then(|| card("Webhook endpoints that are backed off", rows))
}

fn storage(storage: &StorageHealth) -> AnyView {
    let pictures = vec![
        text(if storage.is_bucket {
            "Pictures, in the S3 bucket"
        } else {
            "Pictures, in the data directory"
        }),
        match storage.failure {
            Some(_) => badge(Tone::Danger, "Failing"),
            None => badge(Tone::Success, "Working"),
        },
        text_or_dash(storage.failure.clone()),
    ];
    let disk = storage.free_bytes.map(|free| {
        vec![
            text("This server's disk"),
            match storage.is_low_on_space {
                true => badge(Tone::Danger, "Nearly full"),
                false => badge(Tone::Success, "Has room"),
            },
            text(format!("{} MB free", grouped((free >> 20) as i64))),
        ]
    });
    let rows = [pictures].into_iter().chain(disk).collect();
    card(
        "Storage",
        table(&["Place", "State", "Detail"].map(column), rows),
    )
}

fn lists(health: &Health, clock: Clock) -> AnyView {
    let state = |failure: bool| {
        if failure {
            badge(Tone::Danger, "Download failed")
        } else {
            badge(Tone::Success, "In force")
        }
    };
    let loaded = health.watchlists.lists.iter().map(|list| {
        vec![
            text(&list.name),
            match list.is_stale {
                true => badge(Tone::Danger, "Stale"),
                false => state(list.refresh_failed_at.is_some()),
            },
            clock.relative(list.imported_at),
            text(format!("{} entries", grouped(list.entries))),
        ]
    });
    let failing = health
        .watchlists
        .sources
        .iter()
        .filter(|source| source.failure.is_some());
    let failing = failing.map(|source| {
        vec![
            text(format!("Source: {}", source.name)),
            state(true),
            clock.relative_or(source.succeeded_at, "Never"),
            text_or_dash(source.failure.clone()),
        ]
    });
    let rows: Vec<_> = failing.chain(loaded).collect();
    let body = match rows.is_empty() {
        true => empty_state(
            Icon::Document,
            "No watchlist is loaded",
            "Switch one on, or import one, under Watchlists.",
            (),
        ),
        false => table(
            &["List", "State", "Last current", "Detail"].map(column),
            rows,
        ),
    };
    card_with(
        "Watchlists",
        (!health.watchlists.sources.is_empty()).then(|| retry("lists", "", "Download now")),
        body,
    )
}

fn providers(providers: &[ProviderHealth], clock: Clock) -> AnyView {
    let row = |health: &ProviderHealth| {
        let state = match health {
            ProviderHealth {
                is_configured: false,
                ..
            } => badge(Tone::Neutral, "Not set up"),
            ProviderHealth {
                backed_off_since: Some(_),
                ..
            } => badge(Tone::Danger, "Backed off"),
            ProviderHealth {
                failed_at: Some(_), ..
            } => badge(Tone::Danger, "Last call failed"),
            ProviderHealth {
                succeeded_at: Some(_),
                ..
            } => badge(Tone::Success, "Working"),
            _ => badge(Tone::Info, "Not called yet"),
        };
        vec![
            text(health.provider.label()),
            state,
            clock.relative_or(health.succeeded_at, "—"),
            text_or_dash(health.cause.clone()),
        ]
    };
    card(
        "Outside services",
        table(
            &["Service", "State", "Last success", "Cause"].map(column),
            providers.iter().map(row).collect(),
        ),
    )
}
