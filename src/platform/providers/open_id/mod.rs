//! The client of an OpenID Connect provider: it redeems sign-on codes and verifies tokens.
//!
//! Start with [`OpenId`]. `tenancy/accounts/sign_on/` turns the claims into a user.

mod discovery;

use std::{sync::Arc, time::Duration};

use jsonwebtoken::{Algorithm, DecodingKey, Validation, jwk::Jwk};
use reqwest::Client;
use serde_json::{Map, Value};
use url::Url;

use super::egress::{self, Failure};
use crate::kernel::clock::Clock;
use crate::{Error, Result, Role};
use discovery::{Discovered, Discovery, LARGEST_REPLY, down, parse};

const TIMEOUT: Duration = Duration::from_secs(10);

/// It holds the client's secret, so it has no `Debug`.
#[derive(Clone)]
pub struct OpenIdSettings {
    pub issuer: String,
    pub client_id: String,
    pub client_secret: Option<String>,
    pub scopes: String,
    pub roles_claim: String,
    /// Which value of that claim gives which role. When empty, the values are the roles' own names.
    pub roles: Vec<(String, Role)>,
    /// Holds a merchant's id. Without it, the user is the operator's.
    pub tenant_claim: String,
    /// Of access tokens. The public URL unless given.
    pub audience: Option<String>,
}

#[derive(Clone)]
pub struct OpenId {
    pub(crate) settings: OpenIdSettings,
    client: Client,
    pub(crate) discovery: Arc<Discovery>,
}

impl OpenId {
    pub fn new(settings: OpenIdSettings) -> Result<Self> {
        let is_loopback =
            |url: &Url| matches!(url.host_str(), Some("localhost" | "127.0.0.1" | "[::1]"));
        if !Url::parse(&settings.issuer).is_ok_and(|url| {
            url.scheme() == "https" || (url.scheme() == "http" && is_loopback(&url))
        }) {
            return Err(Error::invalid(
                "oidc_issuer",
                "The OpenID issuer needs an https URL, or an http one on this machine.",
            ));
        }
        let client = egress::client(TIMEOUT).build().map_err(Error::internal)?;
        Ok(Self {
            discovery: Arc::new(Discovery::new(settings.issuer.clone(), client.clone())),
            settings,
            client,
        })
    }

    /// Whether the provider answers, and is who the settings say.
    pub async fn check(&self) -> Result<()> {
        self.discovery.ask().await.map(drop)
    }

    /// The claims of a token that the provider signed for `audience` and that is in date.
    pub(crate) async fn verify(
        &self,
        clock: &Clock,
        token: &str,
        audience: &str,
    ) -> Result<Option<Value>> {
        let header = jsonwebtoken::decode_header(token).ok().filter(|header| {
            !matches!(
                header.alg,
                Algorithm::HS256 | Algorithm::HS384 | Algorithm::HS512
            )
        });
        let Some(header) = header else {
            return Ok(None);
        };
        let is_named = |key: &&Jwk| header.kid.is_none() || key.common.key_id == header.kid;
        let mut found = self.discovery.current(clock).await?;
        if !found.keys.iter().any(|key| is_named(&key)) {
            found = self.discovery.renewed(clock).await?;
        }
        let mut validation = Validation::new(header.alg);
        validation.set_issuer(&[&self.settings.issuer]);
        validation.set_audience(&[audience]);
        validation.set_required_spec_claims(&["exp", "iss", "aud", "sub"]);
        validation.validate_nbf = true;
        let claims = |key: &Jwk| {
            let key = DecodingKey::from_jwk(key).ok()?;
            let decoded = jsonwebtoken::decode::<Value>(token, &key, &validation);
            Some(decoded.ok()?.claims)
        };
        Ok(found.keys.iter().filter(is_named).find_map(claims))
    }

    /// The claims of the ID token that a code yields, and beside them those that only UserInfo has.
    pub(crate) async fn redeem(
        &self,
        clock: &Clock,
        code: &str,
        verifier: &str,
        redirect_uri: &str,
    ) -> Result<Value> {
        let found = self.discovery.current(clock).await?;
        let tokens = self.exchange(&found, code, verifier, redirect_uri).await?;
        let client_id = self.settings.client_id.as_str();
        let id_token = tokens["id_token"].as_str().unwrap_or_default();
        let mut claims = self
            .verify(clock, id_token, client_id)
            .await?
            .filter(|claims| {
                claims["azp"]
                    .as_str()
                    .is_none_or(|party| party == client_id)
            })
            .ok_or_else(|| down("Its ID token is not valid for this client"))?;
        let more = self.user_info(&found, &tokens).await?;
        if more.get("sub") == claims.get("sub")
            && let Some(claims) = claims.as_object_mut()
        {
            for (name, value) in more {
                claims.entry(name).or_insert(value);
            }
        }
        Ok(claims)
    }

    /// A code works once, so this is never tried again.
    async fn exchange(
        &self,
        found: &Discovered,
        code: &str,
        verifier: &str,
        redirect_uri: &str,
    ) -> Result<Value> {
        let client_id = self.settings.client_id.as_str();
        let mut form = vec![
            ("grant_type", "authorization_code"),
            ("code", code),
            ("code_verifier", verifier),
            ("redirect_uri", redirect_uri),
        ];
        let mut call = self.client.post(found.token_endpoint.clone());
        // OAuth wants both parts of the Basic credentials form-encoded first.
        let encoded =
            |text: &str| url::form_urlencoded::byte_serialize(text.as_bytes()).collect::<String>();
        match self.settings.client_secret.as_deref() {
            Some(secret) if found.wants_secret_in_form() => {
                form.extend([("client_id", client_id), ("client_secret", secret)]);
            }
            Some(secret) => call = call.basic_auth(encoded(client_id), Some(encoded(secret))),
            None => form.push(("client_id", client_id)),
        }
        let call = call.form(&form);
        match egress::fetch(call, LARGEST_REPLY).await {
            Ok(reply) => parse(&reply),
            Err(Failure::Refused(refusal)) if refusal.body["error"] == "invalid_grant" => Err(
                Error::conflict("This sign-on has expired, or was already used. Start it again."),
            ),
            Err(Failure::Refused(refusal)) if refusal.body["error"] == "invalid_client" => {
                Err(down("It refused the client id or secret that is set"))
            }
            Err(failure) => Err(down(failure)),
        }
    }

    /// Empty if the provider will not say. An outage is an error, since a user whose tenant claim
    /// went missing would be taken for the operator's.
    async fn user_info(&self, found: &Discovered, tokens: &Value) -> Result<Map<String, Value>> {
        let (Some(url), Some(token)) = (&found.userinfo_endpoint, tokens["access_token"].as_str())
        else {
            return Ok(Map::new());
        };
        let call = self.client.get(url.clone()).bearer_auth(token);
        match egress::fetch(call, LARGEST_REPLY).await {
            Ok(reply) => Ok(serde_json::from_slice(&reply).unwrap_or_default()),
            Err(failure) if failure.is_transient() => Err(down(failure)),
            Err(_) => Ok(Map::new()),
        }
    }
}
