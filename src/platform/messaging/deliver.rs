//! One attempt to hand a message to its provider.

use std::time::Duration;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{CODE_LIFETIME, CONTENT, Channel, MessageStatus, send::Content};
use crate::kernel::ids::{MessageId, TenantId};
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::platform::provider_health::{self, Outcome, Provider};
use crate::platform::providers::{OutgoingMessage, Retry, Undelivered};
use crate::{Platform, Result};

/// About a day in all, and quick at first because someone is often waiting.
const RETRIES: [Duration; 10] = [
    Duration::from_secs(5),
    Duration::from_secs(15),
    Duration::from_mins(1),
    Duration::from_mins(3),
    Duration::from_mins(8),
    Duration::from_mins(30),
    Duration::from_hours(1),
    Duration::from_hours(3),
    Duration::from_hours(6),
    Duration::from_hours(10),
];

#[derive(Serialize, Deserialize)]
pub(crate) struct DeliverMessage {
    pub id: MessageId,
    /// The number of earlier attempts. If the job runs twice, the second run finds a higher count and stops.
    pub attempts: i32,
    /// The rest only places the job in the queue. One that was queued before schema 23 lacks it.
    pub channel: Option<Channel>,
    #[serde(default)]
    pub is_code: bool,
    /// Whose request it belongs to.
    pub tenant: Option<TenantId>,
}

fn provider_of(channel: Channel) -> Provider {
    match channel {
        Channel::Email => Provider::Email,
        Channel::Sms => Provider::Sms,
    }
}

impl Job for DeliverMessage {
    const NAME: &'static str = "deliver_message";

    fn place(&self) -> Place {
        let channel = self.channel.unwrap_or(Channel::Email);
        let class = match (channel, self.is_code) {
            (Channel::Email, true) => JobClass::EmailCodes,
            (Channel::Email, false) => JobClass::Email,
            (Channel::Sms, true) => JobClass::SmsCodes,
            (Channel::Sms, false) => JobClass::Sms,
        };
        Place {
            service: Some(provider_of(channel).to_string()),
            ..Place::of(class).for_tenant(self.tenant)
        }
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let row = sqlx::query!(
            "select wrapped_key(m.key_id) as key, m.content, m.created_at
             from messages m
             where m.id = $1 and m.attempts = $2",
            self.id.uuid(),
            self.attempts
        )
        .fetch_optional(&platform.db)
        .await?;
        let Some(row) = row else { return Ok(()) };
        let keyring = &platform.keyring;
        let Content { message, extras } =
            keyring.open_row(&row.key, CONTENT, self.id, &row.content)?;
        let (to, age) = (message.to, platform.now() - row.created_at);

        let time_left = message.is_code.then(|| CODE_LIFETIME - age);
        let provider = provider_of(Channel::of(&to));
        // A customer waits for a code, so it is always tried, and so is the last attempt at anything.
        let may_wait = !message.is_code && (self.attempts as usize) < RETRIES.len();
        let result = if time_left.is_some_and(|left| left < TimeDelta::zero()) {
            Err(Undelivered::permanent(
                "The code expired before it could be sent",
            ))
        } else if may_wait && !provider_health::admits(platform, provider).await {
            Err(Undelivered::temporary(provider_health::BACKED_OFF))
        } else {
            let outgoing = OutgoingMessage {
                id: self.id.to_string(),
                to: to.for_delivery(),
                subject: message.subject,
                body: message.body,
                extras,
                time_left,
            };
            let result = platform.settings.providers.deliver(&to, &outgoing).await;
            let outcome = match &result {
                Ok(()) => Outcome::Success,
                Err(failure) if failure.is_outage() => Outcome::Outage(failure.cause.clone()),
                Err(failure) => Outcome::Refusal(failure.cause.clone()),
            };
            provider_health::note(platform, provider, outcome).await;
            result
        };
        self.record(platform, result).await
    }
}

impl DeliverMessage {
    async fn record(self, platform: &Platform, result: Result<(), Undelivered>) -> Result<()> {
        let pause = result.as_ref().err().and_then(|failure| {
            let pause = jobs::pause_after(&RETRIES, self.attempts, failure.retry_after)?;
            match failure.retry {
                Retry::Never => None,
                Retry::Later | Retry::OnceMended => Some(pause),
                // A batch that came back all at once would meet the same limit, and use up its tries.
                Retry::Staggered => Some(pause.mul_f64(rand::random_range(1.0..2.0))),
            }
        });
        let cause = result.err().map(|failure| failure.cause);
        let status = match (&cause, pause) {
            (None, _) => MessageStatus::Sent,
            (Some(_), Some(_)) => MessageStatus::Queued,
            (Some(_), None) => MessageStatus::Failed,
        };
        if let Some(cause) = &cause {
            tracing::warn!(id = %self.id, %status, %cause, "a message was not sent");
        }

        let mut tx = platform.db.begin().await?;
        let counted = sqlx::query!(
            "update messages set status = $3, cause = $4, attempts = $2 + 1 where id = $1 and attempts = $2",
            self.id.uuid(),
            self.attempts,
            status.as_str(),
            cause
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
