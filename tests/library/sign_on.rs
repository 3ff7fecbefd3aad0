//! The OpenID Connect client when its provider fails or refuses, against a mock on loopback.

use std::collections::HashMap;

use axum::{Json, http::StatusCode};
use chrono::{TimeDelta, Utc};
use countersign::console::closing;
use countersign::platform::providers::{OpenId, OpenIdSettings};
use countersign::tenancy::accounts;
use countersign::{Caller, Result, Role};
use jsonwebtoken::{Algorithm, EncodingKey, Header};
use serde_json::{Value, json};
use url::Url;

use crate::{TestPlatform, receiver::Receiver};

/// PKCS #8 for an Ed25519 key, up to its seed.
const KEY_PREFIX: &str = "302e020100300506032b657004220420";
/// Of the seed that is 32 sevens.
const PUBLIC_KEY: &str = "6kpsY-KcUgq-9VB7Ey7F-ZVHdq6-vnuSQh7qaRRG0iw";

pub struct Scene {
    pub test: TestPlatform,
    pub provider: Receiver,
}

impl Scene {
    async fn start() -> Self {
        Self::with(|settings| OpenId::new(settings).unwrap()).await
    }

    pub async fn with(client: impl FnOnce(OpenIdSettings) -> OpenId) -> Self {
        let provider = Receiver::start(|_| StatusCode::BAD_GATEWAY).await;
        let open_id = client(OpenIdSettings {
            issuer: provider.url.clone(),
            client_id: "console".into(),
            client_secret: Some("secret".into()),
            scopes: "openid".into(),
            roles_claim: "roles".into(),
            roles: Vec::new(),
            tenant_claim: "tenant_id".into(),
            audience: Some("api".into()),
        });
        let test = TestPlatform::with(|settings| settings.open_id = Some(open_id)).await;
        Self { test, provider }
    }

    /// Lets the next discovery succeed, and find the one key under this id.
    pub fn publish(&self, kid: &str) {
        let url = &self.provider.url;
        self.provider.reply_once(Json(json!({
            "issuer": url,
            "authorization_endpoint": format!("{url}/authorize"),
            "token_endpoint": format!("{url}/token"),
            "userinfo_endpoint": format!("{url}/me"),
            "jwks_uri": format!("{url}/keys"),
            "token_endpoint_auth_methods_supported": ["client_secret_post"],
        })));
        let key = json!({ "kty": "OKP", "crv": "Ed25519", "kid": kid, "x": PUBLIC_KEY });
        self.provider.reply_once(Json(json!({ "keys": [key] })));
    }

    fn sign(&self, kid: &str, mut claims: Value) -> String {
        claims["sub"] = json!("ann");
        claims["roles"] = match claims["tenant_id"] {
            Value::Null => json!(["auditor"]),
            _ => json!(["merchant-viewer"]),
        };
        self.sign_as_given(kid, claims)
    }

    pub fn sign_as_given(&self, kid: &str, mut claims: Value) -> String {
        claims["iss"] = json!(self.provider.url);
        claims["exp"] = json!(Utc::now().timestamp() + 3600);
        let mut header = Header::new(Algorithm::EdDSA);
        header.kid = Some(kid.into());
        let key = hex::decode(format!("{KEY_PREFIX}{}", "07".repeat(32))).unwrap();
        jsonwebtoken::encode(&header, &claims, &EncodingKey::from_ed_der(&key)).unwrap()
    }

    /// The status that a bearer token signed under `kid` gets.
    async fn call(&self, kid: &str) -> u16 {
        let token = self.sign(kid, json!({ "aud": "api" }));
        match accounts::authenticate_jwt(&self.test, &token).await {
            Ok(Some(_)) => 200,
            Ok(None) => 401,
            Err(error) => error.status(),
        }
    }

    /// `script` sets the provider's replies, given the nonce.
    pub async fn open_session(&self, script: impl FnOnce(&str)) -> Result<accounts::Session> {
        let caller = Caller::default();
        let departure = accounts::begin_sign_on(&self.test, &caller).await?;
        let url = Url::parse(&departure.url).unwrap();
        let query: HashMap<String, String> = url.query_pairs().into_owned().collect();
        script(query["nonce"].as_str());
        let state = query["state"].clone();
        accounts::finish_sign_on(&self.test, &caller, departure.token, state, "code".into()).await
    }
}

#[tokio::test]
async fn known_keys_outlast_an_outage_by_a_day_and_callers_share_one_failure() {
    let scene = Scene::start().await;
    let asked = || scene.provider.received().len();
    assert_eq!(tokio::join!(scene.call("a"), scene.call("a")), (503, 503));
    assert_eq!(asked(), 1);

    scene.test.advance_clock(TimeDelta::seconds(11));
    scene.publish("a");
    assert_eq!(scene.call("a").await, 200);

    scene.test.advance_clock(TimeDelta::hours(2));
    assert_eq!(scene.call("a").await, 200);
    assert_eq!(asked(), 4);
    assert_eq!(scene.call("b").await, 503);

    scene.test.advance_clock(TimeDelta::hours(23));
    assert_eq!(scene.call("a").await, 503);

    scene.test.advance_clock(TimeDelta::seconds(11));
    scene.publish("b");
    assert_eq!(scene.call("b").await, 200);
    assert_eq!(scene.call("a").await, 401);
}

#[tokio::test]
async fn a_sign_on_needs_a_good_code_a_token_for_this_client_and_no_outage() {
    let scene = Scene::start().await;
    scene.publish("a");
    for (error, status, words) in [
        ("invalid_grant", 409, "Start it again"),
        ("invalid_client", 503, "client id or secret"),
    ] {
        let reply = (StatusCode::BAD_REQUEST, Json(json!({ "error": error })));
        let refusal = scene
            .open_session(|_| scene.provider.reply_once(reply))
            .await
            .err()
            .unwrap();
        assert_eq!(refusal.status(), status);
        assert!(refusal.to_string().contains(words), "{refusal}");
    }
    let call = scene.provider.received().pop().unwrap();
    assert!(call.body.contains("client_secret=secret") && call.header("authorization").is_empty());

    for (party, user_info, expected) in [
        ("another", None, Err(503)),
        ("console", Some(StatusCode::BAD_GATEWAY), Err(503)),
        ("console", Some(StatusCode::FORBIDDEN), Err(403)),
    ] {
        let outcome = scene
            .open_session(|nonce| {
                let claims = json!({ "aud": "console", "azp": party, "nonce": nonce });
                let tokens = json!({ "id_token": scene.sign("a", claims), "access_token": "t" });
                scene.provider.reply_once(Json(tokens));
                if let Some(status) = user_info {
                    scene.provider.reply_once(status);
                }
            })
            .await;
        assert_eq!(outcome.map(drop).map_err(|error| error.status()), expected);
    }
}

#[tokio::test]
async fn the_provider_cannot_bring_a_new_user_into_a_closed_merchant() {
    let scene = Scene::start().await;
    let app = &scene.test;
    let bank = app.merchant("Bank").await.member().unwrap().tenant;
    closing::close_merchant(app, &app.staff(Role::Admin), bank)
        .await
        .unwrap();
    scene.publish("a");
    let token = scene.sign("a", json!({ "aud": "api", "tenant_id": bank }));
    let refusal = accounts::authenticate_jwt(app, &token).await.unwrap_err();
    assert!(refusal.to_string().contains("closed"), "{refusal}");
}
