//! One attempt at a delivery, and what follows from it.

use std::time::Duration;

use reqwest::StatusCode;
use serde::{Deserialize, Serialize};

use super::{
    BODY, DeliveryStatus, SECRET, URL,
    post::{Answer, Call},
    share::{self, Share},
    signature::Secret,
};
use crate::kernel::ids::{DeliveryId, WebhookId};
use crate::platform::audit::{Action, Entry};
use crate::platform::backoff;
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::{Actor, Error, Platform, Result};

/// Just under three days in all.
const RETRIES: [Duration; 10] = [
    Duration::from_secs(5),
    Duration::from_secs(30),
    Duration::from_mins(5),
    Duration::from_mins(30),
    Duration::from_hours(2),
    Duration::from_hours(5),
    Duration::from_hours(9),
    Duration::from_hours(12),
    Duration::from_hours(18),
    Duration::from_hours(24),
];

#[derive(Serialize, Deserialize)]
pub(crate) struct DeliverWebhook {
    pub id: DeliveryId,
    /// The number of earlier attempts. If the job runs twice, the second run finds a higher count and stops.
    pub attempts: i32,
    /// A job that was queued before schema 23 has none.
    pub share: Option<Share>,
}

impl Job for DeliverWebhook {
    const NAME: &'static str = "deliver_webhook";

    fn place(&self) -> Place {
        self.share
            .map_or(Place::of(JobClass::Webhooks), Share::place)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let row = sqlx::query!(
            "select d.webhook_id, d.key_id, d.body, d.attempts_before_replay, w.key_id as webhook_key_id,
                    w.url, w.secret, w.previous_secret, w.previous_secret_expires_at, w.disabled_at
             from webhook_deliveries d join webhooks w on w.id = d.webhook_id
             where d.id = $1 and d.attempts = $2",
            self.id.uuid(),
            self.attempts
        )
        .fetch_optional(&platform.db)
        .await?;
        let Some(row) = row else { return Ok(()) };
        let webhook = WebhookId::from(row.webhook_id);
        if row.disabled_at.is_some() {
            let answer = Answer::Unanswered("Not sent, because the endpoint is disabled");
            return self.record(platform, webhook, answer, None).await;
        }

        let (failures, service) = (
            self.attempts - row.attempts_before_replay,
            share::service(webhook),
        );
        // The last attempt is always made.
        if let Some(pause) = jobs::pause_after(&RETRIES, failures, None)
            && !backoff::admits(platform, &service).await?
        {
            let answer =
                Answer::Unanswered("Not sent this time, because the endpoint keeps failing");
            return self.record(platform, webhook, answer, Some(pause)).await;
        }

        let (keyring, db) = (&platform.keyring, &platform.db);
        let person_key = keyring.load_key(db, row.key_id.into()).await?;
        let key = keyring.load_key(db, row.webhook_key_id.into()).await?;
        let open_secret =
            |encrypted: Vec<u8>| key.open_bytes(SECRET, webhook, &encrypted).map(Secret);
        let is_rotating = row
            .previous_secret_expires_at
            .is_some_and(|end| end > platform.now());
        let previous_secret = row.previous_secret.filter(|_| is_rotating);
        let url: String = key.open(URL, webhook, &row.url)?;
        let call = Call {
            id: self.id,
            url: url.parse().map_err(Error::internal)?,
            body: person_key.open_bytes(BODY, self.id, &row.body)?,
            secret: open_secret(row.secret)?,
            previous_secret: previous_secret.map(open_secret).transpose()?,
        };
        let answer = call.post(platform).await?;
        match answer.is_outage() {
            true => backoff::note_failure(platform, &service).await?,
            false => backoff::note_success(platform, &service).await?,
        }
        let may_retry = answer.cause().is_some() && answer.status() != Some(StatusCode::GONE);
        let pause = jobs::pause_after(&RETRIES, failures, answer.retry_after());
        let pause = pause.filter(|_| may_retry);
        self.record(platform, webhook, answer, pause).await
    }
}

impl DeliverWebhook {
    async fn record(
        self,
        platform: &Platform,
        webhook: WebhookId,
        answer: Answer,
        pause: Option<Duration>,
    ) -> Result<()> {
        let now = platform.now();
        let status = match (answer.cause(), pause) {
            (None, _) => DeliveryStatus::Delivered,
            (Some(_), Some(_)) => DeliveryStatus::Pending,
            (Some(_), None) => DeliveryStatus::Failed,
        };
        let mut tx = platform.db.begin().await?;
        // The endpoint is locked before the delivery, as when it is deleted.
        if answer.status() == Some(StatusCode::GONE) {
            let tenant = sqlx::query_scalar!(
                "update webhooks set disabled_at = $2 where id = $1 and disabled_at is null returning tenant_id",
                webhook.uuid(),
                now
            )
            .fetch_optional(&mut *tx)
            .await?;
            if let Some(tenant) = tenant.map(Into::into) {
                let entry = Entry::new(tenant, Actor::System, Action::WebhookDisabled, webhook);
                entry.record(&mut tx, platform).await?;
            }
        }
        let counted = sqlx::query!(
            "with counted as (
                 update webhook_deliveries set status = $3, next_attempt_at = $4, attempts = $2 + 1
                 where id = $1 and attempts = $2 returning id, attempts
             )
             insert into webhook_attempts (delivery_id, number, http_status, cause, created_at)
             select id, attempts, $5, $6, $7 from counted",
            self.id.uuid(),
            self.attempts,
            status.as_str(),
            pause.map(|pause| now + pause),
            answer.status().map(|status| i32::from(status.as_u16())),
            answer.cause(),
            now
        )
        .execute(&mut *tx)
        .await?;
        // If another run recorded this attempt first, that run also queues the retry.
        if let Some(pause) = pause.filter(|_| counted.rows_affected() > 0) {
            let attempts = self.attempts + 1;
            jobs::enqueue_after(&mut tx, Self { attempts, ..self }, pause).await?;
        }
        Ok(tx.commit().await?)
    }
}
