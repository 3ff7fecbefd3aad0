//! Reading a workspace's feed of events.

use chrono::{DateTime, Utc};
use chrono_tz::Tz;
use uuid::Uuid;

use super::{
    EventType, Feed, FeedQuery, IdentityEvent, member_of,
    store::{DETAILS, EventDetails},
    time,
};
use crate::kernel::ids::{ConversationId, IdentityId, TenantId};
use crate::kernel::validate::Faults;
use crate::{Caller, Error, Platform, Privilege, Result};

pub(crate) const DEFAULT_LIMIT: u16 = 100;
const LARGEST_LIMIT: u16 = 500;

pub async fn list_events(
    platform: &Platform,
    caller: &Caller,
    workspace: TenantId,
    query: FeedQuery,
) -> Result<Feed> {
    member_of(caller, workspace, Privilege::ReadEvents)?;
    let filter = Filter::read(&query, DEFAULT_LIMIT, platform.settings.time_zone)?;
    let events = select(platform, workspace, &filter).await?;
    Ok(Feed { events })
}

#[derive(Default)]
pub(crate) struct Filter {
    pub start: Option<DateTime<Utc>>,
    /// The first time that is left out.
    pub end: Option<DateTime<Utc>>,
    pub types: Vec<String>,
    pub contact: Option<Uuid>,
    pub conversation: Option<Uuid>,
    pub limit: u16,
}

impl Filter {
    pub fn read(query: &FeedQuery, default_limit: u16, zone: Tz) -> Result<Self> {
        let mut faults = Faults::default();
        let [from, to, before] = [
            ("from", &query.from),
            ("to", &query.to),
            ("before", &query.before),
        ]
        .map(|(field, text)| faults.check(time::span(field, given(text)?, zone)));
        let (start, end) = (from.map(|span| span.start), to.map(|span| span.end));
        if start.zip(end).is_some_and(|(start, end)| start > end) {
            faults.add("to", "The end must not be before the start.");
        }
        let types = query.types.iter().flat_map(|list| list.split(','));
        let types = types.map(str::trim).filter(|name| !name.is_empty());
        let types = types.map(|name| Ok(EventType::parse("type", name)?.to_string()));
        let filter = Self {
            start,
            end: end.into_iter().chain(before.map(|span| span.start)).min(),
            types: faults.check(types.collect()).unwrap_or_default(),
            contact: given(&query.contact)
                .and_then(|text| faults.check(IdentityId::parse("contact", text)))
                .map(Into::into),
            conversation: given(&query.conversation)
                .and_then(|text| faults.check(ConversationId::parse("conversation", text)))
                .map(Into::into),
            limit: given(&query.limit)
                .and_then(|text| faults.check(limit(text)))
                .unwrap_or(default_limit),
        };
        faults.finish()?;
        Ok(filter)
    }
}

fn given(text: &Option<String>) -> Option<&str> {
    text.as_deref()
        .map(str::trim)
        .filter(|text| !text.is_empty())
}

fn limit(text: &str) -> Result<u16> {
    match text.parse() {
        Ok(limit @ 1..=LARGEST_LIMIT) => Ok(limit),
        _ => {
            let message = format!("`limit` must be a whole number from 1 to {LARGEST_LIMIT}.");
            Err(Error::invalid("limit", message))
        }
    }
}

pub(crate) async fn select(
    platform: &Platform,
    workspace: TenantId,
    filter: &Filter,
) -> Result<Vec<IdentityEvent>> {
    let mut tx = platform.db.begin().await?;
    // The best index depends on which filters are given, which a cached plan cannot know.
    sqlx::query!("set local plan_cache_mode = force_custom_plan")
        .execute(&mut *tx)
        .await?;
    // Without a grant, the request's id stands in for the customer's: see `principal.rs`.
    let rows = sqlx::query!(
        "select e.id, e.conversation_id, shown.principal, wrapped_key(e.key_id) as key, e.event_type, e.factor_category,
                e.factor_type, e.risk_signal_name, e.risk_signal_weight, e.scope_dimension, e.details,
                e.occurred_at, e.created_at
         from identity_events e, lateral (
             select case when e.request_id is null or (select true from access_grants where request_id = e.request_id)
                         then coalesce(e.contact_id, e.request_id) else e.request_id end as principal) shown
         where e.tenant_id = $1
           and ($2::timestamptz is null or e.occurred_at >= $2)
           and ($3::timestamptz is null or e.occurred_at < $3)
           and (cardinality($4::text[]) = 0 or e.event_type = any($4))
           and ($5::uuid is null or e.request_id = $5 or (e.contact_id = $5 and shown.principal = $5))
           and ($6::uuid is null or e.conversation_id = $6)
         order by e.occurred_at desc limit $7",
        workspace.uuid(),
        filter.start,
        filter.end,
        &filter.types,
        filter.contact,
        filter.conversation,
        i64::from(filter.limit)
    )
    .fetch_all(&mut *tx)
    .await?;
    tx.commit().await?;
    let keyring = &platform.keyring;
    rows.into_iter()
        .map(|row| {
            let details: EventDetails =
                keyring.open_row(&row.key, DETAILS, row.id, &row.details)?;
            Ok(IdentityEvent {
                id: row.id.into(),
                tenant_id: workspace,
                conversation_id: row.conversation_id.into(),
                occurred_at: row.occurred_at,
                event_type: row.event_type.parse()?,
                factor_category: row.factor_category.map(|word| word.parse()).transpose()?,
                factor_type: row.factor_type.map(|word| word.parse()).transpose()?,
                factor_bound_to_principal: row.principal.map(Into::into),
                risk_signal_name: row.risk_signal_name.map(|word| word.parse()).transpose()?,
                risk_signal_weight: row.risk_signal_weight,
                scope_dimension: row.scope_dimension.map(|word| word.parse()).transpose()?,
                scope_values: details.values,
                evidence_ref: details.evidence,
                prompt_version: details.prompt_version,
                created_at: row.created_at,
            })
        })
        .collect()
}
