//! Moves a verification from a computer to a phone, with a QR code.

use leptos::prelude::*;

use super::screen::{Screen, main_button, post, quiet_button};
use crate::components::{Icon, Tone, hidden, qr_code};
use countersign::say;

/// Hidden on a phone.
pub fn offer() -> AnyView {
    let button = quiet_button(say!("handoff-offer"));
    view! { <div class="max-sm:hidden pointer-coarse:hidden">{post("handoff", button)}</div> }
        .into_any()
}

pub fn code(link: String, path: &str) -> Screen {
    let path = path.to_owned();
    Screen::new(say!("handoff-heading"), say!("handoff-lead")).body(move || {
        view! { <div class="flex justify-center" data-link=link.clone()>{qr_code(&link)}</div> <a class="btn btn-lg" href=path>{say!("handoff-stay")}</a> }
    })
}

/// A button, since a scanner may open the link just to show a preview of it.
pub fn arrival(pass: String) -> Screen {
    Screen::new(
        say!("handoff-arrival-heading"),
        say!("handoff-arrival-lead"),
    )
    .mark(Icon::Camera, Tone::Info)
    .body(move || {
        post(
            "accept-handoff",
            (hidden("pass", pass), main_button(say!("continue"))),
        )
    })
}
