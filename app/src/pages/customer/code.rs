//! Proving the contact. A code is sent by a button, never by a link preview opening the page.

use leptos::prelude::*;

use super::screen::{Screen, Stage, facts, main_button, post};
use crate::components::{Icon, Tone, hidden};

pub fn welcome(merchant: &str, contact: &str, by_email: bool) -> Screen {
    let verb = if by_email { "email" } else { "text" };
    let needs = vec![
        (
            Icon::Mail,
            "First, a code".into(),
            format!("We will {verb} it to {contact}, to be sure that this is you."),
        ),
        (
            Icon::IdCard,
            "Have your ID ready".into(),
            "A passport, driver licence, national ID card or voter ID.".into(),
        ),
    ];
    let lead = format!(
        "{merchant} has asked you to confirm who you are. Been here before? Get a code to carry on."
    );
    Screen::new("Verify your identity", lead)
        .stage(Stage::Code)
        .mark(Icon::Shield, Tone::Info)
        .body(move || {
            (
                facts(needs),
                post("send-code", main_button("Send me a code")),
            )
        })
}

pub fn enter(contact: &str, by_email: bool) -> Screen {
    let lead = if by_email {
        format!(
            "We emailed six digits to {contact}. If you cannot find them, look in your spam folder."
        )
    } else {
        format!("We texted six digits to {contact}. They can take a minute to arrive.")
    };
    entry(lead, None).stage(Stage::Code)
}

/// `contact` is posted back, where no link says whose code it is.
pub fn entry(lead: String, contact: Option<String>) -> Screen {
    Screen::new("Enter your code", lead).body(move || {
        let whose = || contact.clone().map(|contact| hidden("contact", contact));
        let code = view! {
            <label class="verify-code">
                "Code"
                <input class="input" name="code" inputmode="numeric" autocomplete="one-time-code" required autofocus />
            </label>
        };
        let resend = view! { <button type="submit" class="btn btn-lg btn-ghost">"Send a new code"</button> };
        (post("check-code", (whose(), code.into_any(), main_button("Continue"))), post("resend-code", (whose(), resend.into_any())))
    })
}
