//! Results, and the page on which one is reviewed.

mod decision;
mod fields;
mod findings;
pub mod list;
mod review;

use countersign::{
    ids::ReportId,
    reports::{DocumentType, ReportStatus},
};
use leptos::prelude::*;

use crate::{
    components::{Choice, Tone, badge, choice},
    page::PageRoute,
};

const LIST: &str = "/identity/results";

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(LIST, list::page),
        PageRoute::new("/identity/report/{id}/details", review::page),
    ]
}

pub fn path(id: ReportId) -> String {
    format!("/identity/report/{id}/details")
}

fn tone(status: ReportStatus) -> Tone {
    match status {
        ReportStatus::Submitted | ReportStatus::Processing => Tone::Info,
        ReportStatus::Flagged => Tone::Warning,
        ReportStatus::Cleared => Tone::Success,
        ReportStatus::Rejected => Tone::Danger,
        ReportStatus::New | ReportStatus::Expired | ReportStatus::Deleted => Tone::Neutral,
    }
}

pub fn status_badge(status: ReportStatus) -> AnyView {
    badge(tone(status), status.label())
}

pub fn document_choices() -> impl Iterator<Item = Choice> {
    DocumentType::ALL
        .iter()
        .map(|kind| choice(kind, kind.label()))
}
