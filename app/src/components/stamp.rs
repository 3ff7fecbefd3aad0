//! Optimistic locking: a form posts when it was rendered, so it cannot overwrite a later change.

use chrono::{DateTime, SecondsFormat, Utc};
use leptos::prelude::*;

use super::hidden;
use crate::page::SEEN_AT;

#[derive(Clone, Copy)]
pub(super) struct RenderedAt(pub DateTime<Utc>);

/// A hidden field for every console form whose data a colleague could change at the same time.
pub fn stamp() -> AnyView {
    use_context()
        .map(|RenderedAt(time)| hidden(SEEN_AT, time.to_rfc3339_opts(SecondsFormat::Micros, true)))
        .into_any()
}

/// Stops Enter from submitting a decision: Enter presses a form's first button, and this one is
/// disabled. Put it first in the form. It includes the [`stamp`].
pub fn enter_guard() -> AnyView {
    view! { <button type="submit" disabled hidden></button> {stamp()} }.into_any()
}
