//! Proofs as they leave the library. Fields that a merchant may not see are absent for them.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::{IdentityId, ReportId, RequestId};
use crate::platform::media::MediaLink;
use crate::verification::gate::Assessment;
use crate::verification::records::{
    Ownership, RejectionCode, ReportStatus, RequestOutcome, RequestType, RetryScope, Statement,
};
use crate::vision::{Check, CheckName, Place};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ProofRow {
    #[serde(rename = "_id")]
    pub id: ReportId,
    #[serde(rename = "type")]
    pub kind: RequestType,
    /// The customer's, or the company's.
    pub name: String,
    pub status: ReportStatus,
    pub required: bool,
    /// What the customer stated. Empty until they have sent it.
    pub stated: Statement,
    pub request_id: RequestId,
    pub organisation: String,
    pub reference_number: Option<String>,
    pub created_at: DateTime<Utc>,
    pub submitted_at: Option<DateTime<Utc>>,
    pub cleared_at: Option<DateTime<Utc>>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ProofView {
    #[serde(flatten)]
    pub summary: ProofRow,
    pub user_id: IdentityId,
    /// The name in the request. Of a company, it is the representative's.
    pub customer_name: String,
    /// The request's.
    pub outcome: RequestOutcome,
    /// The request's ID report, if it asks for one.
    pub identity_result_id: Option<ReportId>,
    /// A picture of each page.
    pub media: Vec<MediaLink>,
    pub rejection_code: Option<RejectionCode>,
    pub rejection_reason: Option<String>,
    /// Of a rejected report: `document` if the customer may send another, or `final`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sequel: Option<RetryScope>,
    /// Of a company.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ownership: Option<Ownership>,
    /// Of a company: those who were sent a link of their own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub people: Vec<CompanyPerson>,
    /// Staff only.
    #[serde(flatten)]
    pub internal: Option<ProofFindings>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CompanyPerson {
    /// Their place in the ownership's `parties`.
    pub party: usize,
    pub name: String,
    /// Null, like the outcome, once they are erased.
    pub request_id: Option<RequestId>,
    pub outcome: Option<RequestOutcome>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ProofFindings {
    pub analysis: ProofAnalysis,
    #[serde(flatten)]
    pub assessment: Assessment,
    /// The earlier proof that the customer shared, if this is a copy of one.
    pub shared_from: Option<ReportId>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ProofAnalysis {
    /// The checks are still running.
    pub pending: bool,
    /// Whether `analyse` would be accepted now.
    pub can_repeat: bool,
    /// The failed ones first.
    pub checks: Vec<Check>,
    /// Where the pages show what a check looked for.
    pub marks: Vec<PageMark>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PageMark {
    pub check: CheckName,
    /// The page's position in `media`, and its size in pixels.
    pub media_index: usize,
    pub size: [u32; 2],
    pub place: Place,
}

/// How many proofs of one type a member may see, for the dashboard.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ProofFigures {
    #[serde(rename = "type")]
    pub kind: RequestType,
    pub undecided: i64,
    pub cleared: i64,
    pub rejected: i64,
}
