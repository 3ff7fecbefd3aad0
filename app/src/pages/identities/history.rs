//! A customer's one timeline: their dossier's, and among it the events of their record.

use std::cmp::Reverse;

use chrono::{DateTime, Utc};
use countersign::console::dossier::{Dossier, TimelineEntry};
use countersign::people::events::IdentityEvent;
use leptos::prelude::*;

use super::record::IdentityRecord;
use crate::components::{self, Clock, Moment, Status, Tone, timeline};

/// How many entries show before the rest are collapsed.
const IN_VIEW: usize = 12;
/// Events are loaded up to this many, so the newest this many overall are complete.
const LONGEST: usize = 100;

struct HistoryItem {
    at: DateTime<Utc>,
    tone: Tone,
    title: String,
    detail: Option<String>,
}

pub fn card(dossier: &Dossier, record: Option<&IdentityRecord>, clock: Clock) -> AnyView {
    let mut all: Vec<_> = dossier.timeline.iter().map(entry).collect();
    if let Some(record) = record {
        all.extend(record.events.iter().map(event));
        all.push(HistoryItem {
            at: record.person.summary.created_at,
            tone: Tone::Neutral,
            title: "Created".into(),
            detail: None,
        });
    }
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

fn entry(entry: &TimelineEntry) -> HistoryItem {
    let detail = match (&entry.by, &entry.detail) {
        (Some(by), Some(detail)) => Some(format!("{by}: {detail}")),
        (Some(by), None) => Some(format!("By {by}")),
        (None, detail) => detail.clone(),
    };
    HistoryItem {
        at: entry.at,
        tone: entry.bearing.tone(),
        title: entry.title.clone(),
        detail,
    }
}

fn event(event: &IdentityEvent) -> HistoryItem {
    HistoryItem {
        at: event.occurred_at,
        tone: event.event_type.tone(),
        title: event.description(),
        detail: None,
    }
}
