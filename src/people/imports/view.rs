//! What an import takes and gives.

use std::collections::BTreeMap;

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::ImportField;
use crate::kernel::ids::ImportId;
use crate::kernel::tabular::DateOrder;
use crate::people::identities::ImportedVerification;
use crate::people::registers::RowFault;

words! {
    /// Where an import of customers stands.
    CustomerImportStatus {
        Checking = "checking", "Checking";
        Ready = "ready", "Not started";
        Importing = "importing", "Importing";
        Done = "done", "Done";
    }
}

/// How to read a file.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default, deny_unknown_fields)]
pub struct ImportOptions {
    /// The heading of each field's column. An empty heading leaves the field unread, and a field that is left out is
    /// found by its usual headings.
    #[schema(value_type = BTreeMap<String, String>)]
    pub columns: BTreeMap<ImportField, String>,
    /// Unless given, the file's own dates must show it.
    pub date_order: Option<DateOrder>,
    /// The vendor of each row that has a date of verification and names no vendor.
    pub verified_by: Option<String>,
    /// After how many months a verification lapses, unless its document expires first.
    pub reverify_months: Option<i32>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CustomerImport {
    pub id: ImportId,
    pub status: CustomerImportStatus,
    pub created_at: DateTime<Utc>,
    #[serde(flatten)]
    pub details: ImportDetails,
    /// The first hundred bad rows.
    pub faults: Vec<RowFault>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
#[schema(as = CustomerImportDetails)]
pub struct ImportDetails {
    pub file_name: String,
    /// Of the file's columns, in their order.
    pub headings: Vec<String>,
    /// As they are in force, with a column for every field.
    pub options: ImportOptions,
    /// Why the import cannot start.
    pub obstacle: Option<String>,
    /// The first sound rows, as they were understood. Empty once the import has started.
    pub preview: Vec<ImportedPerson>,
    pub counts: ImportCounts,
}

impl ImportDetails {
    /// What may be a mistake, although the import can start.
    pub fn warning(&self) -> Option<&'static str> {
        let lacks_outcome = self
            .options
            .columns
            .get(&ImportField::Outcome)
            .is_none_or(String::is_empty);
        (lacks_outcome && self.counts.verified > 0).then_some(
            "No column is read as the outcome, so every row with a date counts as verified. If the file also has people who failed, choose the column that says so.",
        )
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct ImportCounts {
    /// All rows. Each is in one of the next five counts.
    pub rows: i64,
    /// Sound, and still to be imported.
    pub waiting: i64,
    pub created: i64,
    /// The person was on record, and the row added to that.
    pub updated: i64,
    /// The row was imported before, or says nothing new.
    pub unchanged: i64,
    pub bad: i64,
    /// Of the rows that were to be imported, those that name a verification.
    pub verified: i64,
    /// Of those created, the ones that screening did not let through.
    pub held: i64,
}

/// One sound row.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ImportedPerson {
    pub first_name: Option<String>,
    pub middle_name: Option<String>,
    pub last_name: Option<String>,
    pub date_of_birth: Option<NaiveDate>,
    pub email: Option<String>,
    pub phone: Option<String>,
    pub reference: Option<String>,
    /// Two letters.
    pub nationality: Option<String>,
    pub document_number: Option<String>,
    pub verification: Option<ImportedVerification>,
    /// The vendor's word for a verification that failed, and its date.
    pub failed_as: Option<String>,
    pub failed_on: Option<NaiveDate>,
}
