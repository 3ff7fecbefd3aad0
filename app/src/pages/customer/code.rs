//! The one-time code that proves a contact. Only a button sends it, so a link preview cannot.

use countersign::journeys::customer::CustomerScreen;
use countersign::platform::messaging::{Channel, DeliveryState};
use countersign::{Result, say};
use leptos::prelude::*;

use super::needs;
use super::screen::{Screen, Stage, facts, main_button, post, quiet_button, quiet_link};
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
            Self::Email => say!("welcome-code-by-email", contact = contact),
            Self::Sms => say!("welcome-code-by-sms", contact = contact),
            Self::Held => say!("welcome-code-held", contact = contact, operator = operator),
        }
    }

    /// `state` is that of the code's message.
    fn after_sending(self, contact: &str, operator: &str, state: Option<DeliveryState>) -> String {
        match (state, self) {
            (Some(DeliveryState::Refused), _) => say!("code-refused", contact = contact),
            (Some(DeliveryState::Held), _) | (None, Self::Held) => {
                say!("code-held", contact = contact, operator = operator)
            }
            (Some(DeliveryState::Sent), Self::Email) => say!("code-emailed", contact = contact),
            (Some(DeliveryState::Sent), _) => say!("code-texted", contact = contact),
            (Some(DeliveryState::Waiting) | None, _) => say!("code-sending", contact = contact),
        }
    }
}

pub fn welcome(screen: &CustomerScreen, contact: &str, delivery: Delivery, path: &str) -> Screen {
    let code = (
        Icon::Mail,
        say!("welcome-code"),
        delivery.before_sending(contact, &screen.operator),
    );
    // What not everybody has comes first, where a small screen shows it.
    let mut needs = needs::list(screen);
    needs.insert(
        if screen.flow.is_selective() {
            needs.len()
        } else {
            0
        },
        code,
    );
    let way_out = needs::way_out(&screen.flow, path);
    let merchant = &screen.merchant;
    let (heading, lead) = match &screen.owner_of {
        Some(company) => (
            say!("welcome-heading"),
            say!("welcome-owner-lead", merchant = merchant, company = company),
        ),
        None if screen.asks_for_id() => (
            say!("welcome-heading"),
            say!("welcome-lead", merchant = merchant),
        ),
        None => (
            say!("welcome-documents-heading"),
            say!("welcome-documents-lead", merchant = merchant),
        ),
    };
    Screen::new(heading, lead)
        .stage(Stage::Code)
        .mark(Icon::Shield, Tone::Info)
        .body(move || {
            (
                facts(needs),
                post("send-code", main_button(say!("code-send"))),
                way_out.map(|(href, label)| quiet_link(href, label)),
            )
        })
}

pub fn enter(screen: &CustomerScreen, contact: &str, delivery: Delivery) -> Screen {
    let lead = delivery.after_sending(contact, &screen.operator, screen.code_delivery);
    // Browsers refuse `autofocus` in another site's frame, so there `frame.js` gives the focus.
    entry(lead, None, screen.flow.allowed_origins.is_empty()).stage(Stage::Code)
}

/// For signing in, where the page must not reveal whether `contact` is a customer's.
pub fn enter_if_known(contact: String, delivery: Delivery) -> Screen {
    let lead = match delivery {
        Delivery::Held => say!("sign-in-code-held", contact = &contact),
        Delivery::Email | Delivery::Sms => say!("sign-in-code-sent", contact = &contact),
    };
    entry(lead, Some(contact), true)
}

/// `contact` goes in a hidden field when the page's URL does not identify the customer.
fn entry(lead: String, contact: Option<String>, autofocus: bool) -> Screen {
    Screen::new(say!("code-heading"), lead).body(move || {
        let whose = || contact.clone().map(|contact| hidden("contact", contact));
        let code = view! {
            <label class="verify-code">
                {say!("code-label")}
                <input class="input" name="code" dir="ltr" inputmode="numeric" autocomplete="one-time-code" required autofocus=autofocus />
            </label>
        };
        let resend = quiet_button(say!("code-resend"));
        (post("check-code", (whose(), code.into_any(), main_button(say!("continue")))), post("resend-code", (whose(), resend)))
    })
}
