//! What callers get back.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::{ApiKeyId, AuditId, SubjectId, TenantId, UserId};
use crate::{Privilege, Role};

words! {
    /// Only an active user can sign in.
    UserStatus {
        Invited = "invited", "Invited";
        Active = "active", "Active";
        Disabled = "disabled", "Disabled";
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Tenant {
    pub id: TenantId,
    pub name: String,
    pub is_operator: bool,
    /// Active and invited users.
    pub user_count: i64,
    pub created_at: DateTime<Utc>,
    /// Absent while it is open.
    #[serde(default)]
    pub closed_at: Option<DateTime<Utc>>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct User {
    pub id: UserId,
    pub tenant_id: TenantId,
    pub name: String,
    pub email: String,
    pub roles: Vec<Role>,
    pub status: UserStatus,
    /// They have set up an authenticator app.
    pub has_second_step: bool,
    pub created_at: DateTime<Utc>,
    pub last_sign_in_at: Option<DateTime<Utc>>,
}

/// A new session. The token is the value of its cookie.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Session {
    pub token: String,
    pub expires_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Invitation {
    pub user_id: UserId,
    pub email: String,
    /// Also sent by email. It cannot be shown again.
    pub link: String,
    pub expires_at: DateTime<Utc>,
}

/// What the holder of an invitation sees before accepting.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct InvitationPreview {
    pub name: String,
    pub email: String,
    pub tenant_name: String,
    pub roles: Vec<Role>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ApiKey {
    pub id: ApiKeyId,
    pub name: String,
    /// The key's last characters, to tell it from others.
    pub hint: String,
    pub privileges: Vec<Privilege>,
    pub created_at: DateTime<Utc>,
    /// To the minute.
    pub last_used_at: Option<DateTime<Utc>>,
    pub revoked_at: Option<DateTime<Utc>>,
    pub expires_at: Option<DateTime<Utc>>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CreatedApiKey {
    pub key: ApiKey,
    /// The bearer token. It cannot be shown again.
    pub secret: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AuditRecord {
    pub id: AuditId,
    pub tenant_id: TenantId,
    pub tenant_name: String,
    pub actor_name: String,
    /// Of a user or an API key.
    pub actor_id: Option<SubjectId>,
    /// The subject's kind and what happened to it, such as `report.cleared`.
    pub action: String,
    pub subject_id: SubjectId,
    pub detail: Option<String>,
    pub created_at: DateTime<Utc>,
}
