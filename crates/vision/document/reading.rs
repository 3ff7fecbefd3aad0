//! A document's fields, each with where it was read and how far to trust it.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Page, Vocabulary, checks, compare, from_barcode, from_print, from_zone, heading};
use crate::geometry::Strip;
use crate::{Check, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = DocumentKind)]
pub enum Kind {
    Passport,
    DriverLicence,
    NationalIdCard,
    VoterId,
    Trn,
    Visa,
    ResidencePermit,
}

impl Kind {
    pub const fn label(self) -> &'static str {
        match self {
            Self::Passport => "Passport",
            Self::DriverLicence => "Driver licence",
            Self::NationalIdCard => "National ID card",
            Self::VoterId => "Voter ID",
            Self::Trn => "TRN card",
            Self::Visa => "Visa",
            Self::ResidencePermit => "Residence permit",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum FieldName {
    FirstName,
    MiddleName,
    LastName,
    DateOfBirth,
    IdNumber,
    ControlNumber,
    Trn,
    IssueDate,
    ExpirationDate,
    FirstIssueDate,
    Issuer,
    CountryOfIssue,
    Line1,
    Line2,
    Town,
    Parish,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = FieldSource)]
pub enum Source {
    Zone,
    Barcode,
    Print,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = ReadField)]
pub struct Field {
    /// A date is `YYYY-MM-DD`. Absent when the document leaves a choice, which `offers` then lists.
    pub value: Option<String>,
    pub source: Source,
    /// Which picture: 0 is the front.
    pub page: usize,
    pub place: Place,
    /// Why a person should look at it.
    pub doubt: Option<String>,
    /// How the value differs from what was first read.
    pub correction: Option<String>,
    /// What else it may be.
    pub offers: Vec<String>,
}

impl Field {
    /// The value, unless a person should look at it.
    pub(super) fn undoubted(&self) -> Option<&str> {
        self.value.as_deref().filter(|_| self.doubt.is_none())
    }

    pub(super) fn dispute(&mut self, printed: &str) {
        self.doubt = Some(format!("The print says {printed}."));
        self.offers.push(printed.to_owned());
    }
}

pub(super) type Fields = BTreeMap<FieldName, Field>;

/// One page of the document, with its number.
#[derive(Clone, Copy)]
pub(super) struct Sheet<'a> {
    pub number: usize,
    pub page: &'a Page,
}

impl Sheet<'_> {
    pub fn field(&self, source: Source, strip: &Strip, value: impl Into<String>) -> Field {
        Field {
            value: Some(value.into()),
            source,
            page: self.number,
            place: self.page.place_of(strip),
            doubt: None,
            correction: None,
            offers: Vec::new(),
        }
    }
}

/// The first word is the first name, and the rest the middle names.
pub(super) fn insert_given_names(fields: &mut Fields, given: Field) {
    let names = given.value.clone().unwrap_or_default();
    let (first, middle) = names.trim().split_once(' ').unwrap_or((names.trim(), ""));
    for (name, part) in [
        (FieldName::FirstName, first),
        (FieldName::MiddleName, middle.trim()),
    ] {
        if !part.is_empty() {
            fields.entry(name).or_insert_with(|| Field {
                value: Some(part.into()),
                ..given.clone()
            });
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Reading {
    pub kind: Option<Kind>,
    pub fields: BTreeMap<FieldName, Field>,
    pub checks: Vec<Check>,
    /// The document has an MRZ, and none of it can be trusted.
    pub is_unreadable: bool,
    /// Marked SPECIMEN, or issued by the fictional Utopia.
    pub is_specimen: bool,
}

impl Reading {
    pub fn text(&self, name: FieldName) -> Option<&str> {
        self.fields.get(&name)?.value.as_deref()
    }

    pub fn date(&self, name: FieldName) -> Option<NaiveDate> {
        self.text(name)?.parse().ok()
    }

    /// Whether neither a name nor a number was read.
    pub fn is_empty(&self) -> bool {
        self.full_name().is_none() && self.text(FieldName::IdNumber).is_none()
    }

    pub fn full_name(&self) -> Option<String> {
        let parts = [
            FieldName::FirstName,
            FieldName::MiddleName,
            FieldName::LastName,
        ];
        let parts: Vec<&str> = parts
            .into_iter()
            .filter_map(|name| self.text(name))
            .collect();
        (!parts.is_empty()).then(|| parts.join(" "))
    }
}

/// `pages` are the sides of one document, the front first. An MRZ outranks a barcode, and both
/// outrank print; where they differ, the field is marked.
pub fn interpret(pages: &[&Page], today: NaiveDate) -> Reading {
    interpret_with(Vocabulary::built_in(), pages, today)
}

/// Like [`interpret`], with other labels than the built-in ones.
pub fn interpret_with(vocabulary: &Vocabulary, pages: &[&Page], today: NaiveDate) -> Reading {
    let sheets: Vec<Sheet> = pages
        .iter()
        .enumerate()
        .map(|(number, page)| Sheet { number, page })
        .collect();
    let lines = || pages.iter().flat_map(|page| &page.lines);
    let zoned = sheets.iter().find_map(|sheet| {
        let seen = sheet.page.zone.as_ref()?;
        Some((*sheet, seen, seen.zone.as_ref()?))
    });
    let mut reading = Reading {
        kind: heading::kind(vocabulary, lines()),
        is_unreadable: zoned.is_none() && pages.iter().any(|page| page.zone.is_some()),
        is_specimen: lines().any(|line| {
            heading::squeezed(&line.text).contains("SPECIMEN")
                || heading::country(line) == Some("Utopia")
        }),
        ..Reading::default()
    };
    let has_whole_zone = zoned.is_some_and(|(_, _, zone)| zone.is_valid());
    let print = from_print::read(&sheets, vocabulary, reading.kind, has_whole_zone, today);
    reading.kind = reading
        .kind
        .or(print.is_numbered.then_some(Kind::DriverLicence));
    let printed = print.fields;
    if let Some((sheet, seen, zone)) = zoned {
        reading.kind = Some(from_zone::kind(zone, reading.kind));
        reading.is_specimen |= zone.state == "UTO";
        reading.fields = from_zone::fields(sheet, seen, zone, &sheets, today);
        reading.checks.push(compare::zone_against_print(
            &mut reading.fields,
            &printed,
            &sheets,
        ));
    }
    let (coded, check) = from_barcode::fields(&sheets, &printed);
    reading.checks.extend(check);
    let has_name = |fields: &Fields| fields.contains_key(&FieldName::LastName);
    for mut lesser in [coded, printed] {
        if has_name(&reading.fields) {
            lesser.retain(|name, _| !matches!(name, FieldName::FirstName | FieldName::MiddleName));
        }
        lesser.append(&mut reading.fields);
        reading.fields = lesser;
    }
    let own = checks::of(&reading, zoned.map(|(_, _, zone)| zone), pages, today);
    reading.checks.extend(own);
    reading.checks.sort_by_key(|check| check.name);
    reading
}
