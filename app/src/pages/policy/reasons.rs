//! What each reason tells the customer.

use countersign::verification::policy::{Reason, ReasonChange};
use countersign::verification::records::{RejectionCode, RetryScope};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::header::header;
use crate::{
    components::{Editors, Tone, badge, choices_of, columns_with_end, console, table},
    functions::policy,
    page::{Fields, Form, Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageReview)?;
    let mut posted = Form::blank();
    if let Some(fields) = visit.form.clone() {
        let code = RejectionCode::parse("code", fields.get("code"))?;
        let change = ReasonChange {
            wording: fields.opt("wording"),
            sequel: RetryScope::parse("sequel", fields.get("sequel"))?,
        };
        match policy::change_reason(code, change).await {
            Ok(()) => {
                return Ok(
                    Reply::redirect(paths::REJECTION_REASONS).with_notice("The reason is saved.")
                );
            }
            Err(error) => posted = Form::refused(fields, error)?,
        }
    }
    let (reasons, status) = (policy::list_reasons(None).await?.reasons, posted.status());
    let reply = console(&visit, "Rejection reasons", move || {
        let editors = Editors::new(paths::REJECTION_REASONS, posted);
        let rows = reasons.iter().map(|reason| row(reason, &editors)).collect();
        let table = table(
            &columns_with_end(["Reason", "The customer reads", "Then", ""]),
            rows,
        );
        view! { {header(paths::REJECTION_REASONS, "What a rejected customer is told, and whether they may try again.", ())} <div class="card">{table}</div> }.into_any()
    });
    Ok(reply.with_status(status))
}

fn row(reason: &Reason, editors: &Editors) -> Vec<AnyView> {
    let stored = Fields::default()
        .with("wording", &reason.wording)
        .with("sequel", reason.sequel);
    let editor = editors
        .editor(format!("reason-{}", reason.code), "save", stored)
        .hidden("code", reason.code);
    let controls = vec![
        editor
            .field("wording", "Wording")
            .hint("Leave it empty for the built-in words.")
            .textarea(4),
        editor
            .field("sequel", "Then")
            .hint("A new try keeps the pictures that are not named.")
            .select(choices_of(RetryScope::ALL, RetryScope::label)),
    ];
    vec![
        view! { <strong class="whitespace-nowrap">{reason.code.label()}</strong> }.into_any(),
        view! { <p class="prose-cell">{reason.wording.clone()} " " <span class="muted">{reason.sequel.sentence()}</span></p> }.into_any(),
        badge(if reason.sequel == RetryScope::Final { Tone::Danger } else { Tone::Info }, reason.sequel.label()),
        editor.opened_by("btn btn-sm", "Edit").view(reason.code.label(), controls, "Save reason"),
    ]
}
