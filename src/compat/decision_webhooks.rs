//! Webhooks for a program that knows of decisions only, and so needs no topics.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use crate::kernel::ids::{DeliveryId, RequestId, TenantId, WebhookId};
use crate::platform::crypto::PersonKey;
use crate::platform::listing::{ListQuery, Paged};
use crate::platform::webhooks::{
    self, DeliveryAttempt, DeliveryStatus, LoggedDelivery, Subscription, WebhookEvent,
    WebhookSecret,
};
use crate::verification::notices::RequestContext;
use crate::verification::notices::{DecisionEvent, DecisionWebhook};
use crate::verification::records::{ReportStatus, RequestOutcome};
use crate::{Caller, Error, Platform, Result};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NewWebhook {
    pub url: String,
}

/// A [`LoggedDelivery`] of a decision, which always has a request.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Delivery {
    pub id: DeliveryId,
    pub webhook_id: WebhookId,
    pub url: String,
    pub event: ReportStatus,
    pub request_id: RequestId,
    pub status: DeliveryStatus,
    pub attempts: Vec<DeliveryAttempt>,
    pub next_attempt_at: Option<DateTime<Utc>>,
    pub created_at: DateTime<Utc>,
}

pub async fn create_webhook(
    platform: &Platform,
    caller: &Caller,
    new: NewWebhook,
) -> Result<WebhookSecret> {
    webhooks::subscribe(
        platform,
        caller,
        Subscription {
            url: new.url,
            topics: None,
        },
    )
    .await
}

pub async fn list_deliveries(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<Delivery>> {
    let Paged { records, paging } = webhooks::list_of(
        platform,
        caller,
        query,
        &[WebhookEvent::Cleared, WebhookEvent::Rejected],
    )
    .await?;
    let delivery = |logged: LoggedDelivery| {
        Ok(Delivery {
            id: logged.id,
            webhook_id: logged.webhook_id,
            url: logged.url,
            event: logged.event.as_str().parse()?,
            request_id: logged
                .request_id
                .ok_or_else(|| Error::internal("a decision's delivery has no request"))?,
            status: logged.status,
            attempts: logged.attempts,
            next_attempt_at: logged.next_attempt_at,
            created_at: logged.created_at,
        })
    };
    Ok(Paged {
        records: records.into_iter().map(delivery).collect::<Result<_>>()?,
        paging,
    })
}

/// Queues the calls in the caller's transaction.
pub async fn publish(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    key: &PersonKey,
    event: &DecisionEvent,
) -> Result<()> {
    let announcement = DecisionWebhook {
        outcome: event.clone(),
        is_final: false,
        request_outcome: match event.event {
            ReportStatus::Cleared => RequestOutcome::Verified,
            _ => RequestOutcome::Retry,
        },
        is_retracted: false,
        context: RequestContext::new(platform, Default::default()),
        retraction_cause: None,
    };
    announcement.publish(conn, platform, tenant, key).await
}
