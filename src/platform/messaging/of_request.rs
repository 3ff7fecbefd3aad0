//! The messages that were made for one request, and what became of each.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use super::{CONTENT, Channel, MessageStatus};
use crate::Result;
use crate::kernel::ids::RequestId;
use crate::platform::crypto::PersonKey;

words! {
    /// What a message of a request tells the customer.
    MessagePurpose {
        Link = "link", "Link";
        Code = "code", "One-time code";
        Reminder = "reminder", "Reminder";
        Decision = "decision", "Decision";
        Authentication = "authentication", "Authentication link";
    }
}

words! {
    /// What became of a message. `sent` means that the provider took it, and `refused` that we have given up.
    DeliveryState {
        Waiting = "waiting", "Waiting";
        Sent = "sent", "Sent";
        Refused = "refused", "Refused";
        Held = "held", "Held: no provider";
    }
}

impl From<MessageStatus> for DeliveryState {
    fn from(status: MessageStatus) -> Self {
        match status {
            MessageStatus::Queued => Self::Waiting,
            MessageStatus::Sent => Self::Sent,
            MessageStatus::Failed => Self::Refused,
            MessageStatus::Held => Self::Held,
        }
    }
}

/// It names no recipient and quotes nothing, since a code is for the customer alone.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RequestMessage {
    pub purpose: MessagePurpose,
    pub channel: Channel,
    pub state: DeliveryState,
    /// Why the latest attempt failed. A waiting message that has a cause will be tried again.
    pub cause: Option<String>,
    /// It was for a contact that has since been corrected, so its link or code no longer works.
    pub voided: bool,
    pub created_at: DateTime<Utc>,
}

/// Newest first.
pub(crate) async fn messages_of(
    conn: &mut PgConnection,
    request: RequestId,
) -> Result<Vec<RequestMessage>> {
    let rows = sqlx::query!(
        r#"select purpose as "purpose!", channel as "channel!", status, cause, is_void, created_at
           from messages where request_id = $1 order by created_at desc"#,
        request.uuid()
    );
    let mut messages = Vec::new();
    for row in rows.fetch_all(conn).await? {
        messages.push(RequestMessage {
            purpose: row.purpose.parse()?,
            channel: row.channel.parse()?,
            state: row.status.parse::<MessageStatus>()?.into(),
            cause: row.cause,
            voided: row.is_void,
            created_at: row.created_at,
        });
    }
    Ok(messages)
}

/// For a request whose contact is corrected. Its messages follow it from the key `from` to the key `to`, and those
/// that still wait are never sent: a job finds that their count of attempts has moved on.
pub(crate) async fn void_messages(
    conn: &mut PgConnection,
    request: RequestId,
    from: &PersonKey,
    to: &PersonKey,
) -> Result<()> {
    let rows = sqlx::query!(
        "select id, content from messages where request_id = $1",
        request.uuid()
    );
    for row in rows.fetch_all(&mut *conn).await? {
        let content = from.open_bytes(CONTENT, row.id, &row.content)?;
        sqlx::query!(
            "update messages
             set key_id = $2, content = $3, is_void = true,
                 attempts = attempts + (status = 'queued')::int,
                 cause = case when status = 'queued' then 'The contact was corrected before it could be sent' else cause end,
                 status = case when status = 'queued' then 'failed' else status end
             where id = $1",
            row.id,
            to.id.uuid(),
            to.seal_bytes(CONTENT, row.id, &content)?
        )
        .execute(&mut *conn)
        .await?;
    }
    Ok(())
}
