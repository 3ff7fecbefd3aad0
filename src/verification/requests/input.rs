//! What a merchant sends.

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use utoipa::ToSchema;

use super::RequestType;
use crate::kernel::ids::{FlowId, IdentityId};
use crate::verification::records::{Company, DocumentType, FlowDefinition, Mode};
use crate::{Error, Result};

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct NewRequest {
    pub name: String,
    /// Give this, `phoneNumber` or both. With both, the link and the code go by email.
    pub email_address: Option<String>,
    pub phone_number: Option<String>,
    /// What to ask for, beside what the flow does. May be left out with a flow. `company` includes `identity`.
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
    // What is absent below is left out of the digest of an idempotent call, so that it is the same in every release.
    /// One of your saved flows. With neither this nor `flow`, your default flow applies, if you have one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flow_id: Option<FlowId>,
    /// A flow for this request alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flow: Option<FlowDefinition>,
    /// Where every ending leads back to, with `requestId` and `outcome` added. They prove nothing: ask the API.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub return_url: Option<String>,
    /// The customer's language, such as `es`. Without it, pages follow their browser.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub locale: Option<String>,
    /// Any object of up to 8 kB. It comes back in every webhook.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Object>)]
    pub metadata: Option<Map<String, Value>>,
    /// `false` sends the customer no link and no reminder, for when you pass the link on yourself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub notify: Option<bool>,
    /// For the type `company`. The representative can correct its name, but cannot answer for another company.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub company: Option<Company>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = Wanted)]
pub struct RequestedType {
    #[serde(rename = "type")]
    pub kind: RequestType,
    /// True unless given. The customer may pass over a proof that is not required, and the request does not wait for it.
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
    /// From 1 hour to 3 days ahead, or as far as the flow's `linkHours`. Unless given, 24 hours or those.
    pub expires_at: Option<DateTime<Utc>>,
}

impl Expiration {
    pub(crate) fn resolve(
        &self,
        field: &str,
        now: DateTime<Utc>,
        flow: &FlowDefinition,
    ) -> Result<DateTime<Utc>> {
        // "One hour from now" by the caller's clock is a little less by the time that it arrives.
        let slack = TimeDelta::minutes(1);
        let (at, longest) = (
            self.expires_at.unwrap_or(now + flow.link_life()),
            flow.longest_link_life(),
        );
        if at < now + TimeDelta::hours(1) - slack || at > now + longest + slack {
            let longest = match longest.num_hours() {
                hours if hours % 24 == 0 => format!("{} days", hours / 24),
                hours => format!("{hours} hours"),
            };
            return Err(Error::invalid(
                field,
                format!("The link must expire between 1 hour and {longest} from now."),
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
