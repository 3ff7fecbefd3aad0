//! Signs in to SMTP with an OAuth token (XOAUTH2), as Microsoft 365 demands in place of a password.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use serde::Deserialize;
use tokio::sync::Mutex;
use url::Url;

use super::outgoing::{Undelivered, client};
use crate::kernel::validate::web_url;
use crate::platform::providers::egress::{self, Failure};
use crate::{Error, Result};

const LARGEST_REPLY: usize = 64 * 1024;
/// A token is replaced this long before it expires.
const MARGIN: Duration = Duration::from_secs(60);

/// A client of the client credentials grant. It holds a secret, so it has no `Debug`.
#[derive(Clone)]
pub struct SmtpOAuth {
    token_url: Url,
    client_id: String,
    client_secret: String,
    scope: String,
    /// With the time until which it is used.
    token: Arc<Mutex<Option<(String, Instant)>>>,
}

#[derive(Deserialize)]
struct Granted {
    access_token: String,
    #[serde(default)]
    expires_in: u32,
}

impl SmtpOAuth {
    pub const MICROSOFT_SCOPE: &str = "https://outlook.office365.com/.default";

    pub fn new(
        token_url: &str,
        client_id: String,
        client_secret: String,
        scope: String,
    ) -> Result<Self> {
        let advice = "The URL for SMTP's tokens must start with https:// or http://.";
        Ok(Self {
            token_url: web_url(token_url)
                .ok_or_else(|| Error::invalid("smtp_oauth_token_url", advice))?,
            client_id,
            client_secret,
            scope,
            token: Arc::default(),
        })
    }

    pub(super) async fn token(&self) -> Result<String, Undelivered> {
        let mut known = self.token.lock().await;
        if let Some((token, _)) = known.as_ref().filter(|(_, until)| *until > Instant::now()) {
            return Ok(token.clone());
        }
        let refused = |cause: &dyn std::fmt::Display| {
            Undelivered::temporary(format!("The issuer of tokens for SMTP gave none. {cause}"))
        };
        let client = client().map_err(|error| refused(&egress::cause_of(&error)))?;
        let call = client.post(self.token_url.clone()).form(&[
            ("grant_type", "client_credentials"),
            ("client_id", &self.client_id),
            ("client_secret", &self.client_secret),
            ("scope", &self.scope),
        ]);
        let reply = egress::fetch(call, LARGEST_REPLY)
            .await
            .map_err(|failure| match failure {
                Failure::Refused(refusal) if refusal.body["error"] == "invalid_client" => {
                    refused(&"It refused the client id or secret")
                }
                failure => refused(&failure),
            })?;
        let granted: Granted = serde_json::from_slice(&reply)
            .map_err(|_| refused(&"Its reply does not follow OAuth"))?;
        let life = Duration::from_secs(granted.expires_in.into()).saturating_sub(MARGIN);
        *known = Some((granted.access_token.clone(), Instant::now() + life));
        Ok(granted.access_token)
    }

    /// For a token that the server has refused.
    pub(super) async fn forget(&self) {
        *self.token.lock().await = None;
    }
}
