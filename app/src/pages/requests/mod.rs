//! Requests: the list, a new one, and one in detail.

mod bulk;
mod detail;
pub mod handover;
mod list;
mod new;

use countersign::{
    ids::{IdentityId, RequestId},
    requests::RequestOutcome,
};
use leptos::prelude::*;

use crate::{
    components::{Icon, Tone, badge, icon},
    page::PageRoute,
};

const LIST: &str = "/identity/requests";
const BULK: &str = "/identity/requests/bulk";
const NEW: &str = "/identity/requests/new";

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(LIST, list::page),
        PageRoute::new(NEW, new::page),
        PageRoute::new(BULK, bulk::upload),
        PageRoute::new("/identity/requests/bulk/{id}", bulk::preview),
        PageRoute::new("/identity/requests/{id}", detail::page),
    ]
}

pub fn path(id: RequestId) -> String {
    format!("{LIST}/{id}")
}

/// The form for a new request, filled in for one of the merchant's identities.
pub fn new_for(identity: IdentityId) -> String {
    format!("{NEW}?identityId={identity}")
}

pub fn new_button() -> AnyView {
    view! { <a class="btn btn-primary" href=NEW>{icon(Icon::Plus)} "New request"</a> }.into_any()
}

pub fn outcome_tone(outcome: RequestOutcome) -> Tone {
    use RequestOutcome::*;
    match outcome {
        Waiting | Retry | Lapsed => Tone::Warning,
        Review => Tone::Info,
        Verified => Tone::Success,
        Rejected | Refused | Retracted => Tone::Danger,
        Expired | Withdrawn | Revoked => Tone::Neutral,
    }
}

pub fn outcome_badge(outcome: RequestOutcome) -> AnyView {
    badge(outcome_tone(outcome), outcome.label())
}

/// The list, filtered to one outcome.
pub fn list_of(outcome: RequestOutcome) -> String {
    format!("{LIST}?outcome={outcome}")
}
