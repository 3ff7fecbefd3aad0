//! Turns an event into a delivery for each of a tenant's endpoints that asked for it.

use serde::Serialize;
use sqlx::PgConnection;

use super::{BODY, DeliverWebhook, WebhookEvent};
use crate::console::privacy;
use crate::kernel::ids::{DeliveryId, IdentityId, RequestId, TenantId};
use crate::people::identities::StatusEvent;
use crate::platform::crypto::PersonKey;
use crate::platform::jobs;
use crate::verification::authentications::AuthenticationOutcome;
use crate::verification::notices::{Announcement, Outcome};
use crate::verification::records::{report::ReportStatus, request::outcome::RequestOutcome};
use crate::{Platform, Result};

/// What the delivery log shows of an event without opening its body.
struct Heading {
    event: WebhookEvent,
    request: Option<RequestId>,
    identity: Option<IdentityId>,
}

/// Queues the calls in the caller's transaction, so that an outage neither fails nor loses a
/// decision. A disabled endpoint gets its delivery too, which fails and can be replayed.
pub async fn publish(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    key: &PersonKey,
    event: &Outcome,
) -> Result<()> {
    let announcement = Announcement {
        outcome: event.clone(),
        is_final: false,
        request_outcome: match event.event {
            ReportStatus::Cleared => RequestOutcome::Verified,
            _ => RequestOutcome::Retry,
        },
        is_retracted: false,
        retraction_cause: None,
    };
    publish_decision(conn, platform, tenant, key, &announcement).await
}

/// Like [`publish`], and able to say that a rejection is final.
pub(crate) async fn publish_decision(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    key: &PersonKey,
    event: &Announcement,
) -> Result<()> {
    let heading = Heading {
        event: event.outcome.event.as_str().parse()?,
        request: Some(event.outcome.request_id),
        identity: event.outcome.identity_id,
    };
    queue(conn, platform, tenant, key, heading, event).await
}

/// Like [`publish`], for a change of an identity's status.
pub(crate) async fn publish_status(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    key: &PersonKey,
    event: &StatusEvent,
) -> Result<()> {
    let heading = Heading {
        event: WebhookEvent::StatusChanged,
        request: None,
        identity: Some(event.identity_id),
    };
    queue(conn, platform, tenant, key, heading, event).await
}

/// Like [`publish`], for the outcome of a face authentication.
pub(crate) async fn publish_authentication(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    key: &PersonKey,
    event: &AuthenticationOutcome,
) -> Result<()> {
    let heading = Heading {
        event: event.event.parse()?,
        request: Some(event.request_id),
        identity: event.identity_id,
    };
    queue(conn, platform, tenant, key, heading, event).await
}

/// Like [`publish`], under the tenant's own key.
pub(crate) async fn publish_erasure(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    event: &privacy::Erased,
) -> Result<()> {
    let heading = Heading {
        event: WebhookEvent::Erased,
        request: Some(event.request_id),
        identity: event.identity_id,
    };
    let key = platform
        .keyring
        .tenant_key(conn, tenant, platform.now())
        .await?;
    queue(conn, platform, tenant, &key, heading, event).await
}

async fn queue(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    key: &PersonKey,
    heading: Heading,
    body: &(impl Serialize + Sync),
) -> Result<()> {
    let now = platform.now();
    // The lock keeps an endpoint that is being deleted from failing the change.
    let webhooks = sqlx::query_scalar!(
        "select id from webhooks where tenant_id = $1 and $2 = any(topics) for key share",
        tenant.uuid(),
        heading.event.topic().as_str()
    )
    .fetch_all(&mut *conn)
    .await?;
    for webhook in webhooks {
        let id = DeliveryId::new(now);
        sqlx::query!(
            "insert into webhook_deliveries
                 (id, tenant_id, webhook_id, key_id, event, request_id, identity_id, body, status, next_attempt_at, created_at)
             values ($1, $2, $3, $4, $5, $6, $7, $8, 'pending', $9, $9)",
            id.uuid(),
            tenant.uuid(),
            webhook,
            key.id.uuid(),
            heading.event.as_str(),
            heading.request.map(RequestId::uuid),
            heading.identity.map(IdentityId::uuid),
            key.seal(BODY, id, body)?,
            now
        )
        .execute(&mut *conn)
        .await?;
        jobs::enqueue(conn, DeliverWebhook { id, attempts: 0 }).await?;
    }
    Ok(())
}
