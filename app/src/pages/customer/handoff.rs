//! Moves a verification from a computer to a phone, with a QR code.

use leptos::prelude::*;

use super::screen::{Screen, main_button, post};
use crate::components::{Icon, Tone, hidden, qr_code};

/// Hidden on a phone.
pub fn offer() -> AnyView {
    let button = view! { <button type="submit" class="btn btn-lg btn-ghost">"Continue on my phone"</button> };
    view! { <div class="max-sm:hidden pointer-coarse:hidden">{post("handoff", button)}</div> }
        .into_any()
}

pub fn code(link: String, path: &str) -> Screen {
    let path = path.to_owned();
    let lead = "Point your phone's camera at this code. It works once, for ten minutes. Do not show it to anyone else.";
    Screen::new("Continue on your phone", lead).body(move || {
        view! { <div class="flex justify-center" data-link=link.clone()>{qr_code(&link)}</div> <a class="btn btn-lg" href=path>"Go on here"</a> }
    })
}

/// A button, since a scanner may open the link just to show a preview of it.
pub fn arrival(pass: String) -> Screen {
    Screen::new(
        "Continue on this phone",
        "You go on where you left off, with no new code.",
    )
    .mark(Icon::Camera, Tone::Info)
    .body(move || {
        post(
            "accept-handoff",
            (hidden("pass", pass), main_button("Continue")),
        )
    })
}
