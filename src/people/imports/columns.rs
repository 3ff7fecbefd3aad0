//! The fields that an import reads, and how they are matched with a file's columns.

use std::collections::BTreeMap;
use std::io::Read;

use super::ImportOptions;
use crate::kernel::tabular::{ANY_HEADER, Column, Layout, Source, Table, people, quoted};
use crate::{Error, Result};

pub const IMPORT_TEMPLATE: &str = "first_name,last_name,date_of_birth,email,phone,reference,verified_by,verified_on,document_type,document_number,document_country,document_expires_on\r\n\
    Sam,Sample,1990-04-23,sam@example.com,+18765550123,C-1001,Acme Checks,2025-03-14,Passport,A1234567,JM,2033-09-30\r\n";

words! {
    /// What a column of the file can hold.
    ImportField {
        FullName = "fullName", "Full name";
        FirstName = "firstName", "First name";
        MiddleName = "middleName", "Middle name";
        LastName = "lastName", "Last name";
        DateOfBirth = "dateOfBirth", "Date of birth";
        Email = "email", "Email address";
        Phone = "phone", "Phone number";
        Reference = "reference", "Reference";
        Nationality = "nationality", "Nationality";
        VerifiedBy = "verifiedBy", "Verified by";
        VerifiedOn = "verifiedOn", "Verified on";
        Outcome = "outcome", "Outcome of the verification";
        DocumentType = "documentType", "Type of document";
        DocumentNumber = "documentNumber", "Document number";
        DocumentCountry = "documentCountry", "Country of issue";
        DocumentExpiresOn = "documentExpiresOn", "Expiry date";
    }
}

impl ImportField {
    #[rustfmt::skip]
    pub(super) const fn column(self) -> Column {
        match self {
            Self::FullName => people::FULL_NAME,
            Self::FirstName => people::FIRST_NAME,
            Self::MiddleName => people::MIDDLE_NAME,
            Self::LastName => people::LAST_NAME,
            Self::DateOfBirth => people::DATE_OF_BIRTH,
            Self::Email => people::EMAIL,
            Self::Phone => people::PHONE,
            Self::Reference => people::REFERENCE,
            Self::Nationality => people::NATIONALITY,
            Self::VerifiedBy => Column(&["verified_by", "vendor", "provider", "verifier", "verification vendor", "verification provider", "kyc provider", "checked by"]),
            Self::VerifiedOn => Column(&[
                "verified_on", "verified at", "verified date", "verification date", "date verified", "date of verification",
                "approved at", "completed at", "kyc date", "checked on",
            ]),
            Self::Outcome => Column(&["outcome", "verification status", "verification result", "kyc status", "kyc result", "check result", "report result",
                "review answer", "review status", "inquiry status", "result", "decision", "verified", "status"]),
            Self::DocumentType => Column(&["document_type", "type of document", "id type", "doc type", "document"]),
            Self::DocumentNumber => Column(&["document_number", "id number", "document no", "doc number", "identification number", "passport number", "passport no"]),
            Self::DocumentCountry => Column(&["document_country", "issuing country", "country of issue", "id country"]),
            Self::DocumentExpiresOn => Column(&[
                "document_expires_on", "document expiry", "document expiry date", "expiry date", "expiration date", "date of expiry",
                "expires on", "expires", "expiry", "valid until", "id expiry",
            ]),
        }
    }
}

const COLUMNS: [Column; ImportField::ALL.len()] = {
    let (mut columns, mut at) = ([people::FULL_NAME; ImportField::ALL.len()], 0);
    while at < columns.len() {
        columns[at] = ImportField::ALL[at].column();
        at += 1;
    }
    columns
};

const LAYOUT: Layout = Layout {
    columns: &COLUMNS,
    needs: ANY_HEADER,
};

pub(super) type Mapping = BTreeMap<ImportField, String>;

/// The file's rows, with the `chosen` columns in place of those that its headings suggest.
pub(super) fn open(source: &Source, chosen: &Mapping) -> Result<Table<Box<dyn Read + Send>>> {
    let mut table = source
        .table(&LAYOUT)
        .map_err(|fault| Error::invalid("files", fault.to_string()))?;
    let headings = table.headings();
    for (field, heading) in chosen {
        let place = place_among(&headings, *field, heading)?;
        table.assign(field.column(), place);
    }
    Ok(table)
}

/// `None` for an empty heading.
pub(super) fn place_among(
    headings: &[String],
    field: ImportField,
    heading: &str,
) -> Result<Option<usize>> {
    let (heading, name) = (heading.trim(), format!("columns.{field}"));
    let exact = headings.iter().position(|known| known == heading);
    match exact.or_else(|| {
        headings
            .iter()
            .position(|known| known.to_lowercase() == heading.to_lowercase())
    }) {
        None if !heading.is_empty() => {
            let known = Vec::from_iter(headings.iter().map(|known| quoted(known))).join(", ");
            Err(Error::invalid(
                name,
                format!(
                    "The file has no column {}. It has {known}.",
                    quoted(heading)
                ),
            ))
        }
        place => Ok(place),
    }
}

/// Every field's heading, which is empty if no column holds it.
pub(super) fn mapping_of(table: &Table<impl Read>) -> Mapping {
    let headings = table.headings();
    let heading = |field: ImportField| {
        table
            .place_of(field.column())
            .and_then(|place| headings.get(place).cloned())
    };
    ImportField::ALL
        .iter()
        .map(|&field| (field, heading(field).unwrap_or_default()))
        .collect()
}

/// Why no row could be imported with these options.
pub(super) fn obstacle(options: &ImportOptions) -> Option<&'static str> {
    use ImportField::*;
    let lacks = |fields: &[ImportField]| {
        fields
            .iter()
            .all(|field| options.columns.get(field).is_none_or(String::is_empty))
    };
    if lacks(&[FullName, FirstName, LastName]) {
        Some(
            "No column is known to hold the name. Choose the one for the full name, or those for the first and last names.",
        )
    } else if lacks(&[Email, Phone]) {
        Some("No column is known to hold an email address or a phone number. Choose one or both.")
    } else if lacks(&[VerifiedOn]) && (options.verified_by.is_some() || !lacks(&[VerifiedBy])) {
        Some(
            "A vendor is named, and no column is known to hold the date of the verification. Choose one for “Verified on”.",
        )
    } else {
        None
    }
}
