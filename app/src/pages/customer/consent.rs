//! Showing what the customer agrees to, and taking their answer. The library has the words, since it records them.

use countersign::journeys::customer::{
    Answer, ConsentPoint, ConsentText, ConsentTopic, CustomerScreen,
};
use countersign::kernel::language::yes_or_no;
use countersign::say;
use leptos::prelude::*;

use super::needs;
use super::screen::{Screen, Stage, facts, main_button, outside_link, post, quiet_link};
use crate::{
    components::{Icon, Tone, field, hidden},
    page::Form,
    paths,
};

pub fn ask(screen: &CustomerScreen, text: &ConsentText, path: &str) -> Screen {
    let has_questions = !screen.flow.questions.is_empty();
    let needs = Some(needs::unless_welcomed(screen)).filter(|_| !has_questions);
    let (text, path) = (text.clone(), path.to_owned());
    Screen::new(&text.heading, &text.lead)
        .stage(Stage::Consent)
        .body(move || {
            (
                terms(text, Answer::Consent, needs.map(facts)),
                other_answers(&path, has_questions),
            )
        })
}

/// For a customer who is already cleared.
pub fn share(screen: &CustomerScreen, text: &ConsentText, path: &str) -> Screen {
    let (has_questions, may_be_framed) = (
        !screen.flow.questions.is_empty(),
        !screen.flow.allowed_origins.is_empty(),
    );
    let (text, path) = (text.clone(), path.to_owned());
    Screen::new(&text.heading, &text.lead)
        .mark(Icon::Shield, Tone::Success)
        .body(move || {
            (
                terms(text, Answer::Share, None),
                quiet_link(format!("{path}?view=new"), say!("share-new-photos")),
                outside_link(
                    format!("{}?view=not-me", paths::RECOVER),
                    say!("share-not-me"),
                    may_be_framed,
                ),
                other_answers(&path, has_questions),
            )
        })
}

/// A refusal is final, so it gets a screen of its own.
pub fn refuse(screen: &CustomerScreen, path: &str) -> Screen {
    let lead = say!(
        "refuse-lead",
        merchant = &screen.merchant,
        alone = yes_or_no(screen.is_alone)
    );
    let back = path.to_owned();
    Screen::new(say!("refuse-heading"), lead)
        .mark(Icon::Alert, Tone::Warning)
        .body(move || {
            let controls = (
                hidden("answer", Answer::Refuse.as_str()),
                main_button(say!("refuse-confirm")),
            );
            (post("answer", controls), quiet_link(back, say!("go-back")))
        })
}

fn terms(text: ConsentText, answer: Answer, needs: Option<AnyView>) -> AnyView {
    let version = text.version();
    let own_text = text
        .own_text
        .map(|words| view! { <p class="verify-terms" dir="auto">{words}</p> }.into_any());
    let privacy = text.privacy.map(|(label, url)| {
        view! { <a class="link" href=url target="_blank" rel="noopener noreferrer">{label}</a> }
            .into_any()
    });
    let biometrics = text.biometrics.map(|words| {
        field(&Form::blank(), "biometrics", words)
            .required()
            .checkbox()
    });
    let controls = (
        biometrics,
        hidden("version", version),
        hidden("answer", answer.as_str()),
        main_button(text.button),
    );
    let points = facts(text.points.into_iter().map(point).collect());
    (own_text, points, privacy, needs, post("answer", controls)).into_any()
}

fn point(point: ConsentPoint) -> (Icon, String, String) {
    let picture = match point.topic {
        ConsentTopic::Photos => Icon::Camera,
        ConsentTopic::Details => Icon::IdCard,
        ConsentTopic::Answers | ConsentTopic::Proof => Icon::Document,
        ConsentTopic::Result => Icon::Check,
        ConsentTopic::Checks => Icon::Users,
    };
    (picture, point.title, point.detail)
}

fn other_answers(path: &str, has_questions: bool) -> AnyView {
    let change = has_questions
        .then(|| quiet_link(format!("{path}?view=questions"), say!("questions-change")));
    (
        change,
        quiet_link(format!("{path}?view=refuse"), say!("consent-disagree")),
    )
        .into_any()
}
