//! The writes that need an outside service: a language model, a list's source and single sign-on.

use std::collections::HashMap;

use chrono::Utc;
use jsonwebtoken::{Algorithm, EncodingKey, Header};
use serde_json::{Value, json};
use url::Url;

use crate::{
    audit::{provider::Provider, run::Run},
    client::text,
    scene::submitted,
};

/// PKCS #8 for an Ed25519 key, up to its seed.
const KEY_PREFIX: &[u8] = b"\x30\x2e\x02\x01\x00\x30\x05\x06\x03\x2b\x65\x70\x04\x22\x04\x20";
const SEED: [u8; 32] = [7; 32];
const PUBLIC_KEY: &str = "6kpsY-KcUgq-9VB7Ey7F-ZVHdq6-vnuSQh7qaRRG0iw";

pub fn steps(run: &mut Run) {
    let [model, lists, issuer] = [(); 3].map(|()| Provider::new());
    model.reply_with(json!({ "choices": [{ "message": { "content": "Please try again." } }] }));
    let url = &issuer.url;
    // Both the discovery document and the key set.
    issuer.reply_with(json!({
        "issuer": url, "authorization_endpoint": url, "token_endpoint": url, "jwks_uri": url,
        "keys": [{ "kty": "OKP", "crv": "Ed25519", "kid": "only", "x": PUBLIC_KEY }],
    }));
    run.app.restart_with(&[
        &format!("--llm-url={}", model.url),
        "--llm-model=small",
        &format!("--watchlist-sources=Barred={}/barred.csv", lists.url),
        &format!("--oidc-issuer={url}"),
        "--oidc-client-id=console",
    ]);

    let staff = run.app.operator();
    let id = submitted(&run.app.merchant(0), "Sam Sample")["resultId"].take();
    run.write(
        &staff,
        "rewrite_reason",
        json!({ "id": id, "draft": { "rejectionReason": "Dark" } }),
    );
    run.write(&staff, "refresh_watchlists", json!({}));
    for function in ["switch_on_watchlist", "switch_off_watchlist"] {
        run.write(&staff, function, json!({ "publisher": "uk" }));
    }
    run.write(
        &staff,
        "set_screening_policy",
        json!({ "policy": { "sensitivity": "strict" } }),
    );
    sign_on(run, &issuer);
}

fn sign_on(run: &Run, issuer: &Provider) {
    let visitor = run.app.anonymous();
    let departure = visitor.post("/rpc/begin_sign_on", json!({})).json(200);
    let url = Url::parse(text(&departure["url"])).unwrap();
    let query: HashMap<_, _> = url.query_pairs().into_owned().collect();
    let claims = json!({
        "iss": issuer.url, "aud": "console", "nonce": query["nonce"], "exp": Utc::now().timestamp() + 3600,
        "sub": "ann", "roles": ["auditor"],
    });
    issuer.reply_with(json!({ "id_token": sign(&claims), "access_token": "unused" }));
    let arrival = json!({ "token": departure["token"], "state": query["state"], "code": "any" });
    run.write(&visitor, "finish_sign_on", arrival);
}

fn sign(claims: &Value) -> String {
    let mut header = Header::new(Algorithm::EdDSA);
    header.kid = Some("only".into());
    let key = EncodingKey::from_ed_der(&[KEY_PREFIX, &SEED].concat());
    jsonwebtoken::encode(&header, claims, &key).unwrap()
}
