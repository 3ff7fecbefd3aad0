//! One timeline of a person's changes of status, screenings, decided hits and events.

use std::cmp::Reverse;

use chrono::{DateTime, Utc};
use countersign::people::events::IdentityEvent;
use countersign::people::identities::StatusHistoryEntry;
use countersign::people::screening::{ComplianceResult, Hit};
use leptos::prelude::*;

use super::record::IdentityRecord;
use crate::{
    components::{self, Clock, Moment, Status, Tone, timeline},
    shared::hit_comparison::{decider, listed_name},
};

/// How many entries show before the rest are collapsed.
const IN_VIEW: usize = 12;
/// Each source is loaded up to this many entries, so the newest this many overall are complete.
const LONGEST: usize = 100;

struct HistoryItem {
    at: DateTime<Utc>,
    tone: Tone,
    title: String,
    detail: Option<String>,
}

pub fn card(record: &IdentityRecord, clock: Clock) -> AnyView {
    let created = HistoryItem {
        at: record.person.summary.created_at,
        tone: Tone::Neutral,
        title: "Created".into(),
        detail: None,
    };
    // The sort is stable, so among entries of the same instant an effect is listed above its cause.
    let mut all: Vec<_> = record.changes.iter().map(change).collect();
    all.extend(record.screenings.iter().map(screened));
    all.extend(record.events.iter().map(event));
    all.extend(record.hits.iter().filter_map(decided));
    all.push(created);
    all.sort_by_key(|item| Reverse(item.at));
    let is_cut = all.len() > LONGEST;

    let mut moments = all.into_iter().take(LONGEST).map(|item| Moment {
        tone: item.tone,
        title: item.title,
        detail: item.detail,
        when: clock.relative(item.at),
    });
    let recent = timeline(moments.by_ref().take(IN_VIEW).collect());
    let earlier: Vec<_> = moments.collect();
    let earlier = (!earlier.is_empty()).then(|| {
        let label = format!("Show {} earlier", earlier.len());
        let end = is_cut.then(|| view! { <p class="faint mt-4 text-xs">{format!("Only the newest {LONGEST} are shown.")}</p> });
        view! { <details class="earlier"><summary class="link">{label}</summary> {timeline(earlier)} {end}</details> }
    });
    components::card("Timeline", (recent, earlier.into_any()))
}

fn attribution(by: &str, comment: Option<&str>) -> Option<String> {
    Some(comment.map_or(format!("By {by}"), |comment| format!("{by}: {comment}")))
}

fn change(entry: &StatusHistoryEntry) -> HistoryItem {
    HistoryItem {
        at: entry.changed_at,
        tone: entry.to_status.tone(),
        title: format!(
            "{} → {}",
            entry.from_status.label(),
            entry.to_status.label()
        ),
        detail: attribution(&entry.authenticated_as, entry.comment.as_deref()),
    }
}

fn screened(result: &ComplianceResult) -> HistoryItem {
    let outcome = result.decision.outcome;
    HistoryItem {
        at: result.checked_at,
        tone: outcome.tone(),
        title: format!("Screened: {}", outcome.label().to_lowercase()),
        detail: result.decision.reason.clone(),
    }
}

fn decided(hit: &Hit) -> Option<HistoryItem> {
    Some(HistoryItem {
        at: hit.decided_at?,
        tone: hit.status.tone(),
        title: format!(
            "Hit on {} {}",
            listed_name(hit),
            hit.status.label().to_lowercase()
        ),
        detail: attribution(decider(hit), hit.comment.as_deref()),
    })
}

fn event(event: &IdentityEvent) -> HistoryItem {
    HistoryItem {
        at: event.occurred_at,
        tone: event.event_type.tone(),
        title: event.description(),
        detail: None,
    }
}
