//! TRN reports as they enter and leave the library.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::error::NumberHolder;
use crate::kernel::ids::{IdentityId, ReportId};
use crate::people::identities::Biography;
use crate::people::registers::{ComparedField, RegisterCheck, Taxpayer, ValidationStatus};
use crate::platform::media::MediaLink;
use crate::verification::records::{
    DecisionField, ReportStatus, Reviewed, TrnDocument, TrnReport, Verdict,
};

/// A card or a letter, as a customer sends it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TrnSubmission {
    pub document_type: TrnDocument,
    pub trn: String,
    pub picture: Vec<u8>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TrnRow {
    #[serde(rename = "_id")]
    pub id: ReportId,
    pub name: String,
    pub status: ReportStatus,
    /// The TRN.
    pub document_number: String,
    pub document_type: TrnDocument,
    /// Absent until the register has been asked.
    pub validation: Option<ValidationStatus>,
    /// The register has this TRN under other details.
    pub differs: bool,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
    pub cleared_at: Option<DateTime<Utc>>,
    pub meta: TrnMeta,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TrnMeta {
    pub account_number: Option<String>,
    pub email_address: Option<String>,
    pub phone_number: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TrnView {
    #[serde(flatten)]
    pub summary: TrnRow,
    pub user_id: IdentityId,
    /// The ID report that it was taken from.
    pub source_report_id: Option<ReportId>,
    pub bio: Biography,
    /// The register's record, once it has been found.
    pub trn_details: Option<Taxpayer>,
    pub register: Option<RegisterCheck>,
    pub media: Vec<MediaLink>,
    /// The register's answer as an HTML table.
    pub html_response: String,
    pub review_notes: Option<String>,
    /// What should make a reviewer look twice, beside the register.
    pub warnings: Vec<String>,
    /// While it waits: the reports with which other customers were cleared with this TRN.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub holders: Vec<NumberHolder>,
    pub rejection_reason: Option<String>,
    pub decision_fields: Vec<DecisionField>,
    pub submitted_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TrnQuestion {
    /// A TRN, or `id-check` for the one that the report has.
    pub trn: String,
    /// Of a TRN report or of an ID report.
    pub report_id: ReportId,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Validated {
    /// The register has the TRN. `comparison` says whether the details agree.
    pub success: bool,
    pub message: String,
    pub trn_report: ValidatedReport,
    pub reported_date_of_birth: Option<NaiveDate>,
    pub comparison: Vec<ComparedField>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ValidatedReport {
    /// The TRN report; or the ID report, if that has none.
    pub id: ReportId,
    pub result: Option<Taxpayer>,
    pub status: ValidationStatus,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TrnDecision {
    /// The id of the TRN report, despite the name.
    #[serde(rename = "requestId")]
    pub report_id: ReportId,
    #[serde(rename = "decision")]
    pub corrections: TrnCorrections,
    pub status: Verdict,
    /// Clears although another customer has this TRN.
    #[serde(rename = "override")]
    pub override_duplicate: Option<bool>,
    /// Sent to the customer.
    pub rejection_reason: Option<String>,
}

/// An absent field stays as it is; a blank one is emptied.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct TrnCorrections {
    pub first_name: Option<String>,
    pub middle_name: Option<String>,
    pub last_name: Option<String>,
    pub date_of_birth: Option<String>,
    /// The TRN.
    pub document_number: Option<String>,
}

impl TrnCorrections {
    pub(super) fn biography(&self) -> [&Option<String>; 4] {
        [
            &self.first_name,
            &self.middle_name,
            &self.last_name,
            &self.date_of_birth,
        ]
    }
}

/// Empty when the decision was made.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct TrnDecided {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub success: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// Another customer has this TRN, so nothing changed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub duplicate: bool,
}

impl TrnRow {
    /// A deleted report is masked, and keeps the register's verdict, which holds no personal data.
    pub(super) fn of(report: &TrnReport) -> Self {
        let check = report.details.check();
        let masked =
            (report.status == ReportStatus::Deleted).then(|| TrnReport::mask(&report.details));
        let details = masked.as_ref().unwrap_or(&report.details);
        Self {
            id: report.id,
            name: details.bio.full_name().unwrap_or_default(),
            status: report.status,
            document_number: details.trn.clone(),
            document_type: report.document_type,
            validation: check.as_ref().map(|check| check.status),
            differs: check.is_some_and(|check| check.differs()),
            created_at: report.created_at,
            updated_at: report.updated_at,
            cleared_at: report.cleared_at,
            meta: TrnMeta {
                account_number: details.reference_number.clone(),
                email_address: details.contact.email_address.clone(),
                phone_number: details.contact.phone_number.clone(),
            },
        }
    }
}
