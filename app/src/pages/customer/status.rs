//! The screens that show a verification's status once there is nothing to fill in.

use countersign::verification::records::RetryScope;
use leptos::prelude::*;

use super::screen::{Screen, Wait, facts, main_button, post, quiet_link};
use crate::{
    components::{Icon, Tone},
    paths,
};

/// `is_reachable` says that a provider can carry the result to the customer.
pub fn waiting(operator: &str, is_reachable: bool, path: &str) -> Screen {
    let result = match is_reachable {
        true => "we will send you the result",
        false => "open your link again later to see the result",
    };
    let lead = format!("Staff at {operator} will check them. You can close this page: {result}.");
    let path = path.to_owned();
    Screen::new("We have your photos", lead)
        .mark(Icon::Clock, Tone::Info)
        .waiting_for(Wait::Review)
        .body(move || {
            view! {
                <p class="with-script text-muted">"If you keep it open, the result will show here."</p>
                <a class="btn btn-lg without-script" href=path>"Check for a result"</a>
            }
        })
}

pub fn cleared(merchant: &str) -> Screen {
    let lead = format!(
        "{merchant} can now see your verification. There is nothing more to do, so you can close this page."
    );
    Screen::new("You are verified", lead)
        .mark(Icon::Check, Tone::Success)
        .body(|| quiet_link(paths::CUSTOMER_HOME.into(), "See who has access"))
}

pub fn rejected(reason: &str, sequel: RetryScope, merchant: &str) -> Screen {
    let reason = Some(reason.to_owned()).filter(|reason| !reason.is_empty());
    let is_final = sequel == RetryScope::Final;
    let lead = match is_final {
        true => format!(
            "{} If you have questions, contact {merchant}.",
            sequel.sentence()
        ),
        false => sequel.sentence().into(),
    };
    Screen::new("We could not verify you", lead)
        .mark(Icon::Alert, Tone::Warning)
        .body(move || {
            let reason =
                reason.map(|reason| facts(vec![(Icon::Info, "The reason".into(), reason)]));
            (
                reason,
                (!is_final).then(|| post("try-again", main_button("Try again"))),
            )
        })
}

pub fn refused(merchant: &str) -> Screen {
    let lead = format!(
        "No documents were shared with {merchant}. If you change your mind, ask them for a new link."
    );
    Screen::new("You refused this request", lead).mark(Icon::Cross, Tone::Neutral)
}

/// `remedy` is what the merchant can give, such as "a new link".
pub fn expired(merchant: &str, remedy: &str) -> Screen {
    let lead =
        format!("Links work for a short time, to keep you safe. Ask {merchant} for {remedy}.");
    Screen::new("This link has expired", lead).mark(Icon::Clock, Tone::Neutral)
}

pub fn withdrawn(merchant: &str) -> Screen {
    let lead =
        format!("There is nothing for you to do. If you did not expect this, contact {merchant}.");
    Screen::new("This request was withdrawn", lead).mark(Icon::Cross, Tone::Neutral)
}

pub fn revoked(merchant: &str) -> Screen {
    let lead = format!(
        "{merchant} can no longer see your verification. To share it again, ask them for a new link."
    );
    Screen::new("You ended this access", lead).mark(Icon::Lock, Tone::Neutral)
}

pub fn lapsed(merchant: &str) -> Screen {
    let lead = format!(
        "The ID that you sent is no longer valid. To verify with another, ask {merchant} for a new link."
    );
    Screen::new("Your ID has expired", lead).mark(Icon::Clock, Tone::Warning)
}

pub fn merchant_closed(merchant: &str) -> Screen {
    let lead = format!(
        "{merchant} no longer uses this service, and cannot see anything that you sent here. There is nothing for you to do."
    );
    Screen::new("This link no longer works", lead).mark(Icon::Cross, Tone::Neutral)
}

pub fn in_person(merchant: &str) -> Screen {
    let lead = format!("Take your ID to {merchant}. Their staff will photograph it for you.");
    Screen::new("This check is done in person", lead).mark(Icon::Building, Tone::Info)
}

pub fn unknown() -> Screen {
    let lead = "Part of it may be missing, or it was replaced. Open it again from the latest message that you were sent, or ask the sender for a new one.";
    Screen::new("This link does not work", lead).mark(Icon::Link, Tone::Neutral)
}
