//! Reports as they leave the library. Fields that a merchant may not see are absent for them.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::{IdentityId, ReportId, RequestId};
use crate::people::identities::IdentityStatus;
use crate::platform::media::MediaLink;
use crate::verification::analysis::{Analysis, FaceMatch, PictureDetails};
use crate::verification::gate::Assessment;
use crate::verification::records::{
    self, DecisionField, DeviceInfo, DocumentInfo, DocumentType, PersonalInfo, ReportStatus,
    RequestOutcome, TrnDocument,
};
use crate::verification::trn::TrnRow;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ReportRow {
    #[serde(rename = "_id")]
    pub id: ReportId,
    pub name: String,
    pub status: ReportStatus,
    pub document_type: Option<DocumentType>,
    pub document_number: Option<String>,
    /// The TRN.
    pub unique_id_number: Option<String>,
    pub created_at: DateTime<Utc>,
    pub submitted_at: Option<DateTime<Utc>>,
    pub cleared_at: Option<DateTime<Utc>>,
    pub media: Vec<MediaLink>,
    /// Staff only: the merchants that asked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub organisation: Option<String>,
    /// Staff only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meta: Option<ReportMeta>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ReportMeta {
    /// The reference number of the first request.
    pub account_number: Option<String>,
    pub phone_number: Option<String>,
    pub email_address: Option<String>,
    pub device_info: Option<DeviceInfo>,
    /// `mobile`, `web` or `in-person`.
    pub channel: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ReportView {
    #[serde(flatten)]
    pub summary: ReportRow,
    pub user_id: IdentityId,
    pub temporary_user_code: Option<String>,
    pub personal_info: PersonalInfo,
    pub document_info: DocumentInfo,
    pub document_expired: bool,
    pub rejected_at: Option<DateTime<Utc>>,
    pub rejection_reason: Option<String>,
    /// Of a rejected report: what the customer is to take again, or `final`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sequel: Option<records::RetryScope>,
    pub decision_fields: Vec<DecisionField>,
    /// A merchant sees its own requests only.
    pub requests: Vec<RequestLink>,
    /// Staff only.
    #[serde(flatten)]
    pub internal: Option<StaffFindings>,
}

/// A report with all that its review page shows.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ReportReview {
    #[serde(flatten)]
    pub report: ReportView,
    /// Staff only: one for each picture that was analysed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub picture_details: Vec<PictureDetails>,
}

impl ReportReview {
    /// Of the picture at this position in the report's `media`.
    pub fn details_of(&self, media_index: usize) -> Option<&PictureDetails> {
        let mut all = self.picture_details.iter();
        all.find(|details| details.media_index == media_index)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Internal)]
pub struct StaffFindings {
    /// Where the customer stands as an identity, which screening and staff decide.
    pub customer_status: IdentityStatus,
    pub analysis: Analysis,
    #[serde(rename = "duplicateIDs")]
    pub duplicate_ids: Vec<Duplicate>,
    #[serde(rename = "duplicateTRNs")]
    pub duplicate_trns: Vec<Duplicate>,
    /// Reports with a like face, the likest first.
    pub matches: Vec<FaceMatch>,
    /// For a `duplicated` report: the one that took it in.
    pub merged_into: Option<ReportId>,
    /// Oldest first.
    pub history: Vec<HistoryEntry>,
    #[serde(flatten)]
    pub assessment: Assessment,
    /// The fields that staff changed, oldest first.
    pub corrections: Vec<FieldCorrection>,
    /// The merchants that are told if the clearance is overturned or deleted.
    pub relying_merchants: Vec<String>,
    /// The clearance waits for a second look: a decision upholds or overturns it.
    pub needs_second_look: bool,
    /// It was sent for a recovery case that is still open, and only resolving that case can clear it.
    pub awaits_recovery: bool,
    /// The clearance that the customer shared, if this is the copy that went to a reviewer.
    pub shared_from: Option<ReportId>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct FieldCorrection {
    /// Its name in a decision, such as `lastName`.
    pub field: String,
    /// The value before the change. Null if nothing was read.
    pub read: Option<String>,
    /// Null if it was emptied.
    pub value: Option<String>,
    pub by: String,
    pub at: DateTime<Utc>,
}

/// The checks and concerns of a report, on the fields that were sent.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Checked {
    pub analysis: Analysis,
    #[serde(flatten)]
    pub assessment: Assessment,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RequestLink {
    pub request_id: RequestId,
    pub organisation: String,
    pub outcome: RequestOutcome,
    /// The name as the merchant gave it.
    pub name: String,
    pub reference_number: Option<String>,
    pub trn_requested: bool,
    /// The TRN as the merchant gave it, unverified.
    pub stated_trn: Option<String>,
    pub mode: Option<records::Mode>,
    /// The name of its flow, if it has one with a name.
    #[serde(default)]
    pub flow_name: Option<String>,
    /// The language in which the customer is written to.
    #[serde(default)]
    pub language: String,
    /// To the flow's questions, while the merchant has access.
    #[serde(default)]
    pub answers: Vec<records::QuestionAnswer>,
}

/// Another customer with the same number.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Duplicate {
    #[serde(rename = "_id")]
    pub id: IdentityId,
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    pub email_address: Option<String>,
    /// The TRN.
    pub unique_id: Option<String>,
    pub reports: Vec<DuplicateReport>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct DuplicateReport {
    #[serde(rename = "_id")]
    pub id: ReportId,
    pub status: ReportStatus,
    pub name: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct HistoryEntry {
    pub at: DateTime<Utc>,
    pub status: ReportStatus,
    pub by: String,
    pub note: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Decided {
    pub success: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// Another customer was cleared with this document number, so nothing changed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub duplicate: bool,
}

/// As the dashboard lists it. A card or a letter has no `documentType` there.
impl From<TrnRow> for ReportRow {
    fn from(row: TrnRow) -> Self {
        Self {
            id: row.id,
            name: row.name,
            status: row.status,
            document_type: DocumentType::ALL
                .iter()
                .copied()
                .find(|&kind| TrnDocument::of(kind) == Some(row.document_type)),
            document_number: Some(row.document_number.clone()),
            unique_id_number: Some(row.document_number),
            created_at: row.created_at,
            submitted_at: Some(row.created_at),
            cleared_at: row.cleared_at,
            media: Vec::new(),
            organisation: None,
            meta: None,
        }
    }
}
