//! The details of a Taxpayer Registration Number (TRN) report, compared with the register's.

use chrono::NaiveDate;
use countersign::people::registers::{Agreement, ComparedField, ValidationStatus};
use countersign::verification::records::ReportStatus;
use countersign::verification::trn::{TrnCorrections, TrnRow, TrnView, Validated};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, Tone, badge, callout, card, card_with, columns_with_end, date, definitions,
        icon, status_badge, table, text, text_or_dash,
    },
    page::Fields,
};

pub const NUMBER_FIELD: &str = "decision.documentNumber";

/// Only a TRN that was found, with nothing that differs, is good news.
fn tone(status: ValidationStatus, differs: bool) -> Tone {
    match status {
        ValidationStatus::Completed if !differs => Tone::Success,
        ValidationStatus::Completed | ValidationStatus::NotFound => Tone::Danger,
        ValidationStatus::NoRegister | ValidationStatus::Unavailable => Tone::Warning,
    }
}

pub fn verdict(report: &TrnRow) -> AnyView {
    let differs = report.differs;
    match report.validation {
        Some(status) => badge(
            tone(status, differs),
            if differs { "Differs" } else { status.label() },
        ),
        None if report.status == ReportStatus::Deleted => badge(Tone::Neutral, "Not asked"),
        None => badge(Tone::Neutral, "Not asked yet"),
    }
}

/// A date as the other pages write it, and anything else as it is.
pub fn format_value(value: String) -> String {
    let day = value.parse::<NaiveDate>();
    day.map_or(value, date)
}

pub fn answer(status: ValidationStatus, message: String, fields: Vec<ComparedField>) -> AnyView {
    let differs = fields
        .iter()
        .any(|field| field.agreement == Agreement::Differs);
    let row = |field: ComparedField| {
        let marked = |value: Option<String>| match value.map(format_value) {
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
    let columns = columns_with_end(["Field", "Submitted", "Register", "Result"]);
    let rows = (!fields.is_empty()).then(|| table(&columns, fields.into_iter().map(row).collect()));
    view! { <div class="register-answer">{callout(tone(status, differs), message)} {rows}</div> }
        .into_any()
}

pub fn corrections(posted: &Fields) -> TrnCorrections {
    let typed = |name: &str| posted.sent(&format!("decision.{name}"));
    TrnCorrections {
        first_name: typed("firstName"),
        middle_name: typed("middleName"),
        last_name: typed("lastName"),
        date_of_birth: typed("dateOfBirth"),
        document_number: posted.sent(NUMBER_FIELD),
    }
}

/// An answer that was just asked for takes the place of the stored one, since it may be about a corrected number.
pub fn register_card(
    report: &TrnView,
    fresh: Option<Validated>,
    is_reviewer: bool,
    clock: Clock,
) -> AnyView {
    let ask = (is_reviewer && report.summary.status != ReportStatus::Deleted)
        .then(|| view! { <button type="submit" class="btn btn-sm" name="action" value="validate">{icon(Icon::Refresh)} "Ask the register"</button> }.into_any());
    let (answer, taxpayer, source) = match (fresh, report.register.clone()) {
        (Some(fresh), _) => (
            answer(fresh.trn_report.status, fresh.message, fresh.comparison),
            fresh.trn_report.result,
            vec![("Asked", text("Just now"))],
        ),
        (None, Some(check)) => {
            let origin = check.origin.map(|origin| match origin.from_gateway {
                true => ("Source", text("The gateway")),
                false => (
                    "Source",
                    text(format!("The import of {}", date(origin.as_of))),
                ),
            });
            let source = origin
                .into_iter()
                .chain([("Asked", clock.relative(check.checked_at))])
                .collect();
            (
                answer(check.status, check.message, check.comparison),
                report.trn_details.clone(),
                source,
            )
        }
        // A deleted report keeps the verdict, and shows none of the details.
        (None, None) => (
            view! { <p>{verdict(&report.summary)}</p> }.into_any(),
            None,
            Vec::new(),
        ),
    };
    let more = taxpayer.into_iter().flat_map(|taxpayer| {
        let home = taxpayer.home_address;
        let address: Vec<String> = [home.street_no, home.street_name, home.parish]
            .into_iter()
            .flatten()
            .collect();
        [
            ("Address", text_or_dash(Some(address.join(", ")))),
            ("Gender", text_or_dash(taxpayer.gender)),
        ]
    });
    card_with(
        "Register",
        ask,
        view! { <div class="stack">{answer} {definitions(more.chain(source).collect())}</div> },
    )
}

pub fn read_only(report: &TrnView, clock: Clock) -> AnyView {
    let (summary, meta) = (&report.summary, report.summary.meta.clone());
    let rows = vec![
        ("TRN", text(summary.document_number.clone())),
        (
            "Date of birth",
            text_or_dash(report.bio.date_of_birth.map(date)),
        ),
        (
            "Contact",
            text_or_dash(meta.email_address.or(meta.phone_number)),
        ),
        ("Reference", text_or_dash(meta.account_number)),
        ("Submitted", clock.relative(report.submitted_at)),
        ("Cleared", clock.relative_or(summary.cleared_at, "—")),
    ];
    card("Details", definitions(rows))
}
