//! What goes into an authentication, and what comes out.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::AuthenticationStatus;
use crate::kernel::ids::{AuthenticationId, IdentityId, RequestId};
use crate::platform::media::MediaLink;
use crate::tenancy::branding;
use crate::verification::analysis::{Analysis, Challenge, CheckStatus};
use crate::verification::records::{DocumentInfo, DocumentType, PersonalInfo};
use crate::verification::requests::Expiration;
use crate::verification::{notices::RequestContext, records::RequestOutcome};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewAuthentication {
    /// The verification request whose customer is meant.
    pub request_id: RequestId,
    /// True unless given. Without it the customer may upload a photo, which anyone who has one could do.
    pub require_liveness: Option<bool>,
    pub expiration: Option<Expiration>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Started {
    pub success: bool,
    pub request_id: RequestId,
    /// The id of the authentication.
    pub result_id: AuthenticationId,
    pub authentication_url: String,
}

/// An ID picture for an authentication, as uploaded.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct AuthenticationDocument {
    /// An authentication of the request. The request's own result id starts one.
    pub result_id: AuthenticationId,
    pub request_id: RequestId,
    pub file: Vec<u8>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct DocumentReceived {
    pub message: String,
    pub file_url: String,
    /// The id of the authentication.
    pub result_id: AuthenticationId,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AuthenticationRow {
    #[serde(rename = "_id")]
    pub id: AuthenticationId,
    pub name: String,
    pub status: AuthenticationStatus,
    pub document_number: Option<String>,
    pub document_type: Option<DocumentType>,
    pub organisation: String,
    pub created_at: DateTime<Utc>,
    pub meta: AuthenticationMeta,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AuthenticationMeta {
    /// The reference number of the request.
    pub account_number: Option<String>,
    pub phone_number: Option<String>,
    pub email_address: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AuthenticationView {
    #[serde(flatten)]
    pub summary: AuthenticationRow,
    pub request_id: RequestId,
    pub authentication_url: String,
    pub require_liveness: bool,
    /// There is nothing to compare a selfie with until an ID is sent.
    pub needs_document: bool,
    pub expires_at: DateTime<Utc>,
    pub decided_at: Option<DateTime<Utc>>,
    /// Why it was rejected or failed.
    pub reason: Option<String>,
    pub liveness: CheckStatus,
    /// As read from the ID, if one was sent.
    pub personal_info: PersonalInfo,
    pub document_info: DocumentInfo,
    pub media: Vec<MediaLink>,
    /// Staff only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub analysis: Option<Analysis>,
}

/// The body of a webhook.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AuthenticationOutcome {
    /// `authentication.cleared`, `authentication.rejected` or `authentication.failed`.
    pub event: String,
    pub occurred_at: DateTime<Utc>,
    pub request_id: RequestId,
    /// The id of the authentication.
    pub result_id: AuthenticationId,
    pub identity_id: Option<IdentityId>,
    pub reference_number: Option<String>,
    pub liveness: CheckStatus,
    pub reason: Option<String>,
    /// The request's, which an authentication does not change.
    pub outcome: Option<RequestOutcome>,
    #[serde(flatten)]
    pub context: RequestContext,
}

/// What the customer is shown.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct AuthenticationFlow {
    pub brand: branding::Brand,
    pub merchant: String,
    pub operator: String,
    pub status: AuthenticationStatus,
    pub needs_document: bool,
    pub require_liveness: bool,
    pub challenge: Option<Challenge>,
}
