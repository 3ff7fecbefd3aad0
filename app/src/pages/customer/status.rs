//! The screens that show a verification's status once there is nothing to fill in.

use countersign::journeys::customer::CustomerScreen;
use countersign::kernel::language::yes_or_no;
use countersign::platform::messaging::DeliveryState;
use countersign::say;
use countersign::verification::records::RetryScope;
use leptos::prelude::*;

use super::screen::{Screen, Wait, facts, main_button, outside_link, post};
use crate::{
    components::{Icon, Tone},
    paths,
};

pub fn waiting(screen: &CustomerScreen, path: &str) -> Screen {
    let (operator, alone) = (&screen.operator, yes_or_no(screen.is_alone));
    // Only a code that went out shows that a message can reach the customer.
    let lead = match screen.flow.contact_code && screen.code_delivery != Some(DeliveryState::Held) {
        true => say!("waiting-lead", operator = operator, alone = alone),
        false => say!(
            "waiting-lead-unreachable",
            operator = operator,
            alone = alone
        ),
    };
    let path = path.to_owned();
    let heading = match screen.proofs().next() {
        Some(_) => say!("waiting-documents-heading"),
        None => say!("waiting-heading"),
    };
    Screen::new(heading, lead)
        .mark(Icon::Clock, Tone::Info)
        .waiting_for(Wait::Review)
        .body(move || {
            view! {
                <p class="with-script text-muted">{say!("waiting-live")}</p>
                <a class="btn btn-lg without-script" href=path>{say!("waiting-check")}</a>
            }
        })
}

pub fn cleared(screen: &CustomerScreen) -> Screen {
    let lead = say!(
        "cleared-lead",
        merchant = &screen.merchant,
        alone = yes_or_no(screen.is_alone)
    );
    // Only a customer who has proved a contact can sign in.
    let (has_own_page, may_be_framed) = (
        screen.flow.contact_code,
        !screen.flow.allowed_origins.is_empty(),
    );
    let heading = match screen.asks_for_id() {
        true => say!("cleared-heading"),
        false => say!("cleared-documents-heading"),
    };
    Screen::new(heading, lead)
        .mark(Icon::Check, Tone::Success)
        .body(move || {
            has_own_page.then(|| {
                outside_link(
                    paths::CUSTOMER_HOME.into(),
                    say!("cleared-access"),
                    may_be_framed,
                )
            })
        })
}

pub fn rejected(reason: &str, sequel: RetryScope, merchant: &str) -> Screen {
    let reason = Some(reason.to_owned()).filter(|reason| !reason.is_empty());
    let is_final = sequel == RetryScope::Final;
    let lead = match is_final {
        true => say!(
            "rejected-final",
            merchant = merchant,
            scope = sequel.as_str()
        ),
        false => sequel.wording(),
    };
    Screen::new(say!("rejected-heading"), lead)
        .mark(Icon::Alert, Tone::Warning)
        .body(move || {
            (
                reason.map(|reason| facts(vec![(Icon::Info, say!("rejected-reason"), reason)])),
                (!is_final).then(|| post("try-again", main_button(say!("try-again")))),
            )
        })
}

pub fn refused(screen: &CustomerScreen) -> Screen {
    let lead = say!(
        "refused-lead",
        merchant = &screen.merchant,
        alone = yes_or_no(screen.is_alone)
    );
    Screen::new(say!("refused-heading"), lead).mark(Icon::Cross, Tone::Neutral)
}

/// `lead` says what can be done about it.
pub fn expired(lead: String) -> Screen {
    Screen::new(say!("expired-heading"), lead).mark(Icon::Clock, Tone::Neutral)
}

pub fn withdrawn(merchant: &str) -> Screen {
    Screen::new(
        say!("withdrawn-heading"),
        say!("withdrawn-lead", merchant = merchant),
    )
    .mark(Icon::Cross, Tone::Neutral)
}

pub fn revoked(merchant: &str) -> Screen {
    Screen::new(
        say!("revoked-heading"),
        say!("revoked-lead", merchant = merchant),
    )
    .mark(Icon::Lock, Tone::Neutral)
}

pub fn lapsed(merchant: &str) -> Screen {
    Screen::new(
        say!("lapsed-heading"),
        say!("lapsed-lead", merchant = merchant),
    )
    .mark(Icon::Clock, Tone::Warning)
}

pub fn due_again(merchant: &str) -> Screen {
    Screen::new(say!("due-heading"), say!("due-lead", merchant = merchant))
        .mark(Icon::Clock, Tone::Warning)
}

pub fn merchant_closed(merchant: &str) -> Screen {
    Screen::new(
        say!("closed-heading"),
        say!("closed-lead", merchant = merchant),
    )
    .mark(Icon::Cross, Tone::Neutral)
}

pub fn in_person(merchant: &str) -> Screen {
    Screen::new(
        say!("in-person-heading"),
        say!("in-person-lead", merchant = merchant),
    )
    .mark(Icon::Building, Tone::Info)
}

pub fn unknown() -> Screen {
    Screen::new(say!("unknown-heading"), say!("unknown-lead")).mark(Icon::Link, Tone::Neutral)
}
