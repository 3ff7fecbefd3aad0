//! The queue of recovery cases, and the page on which one is resolved.

mod case;
mod queue;

use countersign::recovery::CaseStatus;
use leptos::prelude::AnyView;

use crate::{
    components::{Tone, badge},
    page::PageRoute,
    paths,
};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::RECOVERIES, queue::page),
        PageRoute::new("/identity/recovery/{id}", case::page),
    ]
}

fn status_badge(status: CaseStatus) -> AnyView {
    let tone = match status {
        CaseStatus::Pending => Tone::Warning,
        CaseStatus::Resolved => Tone::Success,
        CaseStatus::Collecting | CaseStatus::Cancelled => Tone::Neutral,
    };
    badge(tone, status.label())
}
