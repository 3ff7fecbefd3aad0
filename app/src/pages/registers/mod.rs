//! The two registers, and the pages of an import.

mod import;
mod overview;

use countersign::registers::ImportStatus;
use leptos::prelude::AnyView;

use crate::{
    components::{Tone, badge},
    page::PageRoute,
    paths,
};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::REGISTERS, overview::page),
        PageRoute::new("/settings/registers/imports/{id}", import::page),
    ]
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
