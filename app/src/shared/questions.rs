//! A flow's questions as form controls, for the customer or for staff at a counter, and the answers as text.

use std::collections::BTreeMap;

use countersign::say;
use countersign::verification::records::{FlowDefinition, Question, QuestionAnswer, QuestionKind};
use leptos::prelude::*;
use serde_json::Value;

use crate::{
    components::{choice, date, field, text_or_dash},
    page::{Fields, Form},
};

const PREFIX: &str = "answers.";

pub fn controls(flow: &FlowDefinition, form: &Form) -> Vec<AnyView> {
    let control = |question: &Question| {
        let (name, label) = (question.field(), question.label.text());
        let field = match question.required {
            true => field(form, &name, label).required(),
            false => field(form, &name, say!("question-optional", question = label)),
        };
        let field = match flow.allowed_origins.is_empty() {
            true => field,
            false => field.without_autofocus(),
        };
        match question.kind {
            QuestionKind::Text => field.textarea(2),
            QuestionKind::Date => field.input("date"),
            QuestionKind::Choice => field.radios(
                question
                    .choices
                    .iter()
                    .map(|one| choice(one.value(), one.label())),
            ),
            QuestionKind::YesNo => field.radios([
                choice(true, say!("question-yes")),
                choice(false, say!("question-no")),
            ]),
        }
    };
    flow.questions.iter().map(control).collect()
}

pub fn posted(fields: &Fields) -> BTreeMap<String, Value> {
    let answer =
        |(name, value): (&str, &str)| Some((name.strip_prefix(PREFIX)?.into(), value.into()));
    fields.iter().filter_map(answer).collect()
}

/// What the controls start on, for answers that were given before.
pub fn prefilled<'a>(answers: impl IntoIterator<Item = (&'a String, &'a Value)>) -> Fields {
    let field = |(id, answer): (&String, &Value)| match answer {
        Value::Null => None,
        Value::String(text) => Some((format!("{PREFIX}{id}"), text.clone())),
        other => Some((format!("{PREFIX}{id}"), other.to_string())),
    };
    answers.into_iter().filter_map(field).collect()
}

/// Each question, with its answer below it.
pub fn answered(answers: Vec<QuestionAnswer>) -> Option<AnyView> {
    let row = |one: QuestionAnswer| {
        let words = match (one.kind, one.answer) {
            (_, Value::Bool(is_yes)) => Some(if is_yes { "Yes" } else { "No" }.into()),
            (QuestionKind::Date, Value::String(day)) => day.parse().ok().map(date),
            (_, Value::String(text)) => Some(text),
            _ => None,
        };
        view! { <div><dt>{one.question}</dt><dd>{text_or_dash(words)}</dd></div> }.into_any()
    };
    let rows = Vec::from_iter(answers.into_iter().map(row));
    (!rows.is_empty()).then(|| view! { <dl class="answers">{rows}</dl> }.into_any())
}
