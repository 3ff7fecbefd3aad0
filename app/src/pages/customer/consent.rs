//! Saying who will see what, and taking the customer's answer.

use countersign::journeys::customer::{Answer, Clearance, CustomerScreen};
use leptos::prelude::AnyView;

use super::screen::{Screen, Stage, facts, main_button, post, quiet_link};
use crate::{
    components::{Icon, Tone, date, hidden},
    page::Visit,
    paths,
};

pub fn ask(flow: &CustomerScreen, path: &str) -> Screen {
    let (merchant, operator) = (&flow.merchant, &flow.operator);
    let mut shared = what_is_shared(flow);
    shared.push((
        Icon::Users,
        format!("Checked by {operator}"),
        "A computer reads your ID and compares your face with it and with other customers' faces. Their staff decide. They store your photos and face measurements encrypted, with your details and the kind of device that you used.".into(),
    ));
    let refuse = format!("{path}?view=refuse");
    Screen::new(
        format!("Share your ID with {merchant}?"),
        format!("If you agree, {merchant} will see:"),
    )
    .stage(Stage::Consent)
    .body(move || {
        (
            facts(shared),
            answer(Answer::Consent),
            quiet_link(refuse, "I do not agree"),
        )
    })
}

/// For a customer who is already cleared.
pub fn share(flow: &CustomerScreen, clearance: &Clearance, visit: &Visit) -> Screen {
    let document = clearance.document_type.map_or("ID", super::pictures::noun);
    let day = clearance
        .cleared_at
        .map(|at| date(at.with_timezone(&visit.time_zone).date_naive()));
    let when = day.map_or("earlier".to_owned(), |day| format!("on {day}"));
    let lead = format!(
        "Your {document} was checked {when}, so you need no new photos. If you share it, {} will see:",
        flow.merchant
    );
    let (shared, path) = (what_is_shared(flow), visit.path.clone());
    Screen::new("You are already verified", lead)
        .mark(Icon::Shield, Tone::Success)
        .body(move || {
            (
                facts(shared),
                answer(Answer::Share),
                quiet_link(format!("{path}?view=new"), "Send new photos instead"),
                quiet_link(format!("{}?view=not-me", paths::RECOVER), "That was not me"),
                quiet_link(format!("{path}?view=refuse"), "I do not agree"),
            )
        })
}

/// A refusal is final, so it gets a screen of its own.
pub fn refuse(merchant: &str, path: &str) -> Screen {
    let lead = format!(
        "{merchant} will see that you refused, and none of your documents. If you change your mind, you will need a new link from them."
    );
    let back = path.to_owned();
    Screen::new("Refuse this request?", lead)
        .mark(Icon::Alert, Tone::Warning)
        .body(move || (answer(Answer::Refuse), quiet_link(back, "Go back")))
}

fn answer(answer: Answer) -> AnyView {
    post(
        "answer",
        (
            hidden("answer", answer.as_str()),
            main_button(answer.label()),
        ),
    )
}

fn what_is_shared(flow: &CustomerScreen) -> Vec<(Icon, String, String)> {
    let details = if flow.trn_requested {
        "Your name, date of birth, address, the ID's number and dates, and your taxpayer number (TRN)."
    } else {
        "Your name, date of birth, address, the ID's number and dates, and your taxpayer number (TRN) if we hold it."
    };
    vec![
        (
            Icon::Camera,
            "Your photos".into(),
            "The photos of your ID, and your selfie.".into(),
        ),
        (
            Icon::IdCard,
            "The details on your ID".into(),
            details.into(),
        ),
        (
            Icon::Check,
            "The result".into(),
            "Whether you were verified and, if not, why.".into(),
        ),
    ]
}
