//! What a caller sends about an identity.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{IdentityStatus, IdentityType, ImportedFilter, Metadata, Profile};
use crate::kernel::ids::TenantId;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewIdentity {
    #[serde(rename = "type")]
    pub kind: IdentityType,
    pub email: String,
    /// Give this, `lastName` or both: one name is a whole name.
    pub first_name: Option<String>,
    pub middle_name: Option<String>,
    pub last_name: Option<String>,
    /// YYYY-MM-DD.
    pub date_of_birth: Option<String>,
    pub metadata: Option<Metadata>,
    pub profile: Option<Profile>,
}

/// An absent field stays as it is; a blank one is emptied.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default, deny_unknown_fields)]
#[schema(as = IdentityCorrection)]
pub struct Correction {
    pub email: Option<String>,
    pub first_name: Option<String>,
    pub middle_name: Option<String>,
    pub last_name: Option<String>,
    /// YYYY-MM-DD.
    pub date_of_birth: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct NewMetadata {
    /// At most 100 keys of up to 64 characters, each with a string of up to 1,000.
    pub metadata: Metadata,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct StatusChange {
    pub next_status: IdentityStatus,
    pub comment: Option<String>,
    /// Who decided, in the caller's own terms. It is kept beside the authenticated caller.
    pub actor_id: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct IdentitySearch {
    /// Each word must start a word of the name, a contact or the reference.
    pub query: Option<String>,
    pub status: Vec<IdentityStatus>,
    #[serde(rename = "type")]
    pub kind: Vec<IdentityType>,
    /// Narrows a search across tenants to one.
    pub tenant_id: Option<TenantId>,
    /// Only those that another vendor verified.
    pub imported: Option<ImportedFilter>,
    /// 10 unless given; more than 100 counts as 100.
    pub limit: Option<u32>,
    pub offset: Option<u32>,
}
