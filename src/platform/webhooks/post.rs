//! One signed HTTP call to an endpoint.

use std::time::Duration;

use reqwest::{StatusCode, header::CONTENT_TYPE};
use url::Url;

use super::{guard, signature::Secret};
use crate::kernel::ids::DeliveryId;
use crate::platform::providers::egress;
use crate::{Platform, Result};

const TIMEOUT: Duration = Duration::from_secs(15);

pub(super) struct Call {
    pub id: DeliveryId,
    pub url: Url,
    pub body: Vec<u8>,
    pub secret: Secret,
    pub previous_secret: Option<Secret>,
}

/// The reply's body is never read: it could be of any size and hold anything.
pub(super) enum Answer {
    Replied {
        status: StatusCode,
        retry_after: Option<Duration>,
    },
    Unanswered(&'static str),
}

impl Answer {
    pub fn status(&self) -> Option<StatusCode> {
        match self {
            Self::Replied { status, .. } => Some(*status),
            Self::Unanswered(_) => None,
        }
    }

    pub fn retry_after(&self) -> Option<Duration> {
        match self {
            Self::Replied { retry_after, .. } => *retry_after,
            Self::Unanswered(_) => None,
        }
    }

    /// Whether any other event would have fared the same.
    pub fn is_outage(&self) -> bool {
        self.status()
            .is_none_or(|status| matches!(status.as_u16(), 408 | 429 | 500..))
    }

    /// Why the call counts as failed, if it does.
    pub fn cause(&self) -> Option<&'static str> {
        match self {
            Self::Unanswered(cause) => Some(cause),
            Self::Replied { status, .. } => match status.as_u16() {
                200..300 => None,
                300..400 => Some("The endpoint redirected, and redirects are not followed"),
                410 => Some("The endpoint said that it is gone, so it was disabled"),
                _ => Some("The endpoint answered with an error"),
            },
        }
    }
}

impl Call {
    pub async fn post(self, platform: &Platform) -> Result<Answer> {
        let addresses =
            match guard::resolve(&self.url, &platform.settings.webhook_allowed_ranges).await {
                Ok(addresses) => addresses,
                Err(cause) => return Ok(Answer::Unanswered(cause)),
            };
        let (id, timestamp) = (self.id.to_string(), platform.now().timestamp());
        let signatures = std::iter::once(&self.secret)
            .chain(&self.previous_secret)
            .map(|secret| secret.sign(&id, timestamp, &self.body))
            .collect::<Result<Vec<_>>>()?;
        let body_signature = self.secret.sign_body(&self.body)?;

        let call = |client: reqwest::Client| {
            client
                .post(self.url.clone())
                .header(CONTENT_TYPE, "application/json")
                .header("webhook-id", id)
                .header("webhook-timestamp", timestamp)
                .header("webhook-signature", signatures.join(" "))
                .header("x-webhook-signature", body_signature)
                .body(self.body)
        };
        Ok(
            match egress::send_to(&self.url, &addresses, TIMEOUT, call).await {
                Ok(reply) => Answer::Replied {
                    status: reply.status(),
                    retry_after: egress::retry_after(&reply),
                },
                Err(cause) => Answer::Unanswered(cause),
            },
        )
    }
}
