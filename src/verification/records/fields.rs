//! The fields that a reviewer may correct, and the rules for each.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{DocumentType, report::Report};
use crate::kernel::validate::{self, Faults};
use crate::people::identities::Biography;
use crate::people::registers::trn_number;
use crate::{Error, Result};

const LONGEST_FIELD: usize = 200;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct DecisionField {
    pub path: String,
    pub label: String,
}

impl DecisionField {
    pub(crate) fn new((path, label): (&str, &str)) -> Self {
        let (path, label) = (path.into(), label.into());
        Self { path, label }
    }
}

pub fn decision_fields() -> Vec<DecisionField> {
    [
        ("personalInfo.biography.firstName", "First Name"),
        ("personalInfo.biography.middleName", "Middle Name"),
        ("personalInfo.biography.lastName", "Last Name"),
        ("personalInfo.biography.dateOfBirth", "Date of Birth"),
        ("documentInfo.idNumber", "Document Number"),
        ("documentInfo.issueDate", "Issue Date"),
        ("documentInfo.expirationDate", "Expiry Date"),
    ]
    .map(DecisionField::new)
    .into()
}

pub fn trn(field: &str, text: &str) -> Result<String> {
    trn_number::read(text).map_err(|cause| Error::invalid(field, cause))
}

fn text(field: &str, typed: &str) -> Result<String> {
    validate::line(field, typed, LONGEST_FIELD)
}

fn past(today: NaiveDate) -> impl Fn(&str, &str) -> Result<NaiveDate> + Copy {
    move |field, typed| match validate::date(field, typed)? {
        date if date > today => Err(Error::invalid(field, "This date cannot be in the future.")),
        date => Ok(date),
    }
}

/// Applies what was typed to one field at a time, and remembers which fields changed.
#[derive(Default)]
pub struct Editor {
    faults: Faults,
    changed: Vec<Change>,
}

pub struct Change {
    pub field: &'static str,
    pub from: Option<String>,
    pub to: Option<String>,
}

impl Editor {
    pub fn set<T: PartialEq + ToString>(
        &mut self,
        name: &'static str,
        slot: &mut Option<T>,
        typed: &Option<String>,
        read: impl Fn(&str, &str) -> Result<T>,
    ) {
        let Some(typed) = typed else { return };
        let value = (!typed.trim().is_empty())
            .then(|| read(&format!("decision.{name}"), typed))
            .transpose();
        if let Some(value) = self.faults.check(value)
            && value != *slot
        {
            let text = |value: &Option<T>| value.as_ref().map(T::to_string);
            self.changed.push(Change {
                field: name,
                from: text(slot),
                to: text(&value),
            });
            *slot = value;
        }
    }

    pub fn biography(
        &mut self,
        person: &mut Biography,
        [first, middle, last, born]: [&Option<String>; 4],
        today: NaiveDate,
    ) {
        self.set("firstName", &mut person.first_name, first, text);
        self.set("middleName", &mut person.middle_name, middle, text);
        self.set("lastName", &mut person.last_name, last, text);
        self.set("dateOfBirth", &mut person.date_of_birth, born, past(today));
    }

    /// What changed, or every fault.
    pub fn finish(self) -> Result<Vec<Change>> {
        self.faults.finish().map(|()| self.changed)
    }
}

/// Returns what changed.
pub fn correct(report: &mut Report, typed: &Corrections, today: NaiveDate) -> Result<Vec<Change>> {
    let number = |field: &str, typed: &str| match typed.contains(char::is_alphanumeric) {
        true => text(field, typed),
        false => Err(Error::invalid(
            field,
            "A document number has letters or digits.",
        )),
    };
    let past = past(today);
    let details = &mut report.details;
    let (address, document) = (&mut details.person.address, &mut details.document);

    let mut edit = Editor::default();
    let biography = [
        &typed.first_name,
        &typed.middle_name,
        &typed.last_name,
        &typed.date_of_birth,
    ];
    edit.biography(&mut details.person.biography, biography, today);
    edit.set(
        "documentType",
        &mut report.document_type,
        &typed.document_type,
        DocumentType::parse,
    );
    edit.set(
        "idNumber",
        &mut document.id_number,
        &typed.id_number,
        number,
    );
    edit.set(
        "controlNumber",
        &mut document.control_number,
        &typed.control_number,
        text,
    );
    edit.set("issuer", &mut document.issuer, &typed.issuer, text);
    edit.set(
        "countryOfIssue",
        &mut document.country_of_issue,
        &typed.country_of_issue,
        text,
    );
    edit.set(
        "issueDate",
        &mut document.issue_date,
        &typed.issue_date,
        past,
    );
    edit.set(
        "expirationDate",
        &mut document.expiration_date,
        &typed.expiration_date,
        validate::date,
    );
    edit.set(
        "firstIssueDate",
        &mut document.first_issue_date,
        &typed.first_issue_date,
        past,
    );
    edit.set("trn", &mut details.trn, &typed.trn, trn);
    edit.set("line1", &mut address.line1, &typed.line1, text);
    edit.set("line2", &mut address.line2, &typed.line2, text);
    edit.set("town", &mut address.town, &typed.town, text);
    match &typed.region {
        Some(_) => edit.set("region", &mut address.parish, &typed.region, text),
        None => edit.set("parish", &mut address.parish, &typed.parish, text),
    }
    edit.set(
        "postalCode",
        &mut address.postal_code,
        &typed.postal_code,
        text,
    );

    let validity = document.issue_date.zip(document.expiration_date);
    if validity.is_some_and(|(issued, expires)| expires < issued) {
        edit.faults.add(
            "decision.expirationDate",
            "The expiry date is before the issue date.",
        );
    }
    if report.document_type.is_none() {
        edit.faults
            .add("decision.documentType", "Choose the type of document.");
    }
    edit.finish()
}

/// What the reviewer reads on the document. An absent field stays as it is; a blank one is emptied.
/// Dates are YYYY-MM-DD.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct Corrections {
    pub first_name: Option<String>,
    pub middle_name: Option<String>,
    pub last_name: Option<String>,
    pub date_of_birth: Option<String>,
    pub document_type: Option<String>,
    #[serde(alias = "documentNumber")]
    pub id_number: Option<String>,
    pub control_number: Option<String>,
    pub issuer: Option<String>,
    pub country_of_issue: Option<String>,
    pub issue_date: Option<String>,
    #[serde(alias = "expiryDate")]
    pub expiration_date: Option<String>,
    pub first_issue_date: Option<String>,
    #[serde(alias = "uniqueIdNumber")]
    pub trn: Option<String>,
    pub line1: Option<String>,
    pub line2: Option<String>,
    pub town: Option<String>,
    /// Another name for `region`.
    pub parish: Option<String>,
    /// The parish, state, province or county.
    pub region: Option<String>,
    pub postal_code: Option<String>,
}

impl Corrections {
    /// Without the fields that `names` leaves out.
    pub(crate) fn only(&self, names: &[&str]) -> Result<Self> {
        let mut fields = serde_json::to_value(self).map_err(Error::internal)?;
        if let Some(fields) = fields.as_object_mut() {
            fields.retain(|name, _| names.contains(&name.as_str()));
        }
        serde_json::from_value(fields).map_err(Error::internal)
    }
}
