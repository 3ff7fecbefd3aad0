//! Lets a posted form say how old its page is, so that it cannot overwrite a later change.

use chrono::{DateTime, SecondsFormat, Utc};
use leptos::prelude::*;

use super::hidden;
use crate::page::SEEN_AT;

#[derive(Clone, Copy)]
pub(super) struct RenderedAt(pub DateTime<Utc>);

/// Goes in each console form that changes something which a colleague could change too.
pub fn stamp() -> AnyView {
    use_context()
        .map(|RenderedAt(time)| hidden(SEEN_AT, time.to_rfc3339_opts(SecondsFormat::Micros, true)))
        .into_any()
}

/// Goes first in a form that decides. Enter in a field presses a form's first button, and this one
/// is disabled. It comes with the [`stamp`].
pub fn enter_guard() -> AnyView {
    view! { <button type="submit" disabled hidden></button> {stamp()} }.into_any()
}
