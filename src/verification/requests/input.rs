//! What a merchant sends.

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::RequestType;
use crate::kernel::ids::IdentityId;
use crate::verification::records::{DocumentType, LONGEST_LIFE, Mode};
use crate::{Error, Result};

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct NewRequest {
    pub name: String,
    /// Give this, `phoneNumber` or both. With both, the link and the code go by email.
    pub email_address: Option<String>,
    pub phone_number: Option<String>,
    pub verification_requests: Vec<RequestedType>,
    /// The merchant's own number for the customer; it comes back in the webhook.
    pub reference_number: Option<String>,
    /// One of the merchant's own identities.
    pub identity_id: Option<IdentityId>,
    pub trn: Option<TrnRequirement>,
    /// Who is asking, such as a branch or a department.
    pub originator: Option<String>,
    pub expiration: Option<Expiration>,
    /// `full` unless given. With `in-person` the merchant attests the customer's consent.
    pub mode: Option<Mode>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = Wanted)]
pub struct RequestedType {
    #[serde(rename = "type")]
    pub kind: RequestType,
    pub required: Option<bool>,
}

impl RequestedType {
    pub const IDENTITY: Self = Self {
        kind: RequestType::Identity,
        required: Some(true),
    };
}

/// `true` asks for the customer's TRN; a string also states what the merchant believes it to be.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(untagged, expecting = "expected true, false or a TRN")]
#[schema(as = TrnWish)]
pub enum TrnRequirement {
    Asked(bool),
    Stated(String),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Expiration {
    /// From 1 hour to 3 days ahead; 24 hours unless given.
    pub expires_at: Option<DateTime<Utc>>,
}

impl Expiration {
    pub(crate) fn resolve(&self, field: &str, now: DateTime<Utc>) -> Result<DateTime<Utc>> {
        // "One hour from now" by the caller's clock is a little less by the time that it arrives.
        let slack = TimeDelta::minutes(1);
        let at = self.expires_at.unwrap_or(now + TimeDelta::hours(24));
        if at < now + TimeDelta::hours(1) - slack || at > now + LONGEST_LIFE + slack {
            return Err(Error::invalid(
                field,
                "The link must expire between 1 hour and 3 days from now.",
            ));
        }
        Ok(at)
    }
}

/// Both replace what the request had, so give again the one that was right.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct ContactCorrection {
    /// Give this, `phoneNumber` or both. With both, the link and the code go by email.
    pub email_address: Option<String>,
    pub phone_number: Option<String>,
}

/// The pictures of an in-person request, as uploaded.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Documents {
    pub document_type: DocumentType,
    pub front: Vec<u8>,
    pub back: Option<Vec<u8>>,
    pub selfie: Option<Vec<u8>>,
}
