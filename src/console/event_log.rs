//! Identity events as the console shows them. [`browse_events`] gives a page of the feed with
//! names and requests, and [`list_identity_events`] gives one person's timeline.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::kernel::ids::{IdentityId, RequestId};
use crate::people::events::{DEFAULT_LIMIT, FeedQuery, Filter, IdentityEvent, select, stand_in};
use crate::people::identities::stored::Identity;
use crate::verification::records::{Record, request::Request};
use crate::{Caller, Member, Platform, Privilege, Result};

const CONSOLE_LIMIT: u16 = 50;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct EventPage {
    pub rows: Vec<EventRow>,
    /// The `before` of the next page, if there is one.
    pub older: Option<String>,
}

/// An event with what the console links it to.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct EventRow {
    pub event: IdentityEvent,
    /// The principal's name, if the caller may open that identity.
    pub person: Option<String>,
    /// The conversation, if it is a request that the caller may open.
    pub request: Option<LinkedRequest>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LinkedRequest {
    pub id: RequestId,
    /// For a merchant without access, the request's own id.
    pub customer: IdentityId,
    /// The customer's name, as the merchant gave it.
    pub name: String,
}

/// The newest 100 events about an identity, as its own tenant's workspace has them.
pub async fn list_identity_events(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
) -> Result<Vec<IdentityEvent>> {
    let member = caller.require(Privilege::ReadEvents)?;
    let identity = Identity::read_in(&platform.db, platform, member.identity_scope(), id).await?;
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
    let last = events.last().filter(|_| has_older);
    let older = last.map(IdentityEvent::cursor);

    let requests = visible_requests(platform, member, &events).await?;
    let names = visible_names(platform, member, &events).await?;
    let name_of = |id| names.get(&id).cloned();
    let row = |event: IdentityEvent| EventRow {
        person: event.factor_bound_to_principal.and_then(name_of),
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
    let people = Identity::read(&platform.db, platform, member.identity_scope(), &people).await?;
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
    let conversations = events.iter().map(|event| event.conversation_id.uuid());
    let conversations: Vec<_> = conversations.collect();
    let conn = &mut *platform.db.acquire().await?;
    let requests = Request::peek_all(conn, platform, &conversations).await?;
    let granted = sqlx::query_scalar!(
        "select request_id from access_grants where request_id = any($1)",
        &conversations
    );
    let granted = granted.fetch_all(conn).await?;
    let visible = requests
        .into_iter()
        .filter(|request| member.verification_scope().includes(request.tenant));
    let link = |request: Request| LinkedRequest {
        id: request.id,
        customer: match member.is_operator || granted.contains(&request.id.uuid()) {
            true => request.customer.id,
            false => stand_in(request.id),
        },
        name: request.details.name,
    };
    let links = visible.map(|request| (request.id.uuid(), link(request)));
    Ok(links.collect())
}
