//! The encrypted part of a report, and the digests and keys by which it is found and sorted.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};

use super::Report;
use crate::kernel::language::Wording;
use crate::people::registers::Lookup;
use crate::people::screening::Screened;
use crate::verification::records::{
    Details, DeviceInfo, DocumentInfo, PersonalInfo, RejectionCode, RetryScope, Table,
};
use crate::{Actor, Platform};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ReportDetails {
    /// The name in the request, shown until one is read from the document.
    pub requested_name: String,
    pub reference_number: Option<String>,
    pub person: PersonalInfo,
    pub document: DocumentInfo,
    pub trn: Option<String>,
    pub rejection_reason: Option<String>,
    /// The same in each language. `None` if it is in a reviewer's own words.
    pub rejection_wording: Option<Wording>,
    pub rejection_code: Option<RejectionCode>,
    /// What the customer may send again after the rejection. `None` means everything.
    pub sequel: Option<RetryScope>,
    pub device: Option<DeviceInfo>,
    pub channel: Option<String>,
    /// Oldest first.
    pub corrections: Vec<CorrectedField>,
    /// The latest screening of the name, and the register's latest answer about the TRN.
    pub screened: Option<Screened>,
    pub register: Option<Lookup>,
    /// When staff last took a second look at the clearance, and let it stand.
    pub upheld_at: Option<DateTime<Utc>>,
    /// Of the copy of a shared clearance: when staff first cleared these pictures.
    pub first_cleared_at: Option<DateTime<Utc>>,
}

/// A field that staff changed.
#[derive(Clone, Serialize, Deserialize)]
pub struct CorrectedField {
    /// Its name in a decision.
    pub field: String,
    pub read: Option<String>,
    pub value: Option<String>,
    pub by: Actor,
    pub at: DateTime<Utc>,
}

impl Details for ReportDetails {
    const TABLE: &'static Table = &Table {
        name: "reports",
        noun: "Report",
        details_label: "reports.details",
        search_label: "reports.search",
        sort_fields: &[Report::BY_NAME, Report::BY_NUMBER, Report::BY_TRN],
        columns: "r.document_type, r.attempt, r.submitted_at, r.cleared_at, r.rejected_at, r.recheck_since",
        merchant_access: Some(
            "(select true from access_grants g where g.tenant_id = $1 and g.report_id = r.id limit 1)",
        ),
    };

    fn name(&self) -> String {
        self.person.name_or(&self.requested_name)
    }

    fn searchable(&self) -> Vec<Option<String>> {
        self.sortable()
    }

    /// The contacts are those that the first merchant gave.
    fn searchable_by_staff(&self) -> Vec<Option<String>> {
        let contact = self.person.contact.clone();
        vec![contact.email_address, contact.phone_number]
    }

    fn sortable(&self) -> Vec<Option<String>> {
        vec![
            Some(self.name()),
            self.document.id_number.clone(),
            self.trn.clone(),
        ]
    }
}

impl ReportDetails {
    /// Staff and merchants read the English.
    pub fn set_rejection(&mut self, wording: Wording) {
        self.rejection_reason = Some(wording.text_in("en").into());
        self.rejection_wording =
            Some(wording).filter(|wording| matches!(wording, Wording::ByLanguage(_)));
    }

    /// In the current language, as far as it was given in that.
    pub fn rejection_for_customer(&self) -> Option<String> {
        let translated = self
            .rejection_wording
            .as_ref()
            .map(|wording| wording.text().into());
        self.rejection_reason
            .clone()
            .map(|reason| translated.unwrap_or(reason))
    }

    /// Spacing, punctuation and case do not make a number another one.
    pub fn number_digest(&self, platform: &Platform) -> Option<Vec<u8>> {
        let number = deunicode::deunicode(self.document.id_number.as_deref()?).to_ascii_uppercase();
        let number: String = number.chars().filter(char::is_ascii_alphanumeric).collect();
        Some(platform.keyring.digest("reports.number", &number))
    }

    /// A document is good through its last day.
    pub fn document_expired(&self, today: NaiveDate) -> bool {
        self.document
            .expiration_date
            .is_some_and(|last_day| last_day < today)
    }

    /// Of a deleted report only initials and the end of the document number are shown.
    pub fn masked(&self) -> Self {
        let mut masked = Self {
            requested_name: initials(&self.name()),
            ..Self::default()
        };
        let number = self.document.id_number.as_deref();
        let last = number.and_then(|number| number.chars().last());
        masked.document.id_number = last.map(|last| format!("****{last}"));
        masked
    }
}

pub fn initials(name: &str) -> String {
    let words = name.split_whitespace();
    let letters = words.filter_map(|word| word.chars().next());
    Vec::from_iter(letters.map(|letter| format!("{letter}***"))).join(" ")
}
