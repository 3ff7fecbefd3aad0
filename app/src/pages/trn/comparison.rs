//! What the register said, beside what was submitted.

use chrono::NaiveDate;
use countersign::trn::{Agreement, ComparedField, ValidationStatus};
use leptos::prelude::*;

use crate::components::{
    Tone, badge, callout, column, date, status_badge, table, text, text_or_dash,
};

/// Only a TRN that was found, with nothing that differs, is good news.
fn tone(status: ValidationStatus, differs: bool) -> Tone {
    match status {
        ValidationStatus::Completed if !differs => Tone::Success,
        ValidationStatus::Completed | ValidationStatus::NotFound => Tone::Danger,
        ValidationStatus::NoRegister | ValidationStatus::Unavailable => Tone::Warning,
    }
}

pub fn verdict(status: Option<ValidationStatus>, differs: bool) -> AnyView {
    match status {
        Some(status) => badge(
            tone(status, differs),
            if differs { "Differs" } else { status.label() },
        ),
        None => badge(Tone::Neutral, "Not asked yet"),
    }
}

/// A date as the other pages write it, and anything else as it is.
pub fn legible(value: String) -> String {
    let day = value.parse::<NaiveDate>();
    day.map_or(value, date)
}

pub fn answer(status: ValidationStatus, message: String, fields: Vec<ComparedField>) -> AnyView {
    let differs = fields
        .iter()
        .any(|field| field.agreement == Agreement::Differs);
    let row = |field: ComparedField| {
        let marked = |value: Option<String>| match value.map(legible) {
            Some(value) if field.agreement == Agreement::Differs => {
                view! { <mark>{value}</mark> }.into_any()
            }
            value => text_or_dash(value),
        };
        vec![
            text(field.label),
            marked(field.submitted),
            marked(field.register),
            status_badge(field.agreement),
        ]
    };
    let columns = [
        column("Field"),
        column("Submitted"),
        column("Register"),
        column("Result").end(),
    ];
    let rows = (!fields.is_empty()).then(|| table(&columns, fields.into_iter().map(row).collect()));
    view! { <div class="register-answer">{callout(tone(status, differs), message)} {rows}</div> }
        .into_any()
}
