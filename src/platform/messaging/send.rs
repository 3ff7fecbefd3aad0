//! Stores a message that an operation wants sent, and queues its delivery.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{
    CONTENT, Channel, DeliverMessage, MessagePurpose, MessageStatus, RECIPIENT_SEARCH,
    replaced_contacts,
};
use crate::kernel::contact::Contact;
use crate::kernel::ids::{MessageId, RequestId};
use crate::platform::crypto::PersonKey;
use crate::platform::jobs;
use crate::platform::providers::Extras;
use crate::{Platform, Result};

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

impl Message {
    /// Any message but a one-time code.
    pub fn new(to: Contact, subject: impl Into<String>, body: String) -> Self {
        Self {
            to,
            subject: subject.into(),
            body,
            is_code: false,
        }
    }
}

/// A message as it is encrypted.
#[derive(Serialize, Deserialize)]
pub(super) struct Content {
    #[serde(flatten)]
    pub message: Message,
    #[serde(flatten)]
    pub extras: Extras,
}

/// Stores the message and queues it in the caller's transaction. No provider is called here,
/// so an outage cannot fail the operation.
pub async fn send(
    conn: &mut PgConnection,
    platform: &Platform,
    key: &PersonKey,
    message: Message,
) -> Result<()> {
    send_with(conn, platform, key, message, Extras::default(), None).await
}

/// A message to a contact that its customer has lost goes to the contact that they have now, or nowhere. One
/// that is `about` a request is listed on that request's page.
pub(crate) async fn send_with(
    conn: &mut PgConnection,
    platform: &Platform,
    key: &PersonKey,
    message: Message,
    extras: Extras,
    about: Option<(RequestId, MessagePurpose)>,
) -> Result<()> {
    // The channel as addressed: that of a new contact is not the merchant's to know.
    let channel = Channel::of(&message.to);
    let (request, purpose) = about.unzip();
    let Some(to) = replaced_contacts::in_place_of(conn, key, message.to).await? else {
        return Ok(());
    };
    let content = Content {
        message: Message { to, ..message },
        extras,
    };
    let message = &content.message;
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
    let tenant = sqlx::query_scalar!(
        "insert into messages (id, key_id, content, search, status, created_at, request_id, purpose, channel)
         values ($1, $2, $3, array_to_tsvector($4), $5, $6, $7, $8, $9)
         returning (select tenant_id from requests where id = request_id)",
        id.uuid(),
        key.id.uuid(),
        key.seal(CONTENT, id, &content)?,
        &search,
        status.as_str(),
        now,
        request.map(RequestId::uuid),
        purpose.map(MessagePurpose::as_str),
        channel.as_str()
    )
    .fetch_one(&mut *conn)
    .await?;
    if has_provider {
        let job = DeliverMessage {
            id,
            attempts: 0,
            channel: Some(Channel::of(&message.to)),
            is_code: message.is_code,
            tenant: Some(tenant.map_or(platform.operator, Into::into)),
        };
        jobs::enqueue(conn, job).await?;
    }
    Ok(())
}
