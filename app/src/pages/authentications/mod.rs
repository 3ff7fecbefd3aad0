//! Face authentications, as merchants and staff see them. One is started from its request's page.

mod detail;
mod list;

use countersign::authentications::AuthenticationStatus;
use leptos::prelude::*;

use crate::{
    components::{Tone, badge},
    page::PageRoute,
    paths,
};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::AUTHENTICATIONS, list::page),
        PageRoute::new("/identity/authentications/{id}", detail::page),
    ]
}

fn status_badge(status: AuthenticationStatus) -> AnyView {
    let tone = match status {
        AuthenticationStatus::Cleared => Tone::Success,
        AuthenticationStatus::Rejected => Tone::Danger,
        AuthenticationStatus::Failed => Tone::Warning,
        AuthenticationStatus::InProgress | AuthenticationStatus::Waiting => Tone::Info,
        AuthenticationStatus::Expired => Tone::Neutral,
    };
    badge(tone, status.label())
}
