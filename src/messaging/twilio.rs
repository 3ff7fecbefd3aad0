//! SMS through Twilio's HTTP API.

use super::CODE_LIFETIME;
use super::courier::{Courier, Letter, TIMEOUT, Undelivered};
use crate::egress;

pub(super) const DEFAULT_URL: &str = "https://api.twilio.com";
const MAX_CHARACTERS: usize = 1600;

pub(super) struct Twilio<'a> {
    pub url: &'a str,
    pub sid: &'a str,
    pub token: &'a str,
    /// A phone number, a sender name, or the id of a messaging service.
    pub from: &'a str,
}

impl Twilio<'_> {
    async fn post(&self, letter: &Letter) -> reqwest::Result<reqwest::Response> {
        // A sender name has at most eleven characters, so it cannot be mistaken for an id.
        let is_service = self.from.starts_with("MG") && self.from.len() == 34;
        let sender = if is_service {
            "MessagingServiceSid"
        } else {
            "From"
        };
        let validity = CODE_LIFETIME.num_seconds().to_string();
        let mut form = vec![
            ("To", letter.to.as_str()),
            (sender, self.from),
            ("Body", &letter.body),
        ];
        if letter.is_code {
            form.push(("ValidityPeriod", &validity));
        }
        let base = self.url.trim_end_matches('/');
        egress::client(TIMEOUT)
            .build()?
            .post(format!(
                "{base}/2010-04-01/Accounts/{}/Messages.json",
                self.sid
            ))
            .basic_auth(self.sid, Some(self.token))
            .form(&form)
            .send()
            .await
    }
}

impl Courier for Twilio<'_> {
    async fn deliver(&self, letter: &Letter) -> Result<(), Undelivered> {
        if letter.body.chars().count() > MAX_CHARACTERS {
            return Err(Undelivered::for_good(
                "The text is longer than the 1,600 characters of an SMS",
            ));
        }
        match self.post(letter).await {
            Ok(reply) if reply.status().is_success() => Ok(()),
            Ok(reply) => Err(Undelivered::from_reply("Twilio", &reply)),
            Err(error) => Err(Undelivered::unreachable("Twilio", &error)),
        }
    }
}
