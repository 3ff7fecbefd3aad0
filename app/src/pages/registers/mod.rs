//! The two registers, and the pages of an import.

mod import;
mod overview;

use countersign::{ids::ImportId, registers::ImportStatus};
use leptos::prelude::AnyView;

use crate::{
    components::{Tone, badge},
    page::PageRoute,
};

const OVERVIEW: &str = "/settings/registers";

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(OVERVIEW, overview::page),
        PageRoute::new("/settings/registers/imports/{id}", import::page),
    ]
}

fn path(id: ImportId) -> String {
    format!("{OVERVIEW}/imports/{id}")
}

fn status_badge(status: ImportStatus) -> AnyView {
    let tone = match status {
        ImportStatus::Reading | ImportStatus::Ready => Tone::Info,
        ImportStatus::Refused => Tone::Danger,
        ImportStatus::InForce => Tone::Success,
        ImportStatus::Replaced | ImportStatus::Discarded => Tone::Neutral,
    };
    badge(tone, status.label())
}
