//! Service levels, claims, tries and second approval.

use countersign::kernel::ids::TenantId;
use countersign::verification::policy::{ApprovalReason, Policy, ServiceLevel};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::header::header;
use crate::{
    components::{
        Editors, card, choices_of, columns_with_end, console, field, form_error, once, stamp,
        submit, table, text,
    },
    functions::policy,
    page::{Fields, Form, Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageReview)?;
    let mut posted = Form::blank();
    if let Some(fields) = visit.form.clone() {
        match save(&fields).await {
            Ok(()) => {
                return Ok(Reply::redirect(paths::REVIEW_POLICY)
                    .with_notice("Saved. Open cases follow it at once."));
            }
            Err(error) => posted = Form::refused(fields, error)?,
        }
    }
    let (view, status) = (policy::view_policy().await?, posted.status());
    let reply = console(&visit, "Review policy", move || {
        let is_own = status != 200 && !posted.fields().has("tenantId");
        let form = if is_own {
            posted.clone()
        } else {
            prefilled(&view.policy)
        };
        let editors = Editors::new(paths::REVIEW_POLICY, posted);
        let rows = view
            .service_levels
            .iter()
            .map(|level| level_row(level, view.policy.service_minutes, &editors))
            .collect();
        let levels = card(
            "Service levels",
            table(
                &columns_with_end(["Merchant", "Cases are due in", ""]),
                rows,
            ),
        );
        view! { {header(paths::REVIEW_POLICY, "When cases are due, and what takes two people.", ())} <div class="halves">{card("Policy", controls(&form))} {levels}</div> }.into_any()
    });
    Ok(reply.with_status(status))
}

async fn save(fields: &Fields) -> Result<()> {
    if let Some(tenant) = fields.opt("tenantId") {
        return Ok(policy::set_service_level(
            TenantId::parse("tenantId", &tenant)?,
            fields.number("serviceMinutes")?,
        )
        .await?);
    }
    let change = Policy {
        service_minutes: fields.number("serviceMinutes")?.unwrap_or_default(),
        claim_minutes: fields.number("claimMinutes")?.unwrap_or_default(),
        most_tries: fields.number("mostTries")?.unwrap_or_default(),
        second_approval: fields.choices("secondApproval", ApprovalReason::parse)?,
    };
    Ok(policy::change_policy(change).await?)
}

fn prefilled(policy: &Policy) -> Form {
    let numbers = [
        ("serviceMinutes", policy.service_minutes),
        ("claimMinutes", policy.claim_minutes),
        ("mostTries", policy.most_tries),
    ];
    let grounds = policy
        .second_approval
        .iter()
        .map(|ground| ("secondApproval", ground.to_string()));
    Form::prefilled(
        numbers
            .into_iter()
            .map(|(name, number)| (name, number.to_string()))
            .chain(grounds)
            .collect(),
    )
}

fn controls(form: &Form) -> AnyView {
    let number = |name, label, hint| {
        field(form, name, label)
            .hint(hint)
            .required()
            .input("number")
    };
    let controls = vec![
        form_error(form),
        stamp(),
        number("serviceMinutes", "Minutes until a case is due", "For merchants without a level of their own. Nights and weekends count."),
        number("claimMinutes", "Minutes that a claim lasts", "From when its holder last opened the case."),
        number("mostTries", "Tries for a customer", "A rejection of the last try is final."),
        field(form, "secondApproval", "Needs a second person")
            .hint("Such a decision waits in the queue until someone else approves it, whether it came from a page or the API.")
            .checkboxes(choices_of(ApprovalReason::ALL, ApprovalReason::label)),
    ];
    view! { <form method="post" class="form">{once()} {controls} <div class="actions">{submit("Save policy")}</div></form> }.into_any()
}

fn level_row(level: &ServiceLevel, usual: i32, editors: &Editors) -> Vec<AnyView> {
    let stored = Fields::of([(
        "serviceMinutes",
        level.service_minutes.map(|minutes| minutes.to_string()),
    )]);
    let editor = editors
        .editor(format!("level-{}", level.tenant_id), "level", stored)
        .hidden("tenantId", level.tenant_id);
    let minutes = editor
        .field("serviceMinutes", "Minutes")
        .hint(format!(
            "For {}. Leave it empty for the usual level.",
            level.name
        ))
        .input("number");
    let due = level
        .service_minutes
        .map_or(format!("{}, as usual", in_words(usual)), in_words);
    vec![
        text(&level.name),
        text(due),
        editor
            .opened_by("btn btn-sm", "Change")
            .view("Service level", vec![minutes], "Save level"),
    ]
}

fn in_words(minutes: i32) -> String {
    match (minutes / 60, minutes % 60) {
        (0, minutes) => format!("{minutes} min"),
        (hours, 0) => format!("{hours} h"),
        (hours, minutes) => format!("{hours} h {minutes} min"),
    }
}
