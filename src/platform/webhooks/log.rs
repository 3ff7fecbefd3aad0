//! The log of deliveries, and sending one again.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::share::{self, Share};
use super::{DeliverWebhook, DeliveryStatus, URL, WebhookEvent, endpoints::masked};
use crate::kernel::ids::{DeliveryId, IdentityId, RequestId, WebhookId};
use crate::platform::audit::{Action, Entry};
use crate::platform::backoff;
use crate::platform::jobs;
use crate::platform::listing::{CREATED, ListQuery, Paged, Selection, Source, to_strings};
use crate::{Caller, Error, Platform, Privilege, Result, TenantScope};

const DELIVERIES: Source = Source {
    tally: Some("webhook_deliveries"),
    rows: "select *, event as kind from webhook_deliveries",
};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Delivery)]
pub struct LoggedDelivery {
    /// Sent as `webhook-id`.
    pub id: DeliveryId,
    pub webhook_id: WebhookId,
    pub url: String,
    pub event: WebhookEvent,
    /// Null for a change of status.
    pub request_id: Option<RequestId>,
    pub identity_id: Option<IdentityId>,
    pub status: DeliveryStatus,
    /// Oldest first.
    pub attempts: Vec<DeliveryAttempt>,
    pub next_attempt_at: Option<DateTime<Utc>>,
    pub created_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct DeliveryAttempt {
    /// Absent when no reply came.
    pub http_status: Option<i32>,
    /// Why the attempt failed.
    pub cause: Option<String>,
    pub created_at: DateTime<Utc>,
}

/// The deliveries of the caller's tenant, newest first. The filters are `status` and the time of creation.
pub async fn list_log(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<LoggedDelivery>> {
    list_of(platform, caller, query, WebhookEvent::ALL).await
}

pub(crate) async fn list_of(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
    events: &[WebhookEvent],
) -> Result<Paged<LoggedDelivery>> {
    let member = caller.require(Privilege::ManageWebhooks)?;
    query.allow_filters(&["status", "createdAt_start", "createdAt_end"])?;
    let window = query.window()?;
    let selection = Selection {
        statuses: to_strings(&query.choices("status", DeliveryStatus::parse)?),
        kinds: to_strings(events),
        period: (CREATED, query.created(platform.settings.time_zone)?),
        ..Selection::of(&DELIVERIES, TenantScope::only(member.tenant))
    };
    let mut conn = platform.db.acquire().await?;
    let (ids, count) = selection.page(&mut conn, platform, window).await?;
    let rows = sqlx::query!(
        "select d.id, d.webhook_id, d.event, d.request_id, d.identity_id, d.status, d.next_attempt_at, d.created_at,
                w.url, wrapped_key(w.key_id) as key
         from unnest($1::uuid[]) with ordinality page (id, place)
         join webhook_deliveries d on d.id = page.id
         join webhooks w on w.id = d.webhook_id
         order by page.place",
        &ids
    )
    .fetch_all(&mut *conn)
    .await?;
    let attempts = sqlx::query!(
        "select delivery_id, http_status, cause, created_at from webhook_attempts
         where delivery_id = any($1) order by number",
        &ids
    )
    .fetch_all(&mut *conn)
    .await?;

    let mut deliveries = Vec::with_capacity(rows.len());
    for row in rows {
        let attempts = attempts
            .iter()
            .filter(|attempt| attempt.delivery_id == row.id)
            .map(|attempt| DeliveryAttempt {
                http_status: attempt.http_status,
                cause: attempt.cause.clone(),
                created_at: attempt.created_at,
            });
        deliveries.push(LoggedDelivery {
            id: row.id.into(),
            webhook_id: row.webhook_id.into(),
            url: masked(
                platform
                    .keyring
                    .open_row(&row.key, URL, row.webhook_id, &row.url)?,
            ),
            event: row.event.parse()?,
            request_id: row.request_id.map(Into::into),
            identity_id: row.identity_id.map(Into::into),
            status: row.status.parse()?,
            attempts: attempts.collect(),
            next_attempt_at: row.next_attempt_at,
            created_at: row.created_at,
        });
    }
    Ok(window.paged(deliveries, count))
}

/// Sends the same body under the same id now, even to an endpoint that is backed off, and starts its retries afresh.
pub async fn replay_delivery(platform: &Platform, caller: &Caller, id: DeliveryId) -> Result<()> {
    let member = caller.require(Privilege::ManageWebhooks)?;
    let mut tx = platform.db.begin().await?;
    let row = sqlx::query!(
        r#"update webhook_deliveries d
         set status = 'pending', attempts_before_replay = d.attempts, next_attempt_at = $3
         from webhooks w where w.id = d.webhook_id and d.tenant_id = $1 and d.id = $2
         returning d.attempts, d.key_id, d.webhook_id, w.disabled_at,
                   array(select id from webhooks where tenant_id = $1 order by id) as "endpoints!""#,
        member.tenant.uuid(),
        id.uuid(),
        platform.now()
    )
    .fetch_optional(&mut *tx)
    .await?
    .ok_or_else(|| Error::not_found("Delivery"))?;
    if row.disabled_at.is_some() {
        return Err(Error::conflict(
            "This endpoint is disabled. Enable it, then replay the delivery.",
        ));
    }
    // A retry that was waiting carries the same count, so whichever runs second stops.
    let (attempts, webhook) = (row.attempts, row.webhook_id.into());
    let share = Some(Share::of(
        member.tenant,
        &row.endpoints,
        webhook,
        row.key_id.into(),
    ));
    backoff::forgive(&mut *tx, &share::service(webhook)).await?;
    jobs::enqueue(
        &mut tx,
        DeliverWebhook {
            id,
            attempts,
            share,
        },
    )
    .await?;
    let entry = Entry::by(member, Action::DeliveryReplayed, id);
    entry.commit(tx, platform).await
}
