//! Turns an outcome into a delivery for each of a tenant's endpoints.

use sqlx::PgConnection;

use super::{BODY, DeliverWebhook};
use crate::{
    Platform, Result,
    crypto::PersonKey,
    ids::{DeliveryId, TenantId},
    jobs,
    reports::Outcome,
};

/// Queues the calls in the caller's transaction, so that an outage neither fails nor loses a
/// decision. A disabled endpoint gets its delivery too, which fails and can be replayed.
pub async fn publish(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    key: &PersonKey,
    event: &Outcome,
) -> Result<()> {
    let now = platform.now();
    // The lock keeps an endpoint that is being deleted from failing the decision.
    let webhooks = sqlx::query_scalar!(
        "select id from webhooks where tenant_id = $1 for key share",
        tenant.uuid()
    )
    .fetch_all(&mut *conn)
    .await?;
    for webhook in webhooks {
        let id = DeliveryId::new(now);
        sqlx::query!(
            "insert into webhook_deliveries
                 (id, tenant_id, webhook_id, key_id, event, request_id, body, status, next_attempt_at, created_at)
             values ($1, $2, $3, $4, $5, $6, $7, 'pending', $8, $8)",
            id.uuid(),
            tenant.uuid(),
            webhook,
            key.id.uuid(),
            event.event.as_str(),
            event.request_id.uuid(),
            key.seal(BODY, id, event)?,
            now
        )
        .execute(&mut *conn)
        .await?;
        jobs::enqueue(conn, DeliverWebhook { id, attempts: 0 }).await?;
    }
    Ok(())
}
