//! The provider's discovery document and signing keys, cached so that tokens can be verified during its outages.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use chrono::{DateTime, TimeDelta, Utc};
use jsonwebtoken::jwk::{Jwk, PublicKeyUse};
use reqwest::{Client, RequestBuilder};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;
use url::Url;

use crate::kernel::clock::Clock;
use crate::platform::providers::egress;
use crate::{Error, ErrorCode, Result};

pub(super) const LARGEST_REPLY: usize = 1024 * 1024;
const KEPT_FOR: TimeDelta = TimeDelta::hours(1);
/// While the provider is down. Beyond this, a key that it has withdrawn is the greater risk.
const TRUSTED_FOR: TimeDelta = TimeDelta::hours(24);
/// Neither a failure nor a token with an unknown key makes us ask more often than this.
const ASK_AGAIN_AFTER: TimeDelta = TimeDelta::seconds(10);

#[derive(Deserialize)]
pub(crate) struct Discovered {
    issuer: String,
    pub authorization_endpoint: Url,
    pub token_endpoint: Url,
    pub userinfo_endpoint: Option<Url>,
    jwks_uri: Url,
    /// Often not all of them.
    pub claims_supported: Option<Vec<String>>,
    token_endpoint_auth_methods_supported: Option<Vec<String>>,
    #[serde(skip)]
    pub keys: Vec<Jwk>,
}

impl Discovered {
    /// Basic credentials are the default, so the form is only for a provider that rules them out.
    pub fn wants_secret_in_form(&self) -> bool {
        let offers = |method: &str| {
            self.token_endpoint_auth_methods_supported
                .iter()
                .flatten()
                .any(|offered| offered == method)
        };
        offers("client_secret_post") && !offers("client_secret_basic")
    }
}

pub(crate) struct Discovery {
    issuer: String,
    client: Client,
    memory: Mutex<Memory>,
    /// Held by the one caller who is asking the provider.
    turn: tokio::sync::Mutex<()>,
}

#[derive(Default)]
struct Memory {
    found: Option<(DateTime<Utc>, Arc<Discovered>)>,
    /// Set while the latest try is one that failed.
    failure: Option<(DateTime<Utc>, Error)>,
}

pub(super) fn down(cause: impl std::fmt::Display) -> Error {
    tracing::warn!(%cause, "the sign-on provider gave no usable answer");
    ErrorCode::SignOnUnavailable.because(format!(
        "The sign-on provider gave no usable answer. {cause}."
    ))
}

pub(super) fn parse<T: DeserializeOwned>(reply: &[u8]) -> Result<T> {
    serde_json::from_slice(reply).map_err(|_| down("Its reply does not follow OpenID Connect"))
}

async fn fetch<T: DeserializeOwned>(call: RequestBuilder) -> Result<T> {
    parse(&egress::fetch(call, LARGEST_REPLY).await.map_err(down)?)
}

impl Discovery {
    pub fn new(issuer: String, client: Client) -> Self {
        Self {
            issuer,
            client,
            memory: Mutex::default(),
            turn: tokio::sync::Mutex::default(),
        }
    }

    /// The cached copy stays in use while another caller renews it, and if renewing fails.
    pub async fn current(&self, clock: &Clock) -> Result<Arc<Discovered>> {
        let trusted = self.found_since(clock.now() - TRUSTED_FOR);
        let is_renewing = self.turn.try_lock().is_err();
        if is_renewing && let Some(found) = &trusted {
            return Ok(found.clone());
        }
        self.no_older_than(clock, KEPT_FOR)
            .await
            .or_else(|error| trusted.ok_or(error))
    }

    /// For a key that is not among those known.
    pub async fn renewed(&self, clock: &Clock) -> Result<Arc<Discovered>> {
        self.no_older_than(clock, ASK_AGAIN_AFTER).await
    }

    async fn no_older_than(&self, clock: &Clock, age: TimeDelta) -> Result<Arc<Discovered>> {
        if let Some(found) = self.found_since(clock.now() - age) {
            return Ok(found);
        }
        let _turn = match (self.turn.try_lock(), self.failure()) {
            (Ok(turn), _) => turn,
            // Nobody queues for a provider that was down when last asked.
            (Err(_), Some((_, error))) => return Err(error),
            (Err(_), None) => self.turn.lock().await,
        };
        let now = clock.now();
        if let Some(found) = self.found_since(now - age) {
            return Ok(found);
        }
        if let Some((_, error)) = self.failure().filter(|(at, _)| now - *at < ASK_AGAIN_AFTER) {
            return Err(error);
        }
        let outcome = self.ask().await.map(Arc::new);
        self.remember(clock.now(), &outcome);
        outcome
    }

    /// Asks the provider now, whatever is known.
    pub async fn ask(&self) -> Result<Discovered> {
        #[derive(Deserialize)]
        struct KeySet {
            keys: Vec<Value>,
        }
        let url = format!(
            "{}/.well-known/openid-configuration",
            self.issuer.trim_end_matches('/')
        );
        let mut found: Discovered = fetch(self.client.get(url)).await?;
        if found.issuer != self.issuer {
            return Err(down(format!(
                "It calls itself {}, which is not the issuer that is set",
                found.issuer
            )));
        }
        // A key of a kind that we do not know must not spoil the others.
        let published: KeySet = fetch(self.client.get(found.jwks_uri.clone())).await?;
        found.keys = published
            .keys
            .iter()
            .filter_map(|key| Jwk::deserialize(key).ok())
            .filter(|key| key.common.public_key_use != Some(PublicKeyUse::Encryption))
            .collect();
        Ok(found)
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn found_since(&self, oldest: DateTime<Utc>) -> Option<Arc<Discovered>> {
        let (at, found) = self.memory().found.clone()?;
        (at > oldest).then_some(found)
    }

    fn failure(&self) -> Option<(DateTime<Utc>, Error)> {
        self.memory().failure.clone()
    }

    fn remember(&self, now: DateTime<Utc>, outcome: &Result<Arc<Discovered>>) {
        let mut memory = self.memory();
        match outcome {
            Ok(found) => {
                memory.found = Some((now, found.clone()));
                memory.failure = None;
            }
            Err(error) => memory.failure = Some((now, error.clone())),
        }
    }
}
