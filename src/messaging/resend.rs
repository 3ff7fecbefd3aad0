//! Email through Resend's HTTP API.

use base64::{Engine, engine::general_purpose::STANDARD};
use reqwest::StatusCode;
use serde::{Deserialize, Serialize};

use super::courier::{CALENDAR_FILE, CALENDAR_TYPE, Courier, Letter, TIMEOUT, Undelivered};
use crate::egress;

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
    attachments: Option<serde_json::Value>,
}

#[derive(Deserialize)]
struct Refusal {
    name: String,
}

impl Resend<'_> {
    async fn post(&self, letter: &Letter) -> reqwest::Result<reqwest::Response> {
        egress::client(TIMEOUT)
            .build()?
            .post(format!("{}/emails", self.url.trim_end_matches('/')))
            .bearer_auth(self.key)
            .header("Idempotency-Key", &letter.id)
            .json(&Email {
                from: self.from,
                to: [&letter.to],
                subject: &letter.subject,
                text: &letter.body,
                html: letter.extras.html.as_deref(),
attachments: letter.extras.calendar.as_ref().map(|file| serde_json::json!([{ "filename": CALENDAR_FILE, "content": STANDARD.encode(file), "content_type": CALENDAR_TYPE }])),
            })
            .send()
            .await
    }
}

impl Courier for Resend<'_> {
    async fn deliver(&self, letter: &Letter) -> Result<(), Undelivered> {
        let reply = self
            .post(letter)
            .await
            .map_err(|error| Undelivered::unreachable("Resend", &error))?;
        match reply.status() {
            status if status.is_success() => Ok(()),
            StatusCode::CONFLICT => Err(match reply.json::<Refusal>().await {
                Ok(refusal) if refusal.name == "concurrent_idempotent_requests" => {
                    Undelivered::for_now("Resend is still handling an earlier attempt")
                }
                _ => Undelivered::for_good("Resend already took another message under this id"),
            }),
            _ => Err(Undelivered::from_reply("Resend", &reply)),
        }
    }
}
