//! Turns an event into a delivery for each of a tenant's endpoints that asked for it.

use serde::Serialize;
use sqlx::PgConnection;

use super::{BODY, DeliverWebhook, WebhookEvent, share::Share};
use crate::kernel::ids::{DeliveryId, IdentityId, RequestId, TenantId};
use crate::platform::crypto::PersonKey;
use crate::platform::jobs;
use crate::{Platform, Result};

/// What the delivery log shows of an event without opening its body.
pub(crate) struct Heading {
    pub event: WebhookEvent,
    pub request: Option<RequestId>,
    pub identity: Option<IdentityId>,
}

/// Queues the calls in the caller's transaction, so that an outage neither fails nor loses a
/// change. A disabled endpoint gets its delivery too, which fails and can be replayed.
pub(crate) async fn publish(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    key: &PersonKey,
    heading: Heading,
    body: &(impl Serialize + Sync),
) -> Result<()> {
    let now = platform.now();
    // The lock keeps an endpoint that is being deleted from failing the change.
    let endpoints = sqlx::query!(
        r#"select id, $2 = any(topics) as "is_subscribed!" from webhooks where tenant_id = $1 order by id for key share"#,
        tenant.uuid(),
        heading.event.topic().as_str()
    )
    .fetch_all(&mut *conn)
    .await?;
    let all = Vec::from_iter(endpoints.iter().map(|endpoint| endpoint.id));
    let subscribed = endpoints.iter().filter(|endpoint| endpoint.is_subscribed);
    for webhook in Vec::from_iter(subscribed.map(|endpoint| endpoint.id)) {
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
        let share = Some(Share::of(tenant, &all, webhook.into(), key.id));
        jobs::enqueue(
            conn,
            DeliverWebhook {
                id,
                attempts: 0,
                share,
            },
        )
        .await?;
    }
    Ok(())
}
