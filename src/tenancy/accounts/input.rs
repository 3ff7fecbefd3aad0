//! What callers send.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::TenantId;
use crate::{Privilege, Role};

/// A password on its way in. It is a plain string on the wire, and `Debug` hides it.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(transparent)]
pub struct Secret(pub(super) String);

impl<T: Into<String>> From<T> for Secret {
    fn from(text: T) -> Self {
        Self(text.into())
    }
}

impl std::fmt::Debug for Secret {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Secret(…)")
    }
}

/// The first administrator.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Setup {
    pub name: String,
    pub email: String,
    pub password: Secret,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SignIn {
    pub email: String,
    pub password: Secret,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PasswordChange {
    pub current_password: Secret,
    pub new_password: Secret,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewTenant {
    pub name: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewInvitation {
    pub name: String,
    pub email: String,
    pub roles: Vec<Role>,
    /// The caller's own tenant unless given. Another takes `manage_tenants`.
    pub tenant_id: Option<TenantId>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewApiKey {
    pub name: String,
    /// Some or all of the creator's own.
    pub privileges: Vec<Privilege>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = KeyOrder)]
pub struct ApiKeyRequest {
    pub name: String,
    /// Some or all of the creator's own.
    pub privileges: Vec<Privilege>,
    /// Without one, the key works until it is revoked.
    pub expires_at: Option<chrono::DateTime<chrono::Utc>>,
}
