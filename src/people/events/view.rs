//! Events as they leave the library.

use chrono::{DateTime, SecondsFormat, Utc};
use serde::{Deserialize, Serialize, Serializer};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{EventType, FactorCategory, FactorType, RiskSignalName, ScopeDimension};
use crate::kernel::ids::{ConversationId, EventId, IdentityId, TenantId};

/// Every field is always present, and null where the event's type has no use for it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct IdentityEvent {
    #[serde(serialize_with = "as_uuid")]
    #[schema(value_type = String, format = "uuid")]
    pub id: EventId,
    #[serde(serialize_with = "as_uuid")]
    #[schema(value_type = String, format = "uuid")]
    pub tenant_id: TenantId,
    /// The attempt that the event belongs to. For a verification, it is the request.
    #[serde(serialize_with = "as_uuid")]
    #[schema(value_type = String, format = "uuid")]
    pub conversation_id: ConversationId,
    /// To the microsecond, and unique in the workspace.
    #[serde(serialize_with = "with_microseconds")]
    pub occurred_at: DateTime<Utc>,
    pub event_type: EventType,
    pub factor_category: Option<FactorCategory>,
    pub factor_type: Option<FactorType>,
    /// Whom the event is about, whatever its type.
    #[serde(serialize_with = "as_uuid_or_null")]
    #[schema(value_type = Option<String>, format = "uuid")]
    pub factor_bound_to_principal: Option<IdentityId>,
    pub risk_signal_name: Option<RiskSignalName>,
    /// From 0 to 1.
    pub risk_signal_weight: Option<f64>,
    pub scope_dimension: Option<ScopeDimension>,
    pub scope_values: Option<Vec<String>>,
    pub evidence_ref: Option<String>,
    pub prompt_version: Option<String>,
    #[serde(serialize_with = "with_microseconds")]
    pub created_at: DateTime<Utc>,
}

impl IdentityEvent {
    /// The `before` that continues the feed after this event.
    pub fn cursor(&self) -> String {
        format_time(self.occurred_at)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = IdentityEventFeed)]
pub struct Feed {
    /// Newest first.
    #[schema(inline)]
    pub events: Vec<IdentityEvent>,
}

fn format_time(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Micros, true)
}

fn with_microseconds<S: Serializer>(time: &DateTime<Utc>, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(&format_time(*time))
}

fn as_uuid<S: Serializer>(id: &(impl Into<Uuid> + Copy), out: S) -> Result<S::Ok, S::Error> {
    out.collect_str(&(*id).into())
}

fn as_uuid_or_null<S: Serializer>(id: &Option<IdentityId>, out: S) -> Result<S::Ok, S::Error> {
    id.map(|id| id.uuid().to_string()).serialize(out)
}
