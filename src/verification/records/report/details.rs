//! The sealed part of a report, and the digests and keys by which it is found and sorted.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};

use crate::people::identities::Subject;
use crate::people::registers::Lookup;
use crate::people::screening::Screened;
use crate::platform::crypto::SortField;
use crate::verification::records::{
    DocumentInfo, PersonalInfo,
    decision::{RejectionCode, Sequel},
    person::DeviceInfo,
};
use crate::{Actor, Platform};

pub const DETAILS: &str = "reports.details";
pub const SEARCH: &str = "reports.search";
pub const BY_NAME: SortField = SortField::new("reports", "name_order");
pub const BY_NUMBER: SortField = SortField::new("reports", "number_order");
pub const BY_TRN: SortField = SortField::new("reports", "trn_order");
pub const SORTED: [SortField; 3] = [BY_NAME, BY_NUMBER, BY_TRN];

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
    pub rejection_code: Option<RejectionCode>,
    /// What follows the rejection. Without one, a whole new try does.
    pub sequel: Option<Sequel>,
    pub device: Option<DeviceInfo>,
    pub channel: Option<String>,
    /// Oldest first.
    pub corrections: Vec<Correction>,
    /// The latest screening of the name, and the register's latest answer about the TRN.
    pub screened: Option<Screened>,
    pub register: Option<Lookup>,
    /// When staff last took a second look at the clearance, and let it stand.
    pub upheld_at: Option<DateTime<Utc>>,
}

/// A field that staff changed.
#[derive(Clone, Serialize, Deserialize)]
pub struct Correction {
    /// Its name in a decision.
    pub field: String,
    pub read: Option<String>,
    pub value: Option<String>,
    pub by: Actor,
    pub at: DateTime<Utc>,
}

impl ReportDetails {
    pub fn name(&self) -> String {
        self.person
            .biography
            .full_name()
            .unwrap_or_else(|| self.requested_name.clone())
    }

    /// Whom to screen: the holder as the document names them, and never as the merchant does.
    pub fn subject(&self) -> Option<Subject> {
        let holder = &self.person.biography;
        Some(Subject {
            name: holder.full_name()?,
            date_of_birth: holder.date_of_birth,
        })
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
        let last = self
            .document
            .id_number
            .iter()
            .flat_map(|number| number.chars())
            .last();
        masked.document.id_number = last.map(|last| format!("****{last}"));
        masked
    }

    /// For [`SORTED`]. A report sorts by what is shown of it.
    pub fn sort_keys(&self, platform: &Platform, is_deleted: bool) -> [Vec<u8>; 3] {
        let shown = if is_deleted { &self.masked() } else { self };
        let key = |field, text| platform.keyring.sort_key(field, text);
        let name = shown.name();
        [
            key(BY_NAME, Some(name.as_str())),
            key(BY_NUMBER, shown.document.id_number.as_deref()),
            key(BY_TRN, shown.trn.as_deref()),
        ]
    }

    pub fn search_terms(&self, platform: &Platform) -> Vec<String> {
        let name = Some(self.name());
        let texts = [
            &name,
            &self.document.id_number,
            &self.trn,
            &self.person.contact.email_address,
        ];
        platform
            .keyring
            .search_terms(SEARCH, texts.into_iter().filter_map(Option::as_deref))
    }
}

pub fn initials(name: &str) -> String {
    let letters = name
        .split_whitespace()
        .filter_map(|word| word.chars().next());
    letters
        .map(|letter| format!("{letter}***"))
        .collect::<Vec<_>>()
        .join(" ")
}
