//! Recovery cases as they enter and leave the library.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{CaseKind, CaseStatus, Resolution};
use crate::kernel::ids::{IdentityId, RecoveryId, ReportId};
use crate::verification::analysis::Check;
use crate::verification::records::Corrections;
use crate::verification::reports::ReportView;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct RecoveryRequest {
    pub name: String,
    /// The one that they can prove.
    pub contact: String,
    /// Without one, they say that `contact` is newly theirs.
    pub old_contact: Option<String>,
}

/// Where a customer goes next, and the session for that path if they have earned one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SignInOutcome {
    pub path: String,
    pub session: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CaseRow {
    /// For people to quote.
    pub recovery_id: String,
    pub recovery_session_id: RecoveryId,
    pub status: CaseStatus,
    pub kind: CaseKind,
    pub name: String,
    pub identity_verification_id: ReportId,
    /// Absent when the account that was named does not exist.
    pub original_user_id: Option<IdentityId>,
    pub resolution_type: Option<Resolution>,
    pub created_at: DateTime<Utc>,
    pub resolved_at: Option<DateTime<Utc>>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CaseView {
    #[serde(flatten)]
    pub summary: CaseRow,
    pub report: ReportView,
    pub original: Option<OriginalUser>,
    /// The new selfie against the original's pictures.
    pub face_match: Check,
    /// The resolutions that fit.
    pub offers: Vec<Offer>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Offer {
    pub resolution: Resolution,
    /// A sentence each.
    pub changes: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct OriginalUser {
    pub user: Account,
    pub identity_verification: Option<ReportView>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Account {
    #[serde(rename = "_id")]
    pub id: IdentityId,
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    /// The identity's, in lower case.
    pub status: String,
    pub created_at: DateTime<Utc>,
    /// The TRN.
    pub unique_id: Option<String>,
    pub country: Option<String>,
    /// The one that signs in.
    pub contact: Option<String>,
    pub replaced_contacts: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = RecoveryOrder)]
pub struct RecoveryDecision {
    pub identity_verification_id: ReportId,
    /// `same_user`, `different_user`, `new_device_verified`, `new_device_rejected` or `different_persons`.
    pub resolution_type: String,
    pub recovery_session_id: RecoveryId,
    /// Corrections to a report that is to be cleared.
    pub decision: Option<Corrections>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Recovered {
    pub success: bool,
    pub message: String,
    pub recovery_session_id: RecoveryId,
    pub identity_verification_id: ReportId,
    pub resolution_type: Resolution,
    /// `deleted`, `cleared` or `rejected`.
    pub idv_result_action: String,
    pub reason: String,
    pub pending_user_deleted: bool,
    pub contact_info_transferred: bool,
    pub original_user_updated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub new_user_account: Option<NewAccount>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewAccount {
    pub user_id: IdentityId,
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    pub status: String,
    /// `email` or `phone`.
    pub contact_type: String,
    pub new_contact_info: String,
}
