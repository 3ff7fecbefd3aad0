//! The hidden fields by which the server tells a repeated form from a new one, and an out-of-date form from a fresh one.

use chrono::{DateTime, SecondsFormat, Utc};
use countersign::platform::crypto::random_token;
use leptos::prelude::*;

use super::hidden;
use crate::page::{DRAWN_AT, FORM_KEY, SEEN_AT};

/// When the page began to read its data, and when it had finished.
#[derive(Clone, Copy)]
pub(super) struct PageTimes(pub DateTime<Utc>, pub DateTime<Utc>);

/// Goes first in every form that posts. With it, the server acts on the form once, however often it arrives.
pub fn once() -> AnyView {
    hidden(FORM_KEY, random_token())
}

/// For every console form whose data could change meanwhile, by a colleague or in another tab.
pub fn stamp() -> AnyView {
    let field =
        |name, time: DateTime<Utc>| hidden(name, time.to_rfc3339_opts(SecondsFormat::Micros, true));
    use_context()
        .map(|PageTimes(begun, drawn)| (field(SEEN_AT, begun), field(DRAWN_AT, drawn)))
        .into_any()
}
/// Stops Enter from submitting a decision: Enter presses a form's first button, and this one is
/// disabled. Put it before any other. It includes the [`stamp`].
pub fn enter_guard() -> AnyView {
    view! { <button type="submit" disabled hidden></button> {stamp()} }.into_any()
}
