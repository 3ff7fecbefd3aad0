//! Email through Resend's HTTP API.

use base64::{Engine, engine::general_purpose::STANDARD};
use serde::Serialize;

use super::outgoing::{CALENDAR_FILE, CALENDAR_TYPE, OutgoingMessage, Undelivered, client};
use crate::platform::providers::egress::Refusal;

pub(super) const DEFAULT_URL: &str = "https://api.resend.com";

pub(super) struct Resend<'a> {
    pub url: &'a str,
    pub key: &'a str,
    pub from: &'a str,
}

#[derive(Serialize)]
struct Email<'a> {
    from: &'a str,
    to: [&'a str; 1],
    subject: &'a str,
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    html: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    attachments: Option<[Attachment; 1]>,
}

#[derive(Serialize)]
struct Attachment {
    content: String,
    content_type: &'static str,
    filename: &'static str,
}

impl Resend<'_> {
    async fn post(&self, message: &OutgoingMessage) -> reqwest::Result<reqwest::Response> {
        let calendar = message.extras.calendar.as_ref().map(|file| Attachment {
            content: STANDARD.encode(file),
            content_type: CALENDAR_TYPE,
            filename: CALENDAR_FILE,
        });
        client()?
            .post(format!("{}/emails", self.url.trim_end_matches('/')))
            .bearer_auth(self.key)
            .header("Idempotency-Key", &message.id)
            .json(&Email {
                from: self.from,
                to: [&message.to],
                subject: &message.subject,
                text: &message.body,
                html: message.extras.html.as_deref(),
                attachments: calendar.map(|file| [file]),
            })
            .send()
            .await
    }

    pub async fn deliver(&self, message: &OutgoingMessage) -> Result<(), Undelivered> {
        match self.post(message).await {
            Ok(reply) if reply.status().is_success() => Ok(()),
            Ok(reply) => Err(undelivered(&Refusal::read(reply).await)),
            Err(error) => Err(Undelivered::unreachable("Resend", &error)),
        }
    }
}

fn undelivered(refusal: &Refusal) -> Undelivered {
    let name = refusal.body["name"].as_str().unwrap_or_default();
    match (refusal.status.as_u16(), name) {
        // A malformed key has the status and the name of a malformed message.
        (status, _) if refusal.body["message"] == "API key is invalid" => {
            Undelivered::temporary(format!("Resend refused the credentials (HTTP {status})"))
        }
        (403, "validation_error") => {
            Undelivered::temporary("Resend has not verified the domain of the from address")
        }
        (409, "invalid_idempotent_request") => {
            Undelivered::permanent("Resend already took another message under this id")
        }
        (409, _) => Undelivered::temporary("Resend is still handling an earlier attempt"),
        (429, "daily_quota_exceeded" | "monthly_quota_exceeded") => {
            Undelivered::throttled("The quota of the Resend account is used up", refusal)
        }
        _ => Undelivered::from_refusal("Resend", refusal),
    }
}
