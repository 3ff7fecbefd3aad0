//! Writing an event, at a microsecond that no other event of its workspace has.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{
    Context, Event, EventType, FactorCategory, FactorType, IdentityEvent, RiskSignalName,
    ScopeDimension, event::Fields, principal::Filing,
};
use crate::kernel::ids::EventId;
use crate::{Platform, Result};

pub(crate) const DETAILS: &str = "identity_events.details";

/// The encrypted part of an event: all that could hold a phone number or a caller's own words.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct EventDetails {
    pub values: Option<Vec<String>>,
    pub evidence: Option<String>,
    pub prompt_version: Option<String>,
}

/// Writes the event in the transaction of the change that it describes.
pub async fn record(
    conn: &mut PgConnection,
    platform: &Platform,
    context: Context,
    event: Event,
) -> Result<()> {
    let (kind, fields) = (event.kind(), event.into_fields(context));
    let filing = Filing::of(conn, platform, context, fields.principal).await?;
    insert(
        conn,
        platform,
        &filing,
        context,
        kind,
        fields,
        platform.now(),
    )
    .await?;
    Ok(())
}

/// Takes the first free microsecond from `at` on.
///
/// The unique index alone would make a writer wait for any open transaction that chose the same
/// time, and two such waits can deadlock. So a writer first claims its microsecond with an advisory
/// lock that it only tries, and moves on when that is held.
pub(super) async fn insert(
    conn: &mut PgConnection,
    platform: &Platform,
    filing: &Filing,
    context: Context,
    kind: EventType,
    fields: Fields,
    at: DateTime<Utc>,
) -> Result<IdentityEvent> {
    let now = platform.now();
    let id = EventId::new(now);
    let details = EventDetails {
        values: fields.values,
        evidence: fields.evidence,
        prompt_version: fields.prompt_version,
    };
    let encrypted = filing.key.seal(DETAILS, id, &details)?;
    let occurred_at = loop {
        let taken = sqlx::query_scalar!(
            "with recursive tried (instant, is_ours) as (
                 select $13::timestamptz - interval '1 microsecond', false
               union all
                 select later.instant, case
                     when (select true from identity_events
                           where tenant_id = $2::uuid and occurred_at = later.instant) then false
                     else pg_try_advisory_xact_lock(
                         hashtextextended($2::uuid::text, (extract(epoch from later.instant) * 1000000)::bigint))
                     end
                 from tried, lateral (select tried.instant + interval '1 microsecond' as instant) later
                 where not tried.is_ours
             )
             insert into identity_events (id, tenant_id, conversation_id, contact_id, key_id, event_type,
                                          factor_category, factor_type, risk_signal_name, risk_signal_weight,
                                          scope_dimension, details, occurred_at, created_at, request_id)
             select $1, $2::uuid, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, instant, $14, $15 from tried where is_ours
             on conflict on constraint identity_events_time_unique do nothing
             returning occurred_at",
            id.uuid(),
            context.tenant.uuid(),
            context.conversation,
            filing.contact,
            filing.key.id.uuid(),
            kind.as_str(),
            fields.category.map(FactorCategory::as_str),
            fields.factor.map(FactorType::as_str),
            fields.signal.map(RiskSignalName::as_str),
            fields.weight,
            fields.dimension.map(ScopeDimension::as_str),
            encrypted,
            at,
            now,
            filing.request
        );
        // Nothing is written when the last holder committed between the look and the lock.
        if let Some(taken) = taken.fetch_optional(&mut *conn).await? {
            break taken;
        }
    };
    Ok(IdentityEvent {
        id,
        tenant_id: context.tenant,
        conversation_id: context.conversation.into(),
        occurred_at,
        event_type: kind,
        factor_category: fields.category,
        factor_type: fields.factor,
        factor_bound_to_principal: fields.principal,
        risk_signal_name: fields.signal,
        risk_signal_weight: fields.weight,
        scope_dimension: fields.dimension,
        scope_values: details.values,
        evidence_ref: details.evidence,
        prompt_version: details.prompt_version,
        created_at: now,
    })
}
