//! From one row of a file to a person.

use chrono::{Months, NaiveDate};

use super::{ImportField, ImportOptions, ImportedPerson};
use crate::kernel::contact::Contact;
use crate::kernel::ids::TenantId;
use crate::kernel::tabular::{Row, people, quoted, read_date};
use crate::kernel::validate::{self, Faults};
use crate::people::identities::{
    self, Correction, IdentityDocument, ImportedVerification, REFERENCE_KEY, VendorRefusal,
    stored::IdentityDetails,
};
use crate::people::screening::country_code;
use crate::{Error, Platform, Result, Settings};
use ImportField::*;

pub(super) const DATES: [ImportField; 3] = [DateOfBirth, VerifiedOn, DocumentExpiresOn];

/// What vendors call a verification that passed, one that failed, and one that came to neither.
#[rustfmt::skip]
const PASSED: &[&str] = &["verified", "approved", "clear", "cleared", "passed", "pass", "accepted", "valid", "success", "successful", "green", "yes", "y", "true", "1"];
#[rustfmt::skip]
const FAILED: &[&str] = &["declined", "rejected", "denied", "failed", "fail", "consider", "suspected", "caution", "invalid", "red"];
#[rustfmt::skip]
const NEITHER: &[&str] = &[
    "unverified", "notverified", "pending", "created", "inprogress", "review", "inreview", "needsreview", "abandoned", "withdrawn",
    "cancelled", "canceled", "expired", "no", "n", "false", "0",
];

fn is_among(words: &[&str], cell: &str) -> bool {
    words.contains(
        &cell
            .to_lowercase()
            .replace(|letter: char| !letter.is_alphanumeric(), "")
            .as_str(),
    )
}

/// The name of whoever verified a person. `field` is named in a refusal.
pub(super) fn vendor(field: &str, text: Option<&str>) -> Result<Option<String>> {
    let name = validate::optional_line(field, text, 100)?;
    match name
        .as_ref()
        .is_some_and(|name| name.eq_ignore_ascii_case(Settings::DEFAULT_OPERATOR_NAME))
    {
        true => Err(Error::invalid(
            field,
            "An import cannot pass for a check that was made here. Name the organisation that made it.",
        )),
        false => Ok(name),
    }
}

/// Reads the cells of a row, and gathers all that is wrong with them.
struct Reader<'a> {
    row: &'a Row,
    options: &'a ImportOptions,
    today: NaiveDate,
    faults: Faults,
}

impl<'a> Reader<'a> {
    fn cell(&self, field: ImportField) -> Option<&'a str> {
        // A downloaded file of bad rows has an apostrophe before whatever a spreadsheet would take for a formula.
        let cell = self.row.get(field.column())?;
        Some(
            cell.strip_prefix('\'')
                .filter(|rest| rest.starts_with(['=', '+', '-', '@']))
                .unwrap_or(cell),
        )
    }

    fn refuse<T>(&mut self, field: ImportField, cause: impl Into<String>) -> Option<T> {
        self.faults.add(field.as_str(), cause);
        None
    }

    fn line(&mut self, field: ImportField) -> Option<String> {
        let line = validate::optional_line(field.as_str(), self.cell(field), 100);
        self.faults.check(line).flatten()
    }

    /// A spreadsheet shortens a long number to the like of 1.23457E+11, and the digits are then lost.
    fn number(&mut self, field: ImportField) -> Option<String> {
        match self.line(field)? {
            text if text.contains("E+") && text.replace(',', ".").parse::<f64>().is_ok() => {
                self.refuse(field, format!("A spreadsheet has shortened this to {}. Format the column as text, and fill it again.", quoted(&text)))
            }
            text => Some(text),
        }
    }

    fn contact(
        &mut self,
        field: ImportField,
        read: impl Fn(&str, &str) -> Result<Contact>,
    ) -> Option<String> {
        let text = self.cell(field)?;
        match read(field.as_str(), text) {
            Ok(contact) => Some(contact.as_str().into()),
            Err(error) => self.refuse(field, format!("{} cannot be used. {error}", quoted(text))),
        }
    }

    fn country(&mut self, field: ImportField) -> Option<String> {
        let text = self.cell(field)?;
        let unknown = || {
            format!(
                "{} is not known as a country. Write its two letters, such as JM.",
                quoted(text)
            )
        };
        country_code(text)
            .map(Into::into)
            .or_else(|| self.refuse(field, unknown()))
    }

    fn day(&mut self, field: ImportField) -> Option<NaiveDate> {
        let text = self.cell(field)?;
        let period = match read_date(text, self.options.date_order) {
            Ok(period) => period?,
            Err(cause) => return self.refuse(field, cause),
        };
        match period.day() {
            None => self.refuse(
                field,
                format!(
                    "The date {} names no day. Write it as YYYY-MM-DD.",
                    quoted(text)
                ),
            ),
            Some(day) if day > self.today && field != DocumentExpiresOn => self.refuse(
                field,
                format!("The date {} is in the future.", quoted(text)),
            ),
            day => day,
        }
    }

    /// A vendor's export lists those who failed too. Without a column for the outcome, every row has passed.
    fn has_passed(&mut self) -> bool {
        let Some(text) = self.cell(Outcome) else {
            return !self.row.has(Outcome.column());
        };
        if ![PASSED, FAILED, NEITHER]
            .iter()
            .any(|words| is_among(words, text))
        {
            let cause = format!(
                "{} does not say whether they passed. Write “verified” or “rejected”, or leave this column unread.",
                quoted(text)
            );
            self.faults.add(Outcome.as_str(), cause);
        }
        is_among(PASSED, text)
    }

    fn verification(&mut self, document_number: Option<String>) -> Option<ImportedVerification> {
        let named = self.cell(VerifiedBy);
        if named.or(self.cell(VerifiedOn)).is_none() || !self.has_passed() {
            return None;
        }
        if self.cell(VerifiedOn).is_none() {
            return self.refuse(
                VerifiedOn,
                "The row says who verified this person, and not when.",
            );
        }
        let verified_on = self.day(VerifiedOn);
        let named = self.faults.check(vendor(VerifiedBy.as_str(), named))?;
        let Some(verified_by) = named.or(self.options.verified_by.clone()) else {
            return self.refuse(VerifiedBy, "The row says when this person was verified, and not by whom. Name the vendor for the whole file, or in a column.");
        };
        let (document_type, document_country) =
            (self.line(DocumentType), self.country(DocumentCountry));
        let (document_expires_on, verified_on) = (self.day(DocumentExpiresOn), verified_on?);
        let months = self
            .options
            .reverify_months
            .map(|months| Months::new(months.unsigned_abs()));
        let reverify_on = months.and_then(|months| verified_on.checked_add_months(months));
        Some(ImportedVerification {
            verified_by,
            verified_on,
            document_type,
            document_number,
            document_country,
            document_expires_on,
            reverify_on,
        })
    }

    fn names(&mut self) -> IdentityDetails {
        let blank = IdentityDetails::default();
        match people::name_parts_in(self.row) {
            Ok([first_name, middle_name, last_name]) => {
                let names = Correction {
                    first_name,
                    middle_name,
                    last_name,
                    ..Correction::default()
                };
                identities::corrected(&mut self.faults, &blank, &names, self.today)
            }
            Err(fault) => self.refuse(FullName, fault.cause).unwrap_or(blank),
        }
    }
}

impl ImportedPerson {
    /// A refusal names each field that is wrong, in whole sentences.
    pub(super) fn read(
        platform: &Platform,
        options: &ImportOptions,
        row: &Row,
    ) -> Result<Self, String> {
        if row.is_cut_short() {
            return Err("The file ends in the middle of this row. Export it again.".into());
        }
        let mut reader = Reader {
            row,
            options,
            today: platform.today(),
            faults: Faults::default(),
        };
        let IdentityDetails {
            first_name,
            middle_name,
            last_name,
            ..
        } = reader.names();
        if reader.cell(Email).or(reader.cell(Phone)).is_none() {
            reader
                .faults
                .add(Email.as_str(), "Give an email address or a phone number.");
        }
        let document_number = reader.number(DocumentNumber);
        let failed_as = reader
            .line(Outcome)
            .filter(|outcome| is_among(FAILED, outcome));
        let person = Self {
            first_name,
            middle_name,
            last_name,
            date_of_birth: reader.day(DateOfBirth),
            email: reader.contact(Email, Contact::email),
            phone: reader.contact(Phone, |field, text| {
                Contact::recorded_phone(field, text, &platform.settings.phone_region)
            }),
            reference: reader.number(Reference),
            nationality: reader.country(Nationality),
            verification: reader.verification(document_number.clone()),
            failed_on: failed_as.as_ref().and_then(|_| reader.day(VerifiedOn)),
            failed_as,
            document_number,
        };
        let dates = person.date_of_birth.zip(person.verification.as_ref());
        if dates.is_some_and(|(born, verification)| verification.verified_on < born) {
            reader.faults.add(
                VerifiedOn.as_str(),
                "This is before the date of birth. Check which column is which.",
            );
        }
        reader.faults.finish().map(|()| person).map_err(|error| {
            let causes = error
                .fields()
                .iter()
                .map(|fault| match fault.field.parse() {
                    Ok(FullName) | Err(_) => fault.message.clone(),
                    Ok(field) => format!("{}: {}", ImportField::label(field), fault.message),
                });
            Vec::from_iter(causes).join(" ")
        })
    }

    fn name(&self) -> String {
        let parts = [&self.first_name, &self.middle_name, &self.last_name];
        Vec::from_iter(parts.into_iter().filter_map(Option::as_deref)).join(" ")
    }

    /// What tells this person from the tenant's others: the email address, or else the phone number.
    pub(super) fn contact(&self) -> Option<Contact> {
        self.email
            .clone()
            .map(Contact::Email)
            .or_else(|| self.phone.clone().map(Contact::Phone))
    }

    pub(super) fn details(&self, today: NaiveDate) -> IdentityDetails {
        let refusal = |outcome| VendorRefusal {
            outcome,
            on: self.failed_on.unwrap_or(today),
        };
        IdentityDetails {
            email: self.email.clone(),
            first_name: self.first_name.clone(),
            middle_name: self.middle_name.clone(),
            last_name: self.last_name.clone(),
            date_of_birth: self.date_of_birth,
            metadata: self
                .reference
                .iter()
                .map(|reference| (REFERENCE_KEY.into(), reference.clone()))
                .collect(),
            vendor_refusal: self.failed_as.clone().map(refusal),
            document: IdentityDocument {
                numbers: Vec::from_iter(self.document_number.clone()),
                nationality: self.nationality.clone(),
            },
            imported: self.verification.clone(),
            ..IdentityDetails::default()
        }
    }

    /// The same for every row with this name and contact.
    pub(super) fn person_digest(&self, platform: &Platform, tenant: TenantId) -> Vec<u8> {
        let said = serde_json::json!([
            tenant,
            self.name().to_lowercase(),
            self.email.as_ref().or(self.phone.as_ref())
        ]);
        platform
            .keyring
            .digest("imported_rows.person", &said.to_string())
    }

    /// The same whenever a row says the same, however its file spells that. Stored digests depend on the order here.
    pub(super) fn digest(&self, platform: &Platform, tenant: TenantId) -> Vec<u8> {
        let verification = self.verification.as_ref().map(|one| {
            (
                &one.verified_by,
                one.verified_on,
                &one.document_type,
                &one.document_country,
                one.document_expires_on,
                one.reverify_on,
            )
        });
        let said = serde_json::json!([
            tenant,
            self.name(),
            self.date_of_birth,
            self.email,
            self.phone,
            self.reference,
            self.nationality,
            self.document_number,
            verification,
            self.failed_as,
            self.failed_on
        ]);
        platform
            .keyring
            .digest("imported_rows.digest", &said.to_string())
    }
}
