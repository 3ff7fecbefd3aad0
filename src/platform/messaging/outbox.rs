//! The administrators' list of messages.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{CONTENT, Channel, Message, MessageStatus, RECIPIENT_SEARCH};
use crate::kernel::ids::MessageId;
use crate::platform::audit::{Action, Entry};
use crate::platform::listing::{CREATED, ListQuery, Paged, Selection, Source, to_strings};
use crate::{Caller, Platform, Privilege, Result};

const MESSAGES: Source = Source {
    tally: Some("messages"),
    rows: "select *, text '' as kind from messages",
};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct OutboxMessage {
    pub id: MessageId,
    pub channel: Channel,
    pub to: String,
    /// Of held messages only, like the body: a subject may repeat the code.
    pub subject: Option<String>,
    /// Of held messages only. A code or link that a provider carries is for its recipient alone.
    pub body: Option<String>,
    pub status: MessageStatus,
    pub attempts: i32,
    /// Why the latest attempt failed.
    pub cause: Option<String>,
    pub created_at: DateTime<Utc>,
}

/// Newest first. Keywords search the recipient, and the filters are `status` and the time of creation. Reading held
/// messages is audited, since their codes and links let the reader act as the recipient.
pub async fn list_outbox(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<OutboxMessage>> {
    let member = caller.require(Privilege::ViewOutbox)?;
    query.allow_filters(&["status", "createdAt_start", "createdAt_end"])?;
    let window = query.window()?;
    let selection = Selection {
        statuses: to_strings(&query.choices("status", MessageStatus::parse)?),
        search: query.search(platform, RECIPIENT_SEARCH),
        period: (CREATED, query.created(platform.settings.time_zone)?),
        ..Selection::of(&MESSAGES, member.verification_scope())
    };
    let mut conn = platform.db.acquire().await?;
    let (ids, count) = selection.page(&mut conn, platform, window).await?;
    let rows = sqlx::query!(
        "select m.id, wrapped_key(m.key_id) as key, m.content, m.status, m.attempts, m.cause, m.created_at
         from unnest($1::uuid[]) with ordinality page (id, place)
         join messages m on m.id = page.id
         order by page.place",
        &ids
    )
    .fetch_all(&mut *conn)
    .await?;

    let keyring = &platform.keyring;
    let mut messages = Vec::with_capacity(rows.len());
    for row in rows {
        let message: Message = keyring.open_row(&row.key, CONTENT, row.id, &row.content)?;
        let status = row.status.parse()?;
        let is_held = status == MessageStatus::Held;
        messages.push(OutboxMessage {
            id: row.id.into(),
            channel: Channel::of(&message.to),
            to: message.to.as_str().into(),
            subject: is_held.then_some(message.subject),
            body: is_held.then_some(message.body),
            status,
            attempts: row.attempts,
            cause: row.cause,
            created_at: row.created_at,
        });
    }
    if messages.iter().any(|message| message.body.is_some()) {
        Entry::by(member, Action::OutboxViewed, member.tenant)
            .record(&mut conn, platform)
            .await?;
    }
    Ok(window.paged(messages, count))
}
