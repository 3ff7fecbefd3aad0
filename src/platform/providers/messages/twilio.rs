//! SMS through Twilio's HTTP API.

use super::outgoing::{OutgoingMessage, Undelivered, client};
use crate::platform::providers::egress::Refusal;

pub(super) const DEFAULT_URL: &str = "https://api.twilio.com";
const MAX_CHARACTERS: usize = 1600;
/// In seconds. Twilio advises against less.
const SHORTEST_VALIDITY: i64 = 5;

pub(super) struct Twilio<'a> {
    pub url: &'a str,
    pub sid: &'a str,
    /// Of the API key whose secret `token` is. Without one, `token` is the account's.
    pub key_sid: Option<&'a str>,
    pub token: &'a str,
    /// A phone number, a sender name, or the id of a messaging service.
    pub from: &'a str,
}

impl Twilio<'_> {
    async fn post(&self, message: &OutgoingMessage) -> reqwest::Result<reqwest::Response> {
        // A sender name has at most eleven characters, so it cannot be mistaken for an id.
        let is_service = self.from.starts_with("MG") && self.from.len() == 34;
        let sender = if is_service {
            "MessagingServiceSid"
        } else {
            "From"
        };
        let validity = message
            .time_left
            .map(|left| left.num_seconds().max(SHORTEST_VALIDITY).to_string());
        let mut form = vec![
            ("To", message.to.as_str()),
            (sender, self.from),
            ("Body", &message.body),
        ];
        if let Some(seconds) = &validity {
            form.push(("ValidityPeriod", seconds.as_str()));
        }
        let (base, sid) = (self.url.trim_end_matches('/'), self.sid);
        client()?
            .post(format!("{base}/2010-04-01/Accounts/{sid}/Messages.json"))
            .basic_auth(self.key_sid.unwrap_or(sid), Some(self.token))
            .form(&form)
            .send()
            .await
    }

    pub async fn deliver(&self, message: &OutgoingMessage) -> Result<(), Undelivered> {
        if message.body.chars().count() > MAX_CHARACTERS {
            return Err(Undelivered::permanent(
                "The text is longer than the 1,600 characters of an SMS",
            ));
        }
        match self.post(message).await {
            Ok(reply) if reply.status().is_success() => Ok(()),
            Ok(reply) => Err(undelivered(&Refusal::read(reply).await)),
            Err(error) => Err(Undelivered::unreachable("Twilio", &error)),
        }
    }
}

/// Twilio answers 400 for a bad recipient and for faults of the account alike. Its own code tells them apart.
fn undelivered(refusal: &Refusal) -> Undelivered {
    match (refusal.status.as_u16(), refusal.body["code"].as_u64()) {
        (_, Some(21611)) => Undelivered::throttled(
            "Twilio's queue for the sender is full (error 21611)",
            refusal,
        ),
        (_, Some(code @ (21212 | 21601 | 21603 | 21606 | 21659..=21661 | 21701..=21704))) => {
            Undelivered::temporary(format!("Twilio refused the sender (error {code})"))
        }
        (_, Some(21408)) => {
            Undelivered::put_off("The Twilio account may not send to this country (error 21408)")
        }
        (_, Some(code @ (21608 | 21612))) => Undelivered::put_off(format!(
            "The Twilio account or its sender may not send to this number (error {code})"
        )),
        (400, Some(code)) => {
            Undelivered::permanent(format!("Twilio refused the message (error {code})"))
        }
        _ => Undelivered::from_refusal("Twilio", refusal),
    }
}
