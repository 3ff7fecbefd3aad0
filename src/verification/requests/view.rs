//! Requests as they leave the library.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use utoipa::ToSchema;

use super::RequestType;
use crate::kernel::ids::{IdentityId, RecoveryId, ReportId, RequestId};
use crate::platform::messaging::RequestMessage;
use crate::verification::records::{
    Asked, Company, ConsentRecord, ContactInfo, FlowDefinition, Mode, QuestionAnswer, ReportStatus,
    RequestFlow, RequestOutcome, RequestStatus, RetractionCause,
};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RequestRow {
    #[serde(rename = "_id")]
    pub id: RequestId,
    pub name: String,
    /// The first of `allTypes`.
    pub types: RequestType,
    /// All that it asks for: the required first, and of those a company first.
    #[serde(default)]
    pub all_types: Vec<RequestType>,
    pub originator: Option<String>,
    pub status: RequestStatus,
    /// The field to act on.
    pub outcome: RequestOutcome,
    /// Only when `outcome` is `retracted`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub retraction_cause: Option<RetractionCause>,
    pub mode: Mode,
    pub reference_number: Option<String>,
    pub organisation: String,
    pub user_id: IdentityId,
    pub created_at: DateTime<Utc>,
    pub expires_at: DateTime<Utc>,
    /// The link ran out while it was the customer's turn. Extending the request revives it.
    pub expired: bool,
    /// Staff rejected a required report, and allowed no new try. Only a new request can follow.
    #[serde(default)]
    pub rejected_finally: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RequestWithContact {
    pub request: RequestRow,
    pub customer_info: ContactInfo,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RequestView {
    #[serde(flatten)]
    pub summary: RequestRow,
    /// As the request gave it. After an account recovery, staff get the contact that has replaced it.
    pub customer_info: ContactInfo,
    /// An account recovery has taken that contact from the customer. A merchant is told only while it has access.
    #[serde(default)]
    pub contact_replaced: bool,
    /// For staff: the recovery case that this request was made for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recovery_session_id: Option<RecoveryId>,
    pub identity_id: Option<IdentityId>,
    pub trn_requested: bool,
    pub verification_url: String,
    pub result_id: ReportId,
    /// Absent until the caller may see the report.
    pub result_status: Option<ReportStatus>,
    /// Whether `documents` would accept an ID now.
    pub accepts_documents: bool,
    pub links: Vec<ResultLink>,
    /// Whether `resend` would be accepted now.
    #[serde(default)]
    pub can_resend: bool,
    /// Whether `contact` would be accepted now.
    #[serde(default)]
    pub can_correct_contact: bool,
    /// What was sent to the customer for this request, newest first. Empty once they have revoked access.
    #[serde(default)]
    pub messages: Vec<RequestMessage>,
    /// Each type that was asked for, with its report.
    #[serde(default)]
    pub requirements: Vec<RequirementView>,
    #[serde(flatten)]
    pub terms: RequestTerms,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RequirementView {
    #[serde(flatten)]
    pub asked: Asked,
    /// Where this part stands. Once the request has ended, or while the caller may not see the report, it is the request's.
    /// An optional part that the customer passed over is `refused`.
    pub outcome: RequestOutcome,
    pub result_id: ReportId,
    /// Absent until the caller may see the report.
    pub result_status: Option<ReportStatus>,
    /// Whether `documents` would accept this type now.
    pub accepts_documents: bool,
}

/// How a request was set up, and what its customer gave beside their ID.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct RequestTerms {
    /// As it stood when the request began.
    pub flow: Option<RequestFlow>,
    pub return_url: Option<String>,
    pub locale: Option<String>,
    #[schema(value_type = Object)]
    pub metadata: Map<String, Value>,
    /// False if the link is the merchant's to pass on.
    pub notify: bool,
    /// The lapsed request that this one was made to follow.
    pub follows_request_id: Option<RequestId>,
    /// The company that the merchant named.
    pub company: Option<Company>,
    /// Of the request that a company's owner was sent: the company's request.
    pub company_request_id: Option<RequestId>,
    /// When a verified request lapses, or did, by its flow's `reverifyMonths`.
    pub reverify_at: Option<DateTime<Utc>>,
    /// Like the consent, they are shown only while the caller may see the report.
    pub answers: Vec<QuestionAnswer>,
    pub consent: Option<ConsentRecord>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ResultLink {
    pub url: String,
    pub text: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Initiated {
    pub success: bool,
    pub message: String,
    pub request_id: RequestId,
    pub result_id: ReportId,
    pub verification_url: String,
    /// What was accepted and not used, such as a field that is not known.
    #[serde(default)]
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Submitted {
    pub result_id: ReportId,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = ContactCorrected)]
pub struct Corrected {
    pub success: bool,
    pub request: RequestRow,
    /// The new link.
    pub verification_url: String,
}

impl RequestTerms {
    /// Without a flow, one that demands nothing.
    pub fn flow(&self) -> &FlowDefinition {
        FlowDefinition::of(self.flow.as_ref())
    }
}
