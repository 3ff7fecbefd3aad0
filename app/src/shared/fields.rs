//! The details of a document: typed by a reviewer, or read by everyone else.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use countersign::verification::analysis::Analysis;
use countersign::verification::records::{Corrections, DocumentType};
use countersign::verification::reports::{FieldCorrection, ReportCheck, ReportView};
use countersign::vision::document::Field;
use countersign::{Error, Result};
use leptos::prelude::*;

use super::crops;
use crate::{
    components::{date, definitions, document_choices, field, hidden, text_or_dash},
    functions::reports,
    page::{FINDINGS_VERSION, Fields, Form},
};

enum Value {
    Text(Option<String>),
    Date(Option<NaiveDate>),
}

const DOCUMENT_TYPE: &str = "decision.documentType";

/// Each detail's name in a decision, its label and its value, in the order of the page.
fn details(report: &ReportView) -> [(&'static str, &'static str, Value); 17] {
    use Value::{Date, Text};
    let (person, document) = (report.personal_info.clone(), report.document_info.clone());
    let (name, address) = (person.biography, person.address);
    [
        (
            "decision.idNumber",
            "Document number",
            Text(document.id_number),
        ),
        ("decision.firstName", "First name", Text(name.first_name)),
        ("decision.middleName", "Middle name", Text(name.middle_name)),
        ("decision.lastName", "Last name", Text(name.last_name)),
        (
            "decision.dateOfBirth",
            "Date of birth",
            Date(name.date_of_birth),
        ),
        (
            "decision.issueDate",
            "Issue date",
            Date(document.issue_date),
        ),
        (
            "decision.expirationDate",
            "Expiry date",
            Date(document.expiration_date),
        ),
        (
            "decision.firstIssueDate",
            "First issued",
            Date(document.first_issue_date),
        ),
        ("decision.issuer", "Issuer", Text(document.issuer)),
        (
            "decision.countryOfIssue",
            "Country of issue",
            Text(document.country_of_issue),
        ),
        (
            "decision.trn",
            "TRN",
            Text(report.summary.unique_id_number.clone()),
        ),
        (
            "decision.controlNumber",
            "Control number",
            Text(document.control_number),
        ),
        ("decision.line1", "Address", Text(address.line1)),
        ("decision.line2", "Address, line 2", Text(address.line2)),
        ("decision.town", "Town", Text(address.town)),
        ("decision.parish", "Region", Text(address.parish)),
        (
            "decision.postalCode",
            "Postal code",
            Text(address.postal_code),
        ),
    ]
}

fn stored(report: &ReportView) -> Fields {
    let kind = report
        .summary
        .document_type
        .map(|kind| kind.as_str())
        .unwrap_or_default();
    details(report).into_iter().fold(
        Fields::default().with(DOCUMENT_TYPE, kind),
        |fields, (name, _, value)| {
            let text = match value {
                Value::Text(text) => text,
                Value::Date(day) => day.map(|day| day.to_string()),
            };
            fields.with(name, text.unwrap_or_default())
        },
    )
}

pub fn prefilled(report: &ReportView) -> Form {
    Form::prefilled(stored(report))
}

/// The name of the hidden field that holds a field's stored value as of when the page was rendered.
fn stored_field(name: &str) -> String {
    name.replacen("decision.", "stored.", 1)
}

/// The value only if the reviewer changed it, so that other fields keep what OCR has read since.
fn changed_value(posted: &Fields, name: &str) -> Option<String> {
    posted
        .sent(name)
        .filter(|value| posted.sent(&stored_field(name)).as_ref() != Some(value))
}

/// Prepares a posted form to be shown again. Edited fields keep their values, the others show what
/// is stored now, and the report's checks are run again on the combination.
pub async fn restore_posted(report: &mut ReportView, form: Form) -> Result<Form> {
    let posted = form.fields().clone();
    if let Some(internal) = report
        .internal
        .as_mut()
        .filter(|_| report.summary.status.is_undecided())
    {
        let typed = ReportCheck {
            corrections: corrections(&posted),
            with_trn: Some(posted.has("withTrn")),
        };
        match reports::check_report(report.summary.id, typed)
            .await
            .map_err(Error::from)
        {
            Ok(checked) => {
                (internal.analysis, internal.assessment) = (checked.analysis, checked.assessment)
            }
            // An invalid field is reported when the reviewer decides, and a conflict on the next
            // page.
            Err(Error::Invalid(_) | Error::Conflict(_)) => {}
            Err(error) => return Err(error),
        }
    }
    let fields = stored(report)
        .iter()
        .fold(posted.clone(), |fields, (name, value)| {
            fields.with(
                name,
                changed_value(&posted, name).unwrap_or_else(|| value.into()),
            )
        });
    Ok(form.with_fields(fields))
}

pub fn corrections(fields: &Fields) -> Corrections {
    let typed = |name: &str| changed_value(fields, &format!("decision.{name}"));
    Corrections {
        first_name: typed("firstName"),
        middle_name: typed("middleName"),
        last_name: typed("lastName"),
        date_of_birth: typed("dateOfBirth"),
        document_type: typed("documentType"),
        id_number: typed("idNumber"),
        control_number: typed("controlNumber"),
        issuer: typed("issuer"),
        country_of_issue: typed("countryOfIssue"),
        issue_date: typed("issueDate"),
        expiration_date: typed("expirationDate"),
        first_issue_date: typed("firstIssueDate"),
        trn: typed("trn"),
        line1: typed("line1"),
        line2: typed("line2"),
        town: typed("town"),
        parish: typed("parish"),
        region: None,
        postal_code: typed("postalCode"),
    }
}

/// Each field that was read, by its name in a decision.
pub fn as_read(analysis: &Analysis) -> impl Iterator<Item = (String, &Field)> {
    analysis.fields.iter().filter_map(|(name, field)| {
        Some((
            format!("decision.{}", serde_json::to_value(name).ok()?.as_str()?),
            field,
        ))
    })
}

/// What was read for the field of this name in a decision.
fn read_for<'a>(report: &'a ReportView, name: &str) -> Option<&'a Field> {
    let mut read = as_read(&report.internal.as_ref()?.analysis);
    read.find_map(|(own, field)| (own == name).then_some(field))
}

/// A date in words, and any other value as it is.
fn in_words(value: &str) -> String {
    value.parse().map_or_else(|_| value.to_owned(), date)
}

fn doubt_hint(read: &Field, doubt: &str) -> String {
    let (mut hint, mut unsaid) = (doubt.to_owned(), Vec::new());
    for offer in &read.offers {
        match doubt.contains(offer) {
            true => hint = hint.replace(offer, &in_words(offer)),
            false => unsaid.push(in_words(offer)),
        }
    }
    match unsaid.is_empty() {
        true => hint,
        false => format!("{hint} It may be {}.", unsaid.join(" or ")),
    }
}

pub fn editable(report: &ReportView, form: &Form) -> AnyView {
    let inputs = details(report).map(|(name, label, value)| {
        let (read, is_date) = (read_for(report, name), matches!(value, Value::Date(_)));
        // A browser shows a date input in the order of its own language, which may not be the document's.
        let words = is_date.then(|| {
            let words = in_words(form.fields().get(name));
            view! { <span class="date-words">{words}</span> }.into_any()
        });
        let input = field(form, name, label)
            .autocomplete("off")
            .beside((words, read.and_then(|read| crops::crop(report, read))));
        let input = match read {
            Some(
                read @ Field {
                    doubt: Some(doubt), ..
                },
            ) => input.doubt(doubt_hint(read, doubt)),
            _ => match correction_note(report, name) {
                Some(change) => input.hint(change),
                None => input,
            },
        };
        input.input(if is_date { "date" } else { "text" })
    });
    let kind = field(form, DOCUMENT_TYPE, "Document type").select(document_choices());
    let stored_field = |(name, value): (&str, &str)| {
        let (name, value) = (stored_field(name), value.to_owned());
        view! { <input type="hidden" name=name value=value /> }.into_any()
    };
    let stored_fields: Vec<AnyView> = stored(report).iter().map(stored_field).collect();
    view! { <div class="review-fields">{kind} {Vec::from(inputs)}</div> {stored_fields} {findings_version(report)} }.into_any()
}

/// Goes in every form that decides on the report.
pub fn findings_version(report: &ReportView) -> Option<AnyView> {
    let version = &report.internal.as_ref()?.assessment.findings_version;
    Some(hidden(FINDINGS_VERSION, version))
}

fn corrections_of<'a>(
    report: &'a ReportView,
    name: &'a str,
) -> impl Iterator<Item = &'a FieldCorrection> {
    let all = report
        .internal
        .iter()
        .flat_map(|internal| &internal.corrections);
    all.filter(move |one| name.strip_prefix("decision.") == Some(&one.field))
}

/// What a field held before staff changed it, and who did.
fn correction_note(report: &ReportView, name: &str) -> Option<String> {
    let read = corrections_of(report, name).next()?.read.clone()?;
    let read = match DocumentType::parse(name, &read) {
        Ok(kind) if name == DOCUMENT_TYPE => format!("Sent as: {}", kind.label()),
        _ => format!("Read as: {}", in_words(&read)),
    };
    Some(format!(
        "{read}. Changed by {}.",
        corrections_of(report, name).last()?.by
    ))
}

pub fn read_only(report: &ReportView) -> AnyView {
    listed(report, |_| None)
}

/// Like [`read_only`], with the crop that each value was read from.
pub fn read_only_with_crops(report: &ReportView) -> AnyView {
    listed(report, |name| crops::crop(report, read_for(report, name)?))
}

fn listed(report: &ReportView, crop: impl Fn(&str) -> Option<AnyView>) -> AnyView {
    let kind = Value::Text(report.summary.document_type.map(|kind| kind.label().into()));
    let (mut rows, mut entered) = (Vec::new(), BTreeMap::<&str, Vec<&str>>::new());
    for (name, label, value) in [(DOCUMENT_TYPE, "Document type", kind)]
        .into_iter()
        .chain(details(report))
    {
        let value = match value {
            Value::Text(text) => text_or_dash(text),
            Value::Date(day) => text_or_dash(day.map(date)),
        };
        let change = correction_note(report, name);
        if let Some(last) = corrections_of(report, name)
            .last()
            .filter(|_| change.is_none())
        {
            entered.entry(&last.by).or_default().push(label);
        }
        let change = change.map(|words| view! { <p class="field-hint field-doubt">{words}</p> });
        rows.push((label, (value, crop(name), change).into_any()));
    }
    let entered = entered.into_iter().map(|(by, labels)| {
        view! { <p class="faint mt-2 text-xs">{format!("Not read, and entered by {by}: {}.", labels.join("; "))}</p> }.into_any()
    });
    (definitions(rows), entered.collect::<Vec<_>>()).into_any()
}
