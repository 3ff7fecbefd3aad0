//! Registers and their imports as administrators see them.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{ImportStatus, Register};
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
