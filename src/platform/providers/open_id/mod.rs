//! The client of an OpenID Connect provider: it redeems sign-on codes and verifies tokens.
//!
//! Start with [`OpenId`]. `tenancy/accounts/sign_on/` turns the claims into a user.

mod discovery;
pub(crate) mod token;

use std::{sync::Arc, time::Duration};

use jsonwebtoken::{Algorithm, DecodingKey, Validation, jwk::Jwk};
use reqwest::Client;
use serde_json::Value;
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
    /// Holds a merchant's id, or `operator`. Only where no tenant comes from claims is a user without it the operator's.
    pub tenant_claim: String,
    /// Of access tokens. The public URL unless given.
    pub audience: Option<String>,
}

#[derive(Clone)]
pub struct OpenId {
    pub(crate) settings: OpenIdSettings,
    client: Client,
    pub(crate) discovery: Arc<Discovery>,
    needs_tenant_claim: bool,
    is_for_invited_only: bool,
}

/// What a sign-on's code yields.
pub(crate) struct Redeemed {
    pub claims: Value,
    /// False if UserInfo refused, or said something that could not be trusted.
    pub is_whole: bool,
}

impl OpenId {
    pub const DEFAULT_TENANT_CLAIM: &str = "tenant_id";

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
            needs_tenant_claim: settings.tenant_claim != Self::DEFAULT_TENANT_CLAIM,
            is_for_invited_only: false,
            settings,
            client,
        })
    }

    /// Says that tenants come from claims, so that a token without one makes nobody the operator's. A tenant claim of
    /// another name than the default says so too.
    pub fn with_tenants_in_claims(self) -> Self {
        Self {
            needs_tenant_claim: true,
            ..self
        }
    }

    /// For a provider that sends no roles: only invited people enter, with the tenant and the roles that they have here.
    pub fn for_invited_only(self) -> Self {
        Self {
            is_for_invited_only: true,
            ..self
        }
    }

    pub(crate) fn is_for_invited_only(&self) -> bool {
        self.is_for_invited_only
    }

    pub(crate) fn has_tenants_in_claims(&self) -> bool {
        self.needs_tenant_claim || self.settings.roles.iter().any(|(_, role)| !role.is_staff())
    }

    /// The claims without which nobody new can sign on.
    pub(crate) fn needed_claims(&self) -> Vec<&str> {
        match (self.is_for_invited_only, self.has_tenants_in_claims()) {
            (true, _) => vec!["email"],
            (false, true) => vec![&self.settings.roles_claim, &self.settings.tenant_claim],
            (false, false) => vec![&self.settings.roles_claim],
        }
    }

    /// Whether the provider answers, and is who the settings say.
    pub async fn check(&self) -> Result<()> {
        self.discovery.ask().await.map(drop)
    }

    /// The claims of a token that the provider signed for `audience`, that is in date, and that names a user or a client.
    pub(crate) async fn verify(
        &self,
        clock: &Clock,
        token: &str,
        audience: &str,
    ) -> Result<Option<Value>> {
        let claims = self
            .signed(clock, token, Some(audience), &["exp", "iss", "aud"])
            .await?;
        Ok(claims.filter(|claims| !token::subjects(claims).is_empty()))
    }

    /// The claims of anything that the provider signed, if it has the `required` ones. Without an `audience`, any will do.
    async fn signed(
        &self,
        clock: &Clock,
        token: &str,
        audience: Option<&str>,
        required: &[&str],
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
        validation.set_audience(audience.as_slice());
        validation.validate_aud = audience.is_some();
        validation.set_required_spec_claims(required);
        validation.validate_nbf = true;
        let claims = |key: &Jwk| {
            let key = DecodingKey::from_jwk(key).ok()?;
            let decoded = jsonwebtoken::decode::<Value>(token, &key, &validation);
            Some(decoded.ok()?.claims)
        };
        Ok(found.keys.iter().filter(is_named).find_map(claims))
    }

    /// The claims of the ID token that a code yields, and beside them those that only UserInfo or the access token has.
    pub(crate) async fn redeem(
        &self,
        clock: &Clock,
        code: &str,
        verifier: &str,
        redirect_uri: &str,
    ) -> Result<Redeemed> {
        let found = self.discovery.current(clock).await?;
        let tokens = self.exchange(&found, code, verifier, redirect_uri).await?;
        let client_id = self.settings.client_id.as_str();
        let id_token = tokens["id_token"].as_str().unwrap_or_default();
        let mut claims = self
            .verify(clock, id_token, client_id)
            .await?
            .filter(|claims| {
                claims["sub"].is_string()
                    && claims["azp"]
                        .as_str()
                        .is_none_or(|party| party == client_id)
            })
            .ok_or_else(|| down("Its ID token is not valid for this client"))?;
        let access_token = tokens["access_token"].as_str().unwrap_or_default();
        let is_same_user = |more: &Value| more["sub"] == claims["sub"];
        let user_info = match &found.userinfo_endpoint {
            Some(url) => Some(
                self.user_info(clock, url, access_token)
                    .await?
                    .filter(is_same_user),
            ),
            None => None,
        };
        // Keycloak has the roles there alone. Other providers' access tokens are not for us to read.
        let in_access_token = self
            .signed(clock, access_token, None, &["exp", "iss"])
            .await;
        let in_access_token = in_access_token.ok().flatten().filter(is_same_user);
        let is_whole = !matches!(user_info, Some(None));
        for more in [user_info.flatten(), in_access_token].into_iter().flatten() {
            if let (Value::Object(claims), Value::Object(more)) = (&mut claims, more) {
                // What is said of an address comes from the same source as the address.
                let has_address = claims
                    .get("email")
                    .is_some_and(|own| more.get("email") != Some(own));
                let is_wanted = |name: &str| !(has_address && token::VERIFIED.contains(&name));
                for (name, value) in more.into_iter().filter(|(name, _)| is_wanted(name)) {
                    claims.entry(name).or_insert(value);
                }
            }
        }
        Ok(Redeemed { claims, is_whole })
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

    /// `None` if the provider will not say. It may answer in JSON, or with a signed token.
    async fn user_info(
        &self,
        clock: &Clock,
        url: &Url,
        access_token: &str,
    ) -> Result<Option<Value>> {
        let call = self.client.get(url.clone()).bearer_auth(access_token);
        let reply = match egress::fetch(call, LARGEST_REPLY).await {
            Ok(reply) => reply,
            Err(failure) if failure.is_transient() => return Err(down(failure)),
            Err(_) => return Ok(None),
        };
        if let Ok(claims) = serde_json::from_slice(&reply) {
            return Ok(Some(claims));
        }
        let (token, audience) = (String::from_utf8_lossy(&reply), &*self.settings.client_id);
        self.signed(clock, token.trim(), Some(audience), &[]).await
    }
}
