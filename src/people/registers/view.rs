//! Registers and their imports as administrators see them.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{ImportStatus, Origin, Register};
use crate::kernel::ids::ImportId;
use crate::kernel::tabular::DateOrder;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Edition {
    pub register: Register,
    pub file_name: String,
    /// The date of the data. Today unless given.
    pub as_of: Option<NaiveDate>,
    pub date_order: Option<DateOrder>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RegisterView {
    pub register: Register,
    /// A gateway is set, so imports are not consulted.
    pub has_gateway: bool,
    /// The edition in force, if any, and the latest other imports, newest first.
    pub imports: Vec<ImportView>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ImportView {
    pub id: ImportId,
    pub register: Register,
    pub status: ImportStatus,
    pub as_of: NaiveDate,
    /// So far, while it is being read.
    pub rows: i64,
    pub created_at: DateTime<Utc>,
    #[serde(flatten)]
    pub details: ImportDetails,
}

/// The sealed part of an import.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ImportDetails {
    pub file_name: String,
    /// The first rows as they were understood, under their headings. Kept until it is in force.
    pub preview: Vec<Vec<String>>,
    pub fault_count: u64,
    /// The first hundred.
    pub faults: Vec<RowFault>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct RowFault {
    /// Absent for a fault of the whole file.
    pub line: Option<u64>,
    pub cause: String,
}

words! {
    /// What the register said. Only `completed` means that it has the TRN.
    ValidationStatus {
        Completed = "completed", "In the register";
        NotFound = "not_found", "Not in the register";
        NoRegister = "no_register", "No register loaded";
        Unavailable = "unavailable", "Gateway down";
    }
}

words! {
    /// How one submitted detail stands to the register's.
    Agreement {
        Same = "same", "Agrees";
        Close = "close", "Close";
        Differs = "differs", "Differs";
        NotCompared = "not_compared", "Not compared";
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RegisterCheck {
    pub status: ValidationStatus,
    /// The answer in a sentence.
    pub message: String,
    pub origin: Option<Origin>,
    pub checked_at: DateTime<Utc>,
    /// Empty unless the TRN was found.
    pub comparison: Vec<ComparedField>,
}

impl RegisterCheck {
    pub fn differs(&self) -> bool {
        self.comparison
            .iter()
            .any(|field| field.agreement == Agreement::Differs)
    }

    /// The register speaks against the report, rather than saying nothing.
    pub fn is_adverse(&self) -> bool {
        self.status == ValidationStatus::NotFound || self.differs()
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ComparedField {
    pub label: String,
    pub submitted: Option<String>,
    pub register: Option<String>,
    pub agreement: Agreement,
}
