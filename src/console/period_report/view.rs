//! The report for a period as it leaves the library.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::ReportSection;
use crate::kernel::ids::SubjectId;
use crate::verification::cases::NamedSubject;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PeriodReport {
    /// The first and the last day, in the installation's time zone.
    pub from: NaiveDate,
    pub to: NaiveDate,
    pub organisation: String,
    /// Only then are there the sections `overrides` and `automatic`.
    pub is_of_all_merchants: bool,
    pub median_seconds_to_decision: Option<f64>,
    pub ninetieth_percentile_seconds_to_decision: Option<f64>,
    pub sections: Vec<SectionFigures>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct SectionFigures {
    pub section: ReportSection,
    pub title: String,
    /// What it counts, in a sentence.
    pub about: String,
    pub total: i64,
    pub figures: Vec<ReportFigure>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ReportFigure {
    /// With the section, the filter that lists its rows.
    pub figure: String,
    pub label: String,
    pub count: i64,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PeriodRow {
    pub subject_id: SubjectId,
    /// Null once it is erased.
    pub subject: Option<NamedSubject>,
    /// The label of the figure that it adds to.
    pub figure: String,
    pub at: DateTime<Utc>,
    /// Of a decision's time.
    pub seconds: Option<f64>,
    pub by: Option<String>,
    pub detail: Option<String>,
}
