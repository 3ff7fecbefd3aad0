//! One rule, beside what it would have done.

use countersign::journeys::rules::{Effect, Rule, Trial};
use countersign::kernel::ids::RuleId;
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use super::{rule_form, rules::state};
use crate::{
    components::{
        Tone, callout, card, column, confirm, console, definitions, page_header, subject_link,
        table, text,
    },
    functions::policy,
    page::{Fields, Form, Reply, Visit},
    paths::RULES,
};

pub async fn new(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageReview)?;
    let form = match visit.form.clone() {
        None => Form::prefilled(
            Fields::default()
                .with("effect", Effect::Clear)
                .with("conditions", "live")
                .with("samplePercent", 10),
        ),
        Some(fields) => {
            match async { Ok::<_, Error>(policy::create_rule(rule_form::read(&fields)?).await?) }
                .await
            {
                Ok(id) => {
                    return Ok(Reply::redirect(format!("{RULES}/{id}"))
                        .with_notice("The rule is saved, and off. See what it would have done."));
                }
                Err(error) => Form::refused(fields, error)?,
            }
        }
    };
    let all = policy::list_rules().await?;
    let (choices, status) = (
        rule_form::Choices::load(all.reviewers, all.flows).await?,
        form.status(),
    );
    let reply = console(&visit, "New rule", move || {
        view! { {page_header("New rule").back(RULES, "Rules").view()} <div class="max-w-2xl">{card("Definition", rule_form::form_view(&form, choices))}</div> }.into_any()
    });
    Ok(reply.with_status(status))
}

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageReview)?;
    let (id, mut refusal) = (visit.id("id")?, None);
    if let Some(fields) = visit.form.clone() {
        match act(id, &fields).await {
            Ok(reply) => return Ok(reply),
            Err(error) => refusal = Some((fields, error)),
        }
    }
    let (trial, all) = (policy::try_rule(id).await?, policy::list_rules().await?);
    let rule = all
        .rules
        .into_iter()
        .find(|rule| rule.id == id)
        .ok_or_else(|| Error::not_found("Rule"))?;
    let form = match refusal {
        Some((typed, error)) if typed.has("name") => Form::refused(typed, error)?,
        Some((_, error)) => Form::refused(rule_form::stored(&rule.definition), error)?,
        None => Form::prefilled(rule_form::stored(&rule.definition)),
    };
    let (choices, status) = (
        rule_form::Choices::load(all.reviewers, all.flows).await?,
        form.status(),
    );
    let reply = console(&visit, "Rule", move || {
        let delete = confirm(
            "delete",
            "Delete",
            "Delete this rule?",
            "It stops at once. What it decided stands, and goes on naming it.",
        );
        let header = page_header(&rule.definition.name)
            .back(RULES, "Rules")
            .badge(state(&rule))
            .action(delete.action("delete", "Delete rule").view())
            .action(switch(&rule, &trial));
        view! { {header.view()} <div class="halves">{card("Definition", rule_form::form_view(&form, choices))} {trial_results(&rule, &trial)}</div> }.into_any()
    });
    Ok(reply.with_status(status))
}

async fn act(id: RuleId, fields: &Fields) -> Result<Reply> {
    let here = Reply::redirect(format!("{RULES}/{id}"));
    let (call, reply) = match fields.get("action") {
        "delete" => (
            policy::delete_rule(id),
            Reply::redirect(RULES).with_notice("The rule is deleted."),
        ),
        "on" => (
            policy::switch_rule(id, true),
            here.with_notice("The rule is on, for reports that are analysed from now."),
        ),
        "off" => (
            policy::switch_rule(id, false),
            here.with_notice("The rule is off."),
        ),
        _ => (
            policy::change_rule(id, rule_form::read(fields)?),
            here.with_notice("The rule is saved, and off. See what it would have done."),
        ),
    };
    call.await?;
    Ok(reply)
}

fn trial_summary(rule: &Rule, trial: &Trial) -> String {
    let noun = if rule.definition.kind.is_some() {
        "proof"
    } else {
        "ID"
    };
    if trial.examined == 0 {
        return format!("No {noun} has been analysed yet, so there is nothing to try it on.");
    }
    let done = match rule.definition.effect {
        Effect::Clear => "cleared",
        Effect::Assign => "assigned",
        Effect::Escalate => "escalated",
    };
    let fitting = trial.cleared + trial.rejected + trial.undecided;
    format!(
        "It would have {done} {fitting} of the last {} analysed {noun}s. Staff rejected {} of those.",
        trial.examined, trial.rejected
    )
}

fn switch(rule: &Rule, trial: &Trial) -> AnyView {
    let question = match rule.is_on {
        true => confirm(
            "switch",
            "Switch off",
            "Switch this rule off?",
            "People decide its cases again.",
        )
        .hidden("action", "off"),
        false => confirm(
            "switch",
            "Switch on",
            "Switch this rule on?",
            trial_summary(rule, trial),
        )
        .hidden("action", "on"),
    };
    question.confirm_label("Switch it").harmless().view()
}

fn trial_results(rule: &Rule, trial: &Trial) -> AnyView {
    let tone = if rule.definition.effect == Effect::Clear && trial.rejected > 0 {
        Tone::Danger
    } else {
        Tone::Info
    };
    let counts = [
        ("Were cleared", trial.cleared),
        ("Were rejected", trial.rejected),
        ("Still wait", trial.undecided),
    ];
    let rows: Vec<_> = trial
        .examples
        .iter()
        .map(|named| vec![subject_link(named), text(&named.status)])
        .collect();
    let examples = (!rows.is_empty()).then(|| {
        card(
            "Cases that it fits",
            table(&[column("Name"), column("What became of it")], rows),
        )
    });
    let summary = view! { <div class="stack">{callout(tone, trial_summary(rule, trial))} {definitions(counts.map(|(label, count)| (label, text(count.to_string()))).into())}</div> };
    view! { <div class="stack">{card("On past cases", summary)} {examples}</div> }.into_any()
}
