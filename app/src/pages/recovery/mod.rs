//! The queue of recovery cases, and the page on which one is resolved.

mod case;
mod queue;

use countersign::{ids::RecoveryId, recovery::CaseStatus};
use leptos::prelude::AnyView;

use crate::{
    components::{Tone, badge},
    page::PageRoute,
};

const QUEUE: &str = "/identity/recovery";

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(QUEUE, queue::page),
        PageRoute::new("/identity/recovery/{id}", case::page),
    ]
}

pub fn path(id: RecoveryId) -> String {
    format!("{QUEUE}/{id}")
}

fn status_badge(status: CaseStatus) -> AnyView {
    let tone = match status {
        CaseStatus::Pending => Tone::Warning,
        CaseStatus::Resolved => Tone::Success,
        CaseStatus::Collecting | CaseStatus::Cancelled => Tone::Neutral,
    };
    badge(tone, status.label())
}
