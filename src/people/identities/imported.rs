//! A verification that another vendor made. It is a statement about an identity, and never a report: no request can
//! rest on it, and so it cannot be shared.

use chrono::{DateTime, Days, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Platform;
use crate::platform::listing::start_of;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ImportedVerification {
    pub verified_by: String,
    pub verified_on: NaiveDate,
    /// As the file worded it.
    pub document_type: Option<String>,
    pub document_number: Option<String>,
    /// Two letters.
    pub document_country: Option<String>,
    pub document_expires_on: Option<NaiveDate>,
    /// The day on which the import's time to verify again comes.
    pub reverify_on: Option<NaiveDate>,
}

impl ImportedVerification {
    /// The first day on which it no longer counts. A document is good through its last day.
    pub fn lapses_on(&self) -> Option<NaiveDate> {
        let after_expiry = self.document_expires_on.map(|last| last + Days::new(1));
        after_expiry.into_iter().chain(self.reverify_on).min()
    }

    pub fn has_lapsed(&self, today: NaiveDate) -> bool {
        self.lapses_on().is_some_and(|day| day <= today)
    }

    pub(super) fn lapses_at(&self, platform: &Platform) -> Option<DateTime<Utc>> {
        self.lapses_on()
            .map(|day| start_of(day, platform.settings.time_zone))
    }
}

/// The latest verification that a vendor failed. It ends an imported one that is no newer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct VendorRefusal {
    /// In the vendor's word, such as "declined".
    pub outcome: String,
    /// The day of the import, if the row had no date.
    pub on: NaiveDate,
}

words! {
    /// The identities with an imported verification, by how it stands.
    ImportedFilter {
        Any = "any", "Verified by another vendor";
        Lapsing = "lapsing", "Imported, and lapses within 30 days";
        Lapsed = "lapsed", "Imported, and lapsed";
    }
}
