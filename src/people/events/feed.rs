//! Reading events: a workspace's feed, the console's pages of it, and one person's timeline.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use chrono_tz::Tz;
use uuid::Uuid;

use super::{
    EventPage, EventRow, EventType, Feed, FeedQuery, IdentityEvent, LinkedRequest, member_of,
    store::{DETAILS, EventDetails},
    time,
};
use crate::kernel::ids::{ConversationId, IdentityId, TenantId};
use crate::kernel::validate::Faults;
use crate::people::identities::stored::Identity;
use crate::verification::records::request as stored;
use crate::{Caller, Error, Member, Platform, Privilege, Result};

const DEFAULT_LIMIT: u16 = 100;
const LARGEST_LIMIT: u16 = 500;
const CONSOLE_LIMIT: u16 = 50;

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

/// The newest 100 events about an identity, as its own tenant's workspace has them.
pub async fn list_identity_events(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
) -> Result<Vec<IdentityEvent>> {
    let member = caller.require(Privilege::ReadEvents)?;
    let identity = Identity::read_for(&platform.db, platform, member, id).await?;
    let filter = Filter {
        contact: Some(id.uuid()),
        limit: DEFAULT_LIMIT,
        ..Filter::default()
    };
    select(platform, identity.tenant, &filter).await
}

/// A page of the caller's own feed, with the names and requests that the caller may see.
pub async fn browse_events(
    platform: &Platform,
    caller: &Caller,
    query: FeedQuery,
) -> Result<EventPage> {
    let member = caller.require(Privilege::ReadEvents)?;
    let mut filter = Filter::read(&query, CONSOLE_LIMIT, platform.settings.time_zone)?;
    let shown = usize::from(filter.limit);
    // One more than is shown tells whether there is an older page.
    filter.limit += 1;
    let mut events = select(platform, member.tenant, &filter).await?;
    let has_older = events.len() > shown;
    events.truncate(shown);
    let older = events
        .last()
        .filter(|_| has_older)
        .map(IdentityEvent::cursor);

    let requests = visible_requests(platform, member, &events).await?;
    let names = visible_names(platform, member, &events).await?;
    let row = |event: IdentityEvent| EventRow {
        person: event
            .factor_bound_to_principal
            .and_then(|id| names.get(&id).cloned()),
        request: requests.get(&event.conversation_id.uuid()).cloned(),
        event,
    };
    let rows = events.into_iter().map(row).collect();
    Ok(EventPage { rows, older })
}

async fn visible_names(
    platform: &Platform,
    member: &Member,
    events: &[IdentityEvent],
) -> Result<HashMap<IdentityId, String>> {
    if !member.can(Privilege::ReadIdentities) {
        return Ok(HashMap::new());
    }
    let people = events
        .iter()
        .filter_map(|event| event.factor_bound_to_principal);
    let people: Vec<_> = people.map(IdentityId::uuid).collect();
    let people = Identity::read(&platform.db, platform, member.identities_of(), &people).await?;
    let named = people
        .into_iter()
        .map(|person| (person.id, person.details.display_name()));
    Ok(named.filter(|(_, name)| !name.is_empty()).collect())
}

async fn visible_requests(
    platform: &Platform,
    member: &Member,
    events: &[IdentityEvent],
) -> Result<HashMap<Uuid, LinkedRequest>> {
    if !member.can(Privilege::ViewRequest) {
        return Ok(HashMap::new());
    }
    let conversations: Vec<_> = events
        .iter()
        .map(|event| event.conversation_id.uuid())
        .collect();
    let rows = sqlx::query!(
        "select q.id, q.customer_id, q.details, i.key_id, k.wrapped
         from requests q join identities i on i.id = q.customer_id join person_keys k on k.id = i.key_id
         where q.id = any($1) and ($2::uuid is null or q.tenant_id = $2)",
        &conversations,
        member.confined_to()
    )
    .fetch_all(&platform.db)
    .await?;
    rows.into_iter()
        .map(|row| {
            let key = platform
                .keyring
                .unwrap_key(row.key_id.into(), &row.wrapped)?;
            let details: stored::RequestDetails =
                key.open(stored::DETAILS, row.id, &row.details)?;
            let request = LinkedRequest {
                id: row.id.into(),
                customer: row.customer_id.into(),
                name: details.name,
            };
            Ok((row.id, request))
        })
        .collect()
}

#[derive(Default)]
struct Filter {
    start: Option<DateTime<Utc>>,
    /// The first time that is left out.
    end: Option<DateTime<Utc>>,
    types: Vec<String>,
    contact: Option<Uuid>,
    conversation: Option<Uuid>,
    limit: u16,
}

impl Filter {
    fn read(query: &FeedQuery, default_limit: u16, zone: Tz) -> Result<Self> {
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
    let limit = text.parse().ok();
    limit
        .filter(|limit| (1..=LARGEST_LIMIT).contains(limit))
        .ok_or_else(|| {
            let message = format!("`limit` must be a whole number from 1 to {LARGEST_LIMIT}.");
            Error::invalid("limit", message)
        })
}

async fn select(
    platform: &Platform,
    workspace: TenantId,
    filter: &Filter,
) -> Result<Vec<IdentityEvent>> {
    let mut tx = platform.db.begin().await?;
    // The best index depends on which filters are given, which a cached plan cannot know.
    sqlx::query!("set local plan_cache_mode = force_custom_plan")
        .execute(&mut *tx)
        .await?;
    let rows = sqlx::query!(
        "select e.id, e.conversation_id, e.contact_id, e.key_id, k.wrapped, e.event_type, e.factor_category,
                e.factor_type, e.risk_signal_name, e.risk_signal_weight, e.scope_dimension, e.details,
                e.occurred_at, e.created_at
         from identity_events e join person_keys k on k.id = e.key_id
         where e.tenant_id = $1
           and ($2::timestamptz is null or e.occurred_at >= $2)
           and ($3::timestamptz is null or e.occurred_at < $3)
           and (cardinality($4::text[]) = 0 or e.event_type = any($4))
           and ($5::uuid is null or e.contact_id = $5)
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
    rows.into_iter()
        .map(|row| {
            let key = platform
                .keyring
                .unwrap_key(row.key_id.into(), &row.wrapped)?;
            let details: EventDetails = key.open(DETAILS, row.id, &row.details)?;
            Ok(IdentityEvent {
                id: row.id.into(),
                tenant_id: workspace,
                conversation_id: row.conversation_id.into(),
                occurred_at: row.occurred_at,
                event_type: row.event_type.parse()?,
                factor_category: row.factor_category.map(|word| word.parse()).transpose()?,
                factor_type: row.factor_type.map(|word| word.parse()).transpose()?,
                factor_bound_to_principal: row.contact_id.map(Into::into),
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
