//! What each reason tells the customer.

use countersign::kernel::language::Language;
use countersign::verification::policy::{Reason, ReasonChange, ReasonTranslation};
use countersign::verification::records::{RejectionCode, RetryScope};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::header::header;
use crate::{
    components::{Choice, Editors, Tone, badge, choices_of, columns_with_end, console, table},
    functions::{current, policy},
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::flow_choice::language_choices,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageReview)?;
    let mut posted = Form::blank();
    if let Some(fields) = visit.form.clone() {
        let code = RejectionCode::parse("code", fields.get("code"))?;
        let wording = fields.opt("wording");
        let saving = match fields.opt("language") {
            Some(language) => {
                policy::translate_reason(code, ReasonTranslation { language, wording })
            }
            None => {
                let sequel = RetryScope::parse("sequel", fields.get("sequel"))?;
                policy::change_reason(code, ReasonChange { wording, sequel })
            }
        };
        match saving.await {
            Ok(()) => {
                return Ok(Reply::redirect(visit.url()).with_notice("The reason is saved."));
            }
            Err(error) => posted = Form::refused(fields, error)?,
        }
    }
    let (reasons, status) = (policy::list_reasons(None).await?.reasons, posted.status());
    let language = current()?
        .0
        .settings
        .languages
        .or_english(visit.query.opt("language").as_deref());
    let (languages, here) = (language_choices()?, visit.url());
    let reply = console(&visit, "Rejection reasons", move || {
        let editors = Editors::new(here, posted);
        let rows = reasons
            .iter()
            .map(|reason| row(reason, &language, &editors))
            .collect();
        let tab = |(tag, name): Choice| {
            let is_current = (tag == language.tag()).then_some("page");
            view! { <a class="btn btn-sm" class:btn-ghost=is_current.is_none() href=format!("?language={tag}") aria-current=is_current>{name}</a> }.into_any()
        };
        let tabs = view! { <nav class="actions" aria-label="Language">{Vec::from_iter(languages.into_iter().map(tab))}</nav> }.into_any();
        let table = table(
            &columns_with_end(["Reason", "The customer reads", "Then", ""]),
            rows,
        );
        view! { {header(paths::REJECTION_REASONS, "What a rejected customer is told, and whether they may try again.", ())} {tabs} <div class="card">{table}</div> }.into_any()
    });
    Ok(reply.with_status(status))
}

/// What follows a rejection is the same in every language, and is set with the English.
fn row(reason: &Reason, language: &Language, editors: &Editors) -> Vec<AnyView> {
    let translation = reason.translations.get(language.tag());
    let wording = translation.unwrap_or(&reason.wording).clone();
    let stored = Fields::default()
        .with("wording", &wording)
        .with("sequel", reason.sequel);
    let mut editor = editors
        .editor(format!("reason-{}", reason.code), "save", stored)
        .hidden("code", reason.code);
    let mut controls = vec![
        editor
            .field("wording", "Wording")
            .hint("Leave it empty for the built-in words.")
            .textarea(4),
    ];
    match translation {
        Some(_) => editor = editor.hidden("language", language.tag()),
        None => controls.push(
            editor
                .field("sequel", "Then")
                .hint("A new try keeps the pictures that are not named.")
                .select(choices_of(RetryScope::ALL, RetryScope::label)),
        ),
    }
    let (tag, sequel) = (
        language.tag().to_owned(),
        language.during(|| reason.sequel.wording()),
    );
    vec![
        view! { <strong class="whitespace-nowrap">{reason.code.label()}</strong> }.into_any(),
        view! { <p class="prose-cell" lang=tag>{wording} " " <span class="muted">{sequel}</span></p> }.into_any(),
        badge(if reason.sequel == RetryScope::Final { Tone::Danger } else { Tone::Info }, reason.sequel.label()),
        editor.opened_by("btn btn-sm", "Edit").view(reason.code.label(), controls, "Save reason"),
    ]
}
