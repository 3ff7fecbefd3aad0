//! Face authentications, as merchants and staff see them. One is started from its request's page.

mod detail;
mod list;

use countersign::{authentications::AuthenticationStatus, ids::AuthenticationId};
use leptos::prelude::*;

use crate::{
    components::{Tone, badge},
    page::PageRoute,
};

const LIST: &str = "/identity/authentications";

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(LIST, list::page),
        PageRoute::new("/identity/authentications/{id}", detail::page),
    ]
}

pub fn path(id: AuthenticationId) -> String {
    format!("{LIST}/{id}")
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
