//! Takes a message from an operation.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{CONTENT, DeliverMessage, MessageStatus, RECIPIENT_SEARCH};
use crate::{Platform, Result, contact::Contact, crypto::PersonKey, ids::MessageId, jobs};

#[derive(Clone, Serialize, Deserialize)]
pub struct Message {
    pub to: Contact,
    /// An SMS goes without it.
    pub subject: String,
    /// Plain text.
    pub body: String,
    /// A one-time code, which is dropped rather than delivered late.
    pub is_code: bool,
}

/// Stores the message and queues it in the caller's transaction. No provider is called here,
/// so an outage cannot fail the operation.
pub async fn send(
    conn: &mut PgConnection,
    platform: &Platform,
    key: &PersonKey,
    message: Message,
) -> Result<()> {
    let now = platform.now();
    let id = MessageId::new(now);
    let has_provider = platform.settings.providers.reaches(&message.to);
    let status = if has_provider {
        MessageStatus::Queued
    } else {
        MessageStatus::Held
    };
    let search = platform
        .keyring
        .search_terms(RECIPIENT_SEARCH, [message.to.as_str()]);
    sqlx::query!(
        "insert into messages (id, key_id, content, search, status, created_at)
         values ($1, $2, $3, array_to_tsvector($4), $5, $6)",
        id.uuid(),
        key.id.uuid(),
        key.seal(CONTENT, id, &message)?,
        &search,
        status.as_str(),
        now
    )
    .execute(&mut *conn)
    .await?;
    if has_provider {
        jobs::enqueue(conn, DeliverMessage { id, attempts: 0 }).await?;
    }
    Ok(())
}
