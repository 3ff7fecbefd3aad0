//! The one-time code that proves a contact. Only a button sends it, so a link preview cannot.

use countersign::Result;
use countersign::platform::messaging::{Channel, DeliveryState};
use leptos::prelude::*;

use super::screen::{Screen, Stage, facts, main_button, post};
use crate::{
    components::{Icon, Tone, hidden},
    shared::sending,
};

/// How a code reaches the customer.
#[derive(Clone, Copy)]
pub enum Delivery {
    Email,
    Sms,
    /// No provider is set up, so it waits in the outbox.
    Held,
}

impl Delivery {
    pub fn of(by_email: bool) -> Result<Self> {
        let (channel, delivery) = match by_email {
            true => (Channel::Email, Self::Email),
            false => (Channel::Sms, Self::Sms),
        };
        Ok(match sending::is_held(Some(channel))? {
            true => Self::Held,
            false => delivery,
        })
    }

    fn before_sending(self, contact: &str, operator: &str) -> String {
        match self {
            Self::Email => format!("We will email it to {contact}, to be sure that this is you."),
            Self::Sms => format!("We will text it to {contact}, to be sure that this is you."),
            Self::Held => {
                format!(
                    "We cannot send messages to {contact}, so staff at {operator} must give it to you."
                )
            }
        }
    }

    /// `state` is that of the code's message.
    fn after_sending(self, contact: &str, operator: &str, state: Option<DeliveryState>) -> String {
        match (state, self) {
            (Some(DeliveryState::Refused), _) => format!(
                "We could not send a code to {contact}. If that is wrong, ask whoever gave you this link to correct it. If it is right, try a new code."
            ),
            (Some(DeliveryState::Held), _) | (None, Self::Held) => {
                format!(
                    "We cannot send messages to {contact}. Ask staff at {operator} for your six digits."
                )
            }
            (Some(DeliveryState::Sent), Self::Email) => format!(
                "We emailed six digits to {contact}. If you cannot find them, look in your spam folder."
            ),
            (Some(DeliveryState::Sent), _) => {
                format!("We sent six digits to {contact}. They can take a minute to arrive.")
            }
            (Some(DeliveryState::Waiting) | None, _) => format!(
                "We are sending six digits to {contact}. If they do not come in a minute, load this page again to see if they have gone."
            ),
        }
    }
}

pub fn welcome(merchant: &str, operator: &str, contact: &str, delivery: Delivery) -> Screen {
    let needs = vec![
        (
            Icon::Mail,
            "First, a code".into(),
            delivery.before_sending(contact, operator),
        ),
        (
            Icon::IdCard,
            "Have your ID ready".into(),
            "A passport, driver licence, national ID card, voter ID or residence permit.".into(),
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

pub fn enter(
    operator: &str,
    contact: &str,
    delivery: Delivery,
    state: Option<DeliveryState>,
) -> Screen {
    entry(delivery.after_sending(contact, operator, state), None).stage(Stage::Code)
}

/// For signing in, where the page must not reveal whether `contact` is a customer's.
pub fn enter_if_known(contact: String, delivery: Delivery) -> Screen {
    let lead = match delivery {
        Delivery::Held => {
            format!("We cannot send messages to {contact}. Ask our staff for your six digits.")
        }
        Delivery::Email | Delivery::Sms => format!(
            "If {contact} has been used to verify an identity here, we are sending six digits to it."
        ),
    };
    entry(lead, Some(contact))
}

/// `contact` goes in a hidden field when the page's URL does not identify the customer.
fn entry(lead: String, contact: Option<String>) -> Screen {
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
