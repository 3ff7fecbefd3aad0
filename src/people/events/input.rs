//! What a caller sends: the feed's filters, and an event from an outside channel.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{EventType, FactorCategory, FactorType, RiskSignalName, ScopeDimension};
use crate::kernel::ids::{ConversationId, IdentityId};

/// The filters as they stand in a URL. A blank one filters nothing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct FeedQuery {
    pub from: Option<String>,
    pub to: Option<String>,
    /// Each may itself be a comma-separated list.
    #[serde(rename = "type")]
    pub types: Vec<String>,
    pub contact: Option<String>,
    pub conversation: Option<String>,
    pub before: Option<String>,
    pub limit: Option<String>,
}

impl FeedQuery {
    /// From the names and values of a query string. `type` may repeat.
    pub fn from_pairs<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let mut query = Self::default();
        for (name, value) in pairs {
            let value = value.to_owned();
            match name {
                "from" => query.from = Some(value),
                "to" => query.to = Some(value),
                "type" => query.types.push(value),
                "contact" => query.contact = Some(value),
                "conversation" => query.conversation = Some(value),
                "before" => query.before = Some(value),
                "limit" => query.limit = Some(value),
                _ => {}
            }
        }
        query
    }
}

/// The fields of the feed. `eventType` decides which are required and which are refused.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = NewIdentityEvent)]
pub struct NewEvent {
    pub event_type: EventType,
    /// A UUID of your choice, the same for all events of one call. A new one unless given.
    pub conversation_id: Option<ConversationId>,
    /// Now unless given. It moves on by microseconds while another event has that time.
    pub occurred_at: Option<String>,
    pub factor_category: Option<FactorCategory>,
    pub factor_type: Option<FactorType>,
    /// One of the workspace's identities or customers. Any type may name one.
    pub factor_bound_to_principal: Option<IdentityId>,
    pub risk_signal_name: Option<RiskSignalName>,
    /// Clamped to the range from 0 to 1.
    pub risk_signal_weight: Option<f64>,
    pub scope_dimension: Option<ScopeDimension>,
    /// At most 1,000.
    pub scope_values: Option<Vec<String>>,
    /// At most 500 characters. Any type may have one.
    pub evidence_ref: Option<String>,
    /// At most 100 characters.
    pub prompt_version: Option<String>,
}
