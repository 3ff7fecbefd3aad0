//! Identities as they leave the library.

use std::collections::BTreeMap;

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{IdentityStatus, IdentityType, ImportedVerification};
use crate::kernel::ids::{IdentityId, StatusChangeId, TenantId, prefixed};

pub type Metadata = BTreeMap<String, String>;

/// How a person likes to be shown and addressed. None of it is screened.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
#[schema(as = IdentityProfile)]
pub struct Profile {
    pub display_name: Option<String>,
    /// An `https` URL. Countersign never fetches it.
    #[serde(alias = "avatar")]
    pub avatar_url: Option<String>,
    /// A language tag such as `en` or `pt-BR`.
    pub preferred_language: Option<String>,
}

/// The reply to a write. It holds no personal data, since a key may write without being able to read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct IdentityReceipt {
    #[serde(serialize_with = "prefixed")]
    pub identity_id: IdentityId,
    pub status: IdentityStatus,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
    pub metadata: Metadata,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct IdentityRow {
    #[serde(serialize_with = "prefixed")]
    pub identity_id: IdentityId,
    #[serde(serialize_with = "prefixed")]
    pub tenant_id: TenantId,
    pub tenant_name: String,
    #[serde(rename = "type")]
    pub kind: IdentityType,
    pub status: IdentityStatus,
    /// The profile's display name, or else the legal name.
    pub display_name: String,
    /// Null for a customer who verified by phone or in person.
    pub email: Option<String>,
    /// Of an identity that has no email address: its first phone number.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub phone: Option<String>,
    /// What another vendor verified, if the identity was imported with that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub imported_verification: Option<ImportedVerification>,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct IdentityPage {
    pub items: Vec<IdentityRow>,
    /// Of all pages.
    pub total: i64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct StatusChanged {
    #[serde(serialize_with = "prefixed")]
    pub identity_id: IdentityId,
    pub previous_status: IdentityStatus,
    pub next_status: IdentityStatus,
    pub updated_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct StatusHistoryEntry {
    #[serde(serialize_with = "prefixed")]
    pub status_history_id: StatusChangeId,
    pub from_status: IdentityStatus,
    pub to_status: IdentityStatus,
    pub comment: Option<String>,
    /// As the caller gave it, or else the caller's own id; `system` for screening.
    pub actor_id: String,
    /// The name of the user or key that really made the call.
    pub authenticated_as: String,
    pub changed_at: DateTime<Utc>,
}

/// The body of the webhook for a change of status.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct StatusEvent {
    /// Always `identity.status_changed`.
    pub event: String,
    pub occurred_at: DateTime<Utc>,
    #[serde(serialize_with = "prefixed")]
    pub identity_id: IdentityId,
    #[serde(serialize_with = "prefixed")]
    pub status_history_id: StatusChangeId,
    pub previous_status: IdentityStatus,
    pub next_status: IdentityStatus,
    pub comment: Option<String>,
    pub actor_id: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Biography {
    pub first_name: Option<String>,
    pub middle_name: Option<String>,
    pub last_name: Option<String>,
    pub date_of_birth: Option<NaiveDate>,
}

impl Biography {
    /// `None` until a name has been entered. One name alone is a whole name.
    pub fn full_name(&self) -> Option<String> {
        let parts = [&self.first_name, &self.middle_name, &self.last_name];
        let parts: Vec<&str> = parts.into_iter().filter_map(Option::as_deref).collect();
        (!parts.is_empty()).then(|| parts.join(" "))
    }
}
