//! A new merchant's program, and what it checks in every reply.

use std::sync::atomic::{AtomicUsize, Ordering};

use chrono::DateTime;
use countersign::Role;
use serde_json::{Value, json};

use crate::{
    app::TestApp,
    client::{Client, Reply, text},
    scene::new_merchant,
};

pub const IDENTITIES: &str = "/api/cis/v1/identities";
pub const SCOPES: [&str; 3] = ["identities:create", "identities:read", "identities:write"];

pub struct Shop {
    /// Holds the three scopes, and names its tenant.
    pub api: Client,
    pub admin: Client,
    pub tenant: String,
    stranger: Client,
}

impl Shop {
    pub fn new(app: &TestApp) -> Self {
        let name = format!("Shop{}", serial());
        let merchant = new_merchant(app, &app.signed_in(Role::Admin), &name);
        let mut shop = Self {
            api: app.anonymous(),
            admin: merchant.admin,
            tenant: format!("tnt_{}", text(&merchant.tenant)),
            stranger: app.anonymous(),
        };
        shop.api = shop.key(&SCOPES);
        shop
    }

    pub fn key(&self, scopes: &[&str]) -> Client {
        let wanted = json!({ "name": "Program", "privileges": scopes });
        let key = self.admin.post("/api/v1/api-keys", wanted).json(201);
        self.stranger
            .with_account(&json!({ "apiKey": key["secret"], "tenantId": self.tenant }))
    }
}

fn serial() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// A valid body with an email address of its own, and `changes` laid over it.
pub fn person(changes: Value) -> Value {
    let mut body = json!({
        "type": "INDIVIDUAL",
        "email": format!("quillon{}@example.com", serial()),
        "firstName": "Ysolde",
        "lastName": "Thrupenny",
        "dateOfBirth": "1971-11-23",
    });
    body.as_object_mut()
        .unwrap()
        .extend(changes.as_object().unwrap().clone());
    body
}

/// Creates a person and gives their path.
#[track_caller]
pub fn create(api: &Client, changes: Value) -> String {
    path_of(&api.post(IDENTITIES, person(changes)).json(201))
}

pub fn path_of(identity: &Value) -> String {
    format!("{IDENTITIES}/{}", text(&identity["identityId"]))
}

pub fn move_to(api: &Client, path: &str, status: &str) -> Reply {
    api.put(&format!("{path}/status"), json!({ "nextStatus": status }))
}

#[track_caller]
pub fn count(api: &Client, path: &str) -> usize {
    api.get(path).json(200).as_array().unwrap().len()
}

/// Every part of `expected` is in `actual`. `<time>` stands for any time and `<id_>` for any id
/// with that prefix.
#[track_caller]
pub fn assert_like(actual: &Value, expected: Value) {
    assert!(
        is_like(actual, &expected),
        "{actual:#} is not like {expected:#}"
    );
}

fn is_like(actual: &Value, expected: &Value) -> bool {
    match (actual, expected) {
        (Value::Object(actual), Value::Object(expected)) => expected
            .iter()
            .all(|(name, part)| actual.get(name).is_some_and(|found| is_like(found, part))),
        (Value::Array(actual), Value::Array(expected)) => {
            actual.len() == expected.len()
                && actual.iter().zip(expected).all(|(a, b)| is_like(a, b))
        }
        (Value::String(actual), Value::String(expected)) => {
            match expected
                .strip_prefix('<')
                .and_then(|rest| rest.strip_suffix('>'))
            {
                Some("time") => {
                    actual.ends_with('Z') && DateTime::parse_from_rfc3339(actual).is_ok()
                }
                Some(prefix) => actual
                    .strip_prefix(prefix)
                    .is_some_and(|digits| digits.len() == 24),
                None => actual == expected,
            }
        }
        _ => actual == expected,
    }
}

/// Checks the whole envelope, and gives it.
#[track_caller]
pub fn refused(reply: Reply, status: u16, code: &str) -> Value {
    let refusal = reply.json(status);
    assert_eq!(refusal["error"], code, "{refusal}");
    if !code.starts_with(char::is_uppercase) {
        assert_eq!(refusal["message"], code);
    }
    assert!(
        text(&refusal["detail"]).contains(' ') && refusal["errors"].is_array(),
        "{refusal}"
    );
    assert_eq!(refusal.as_object().unwrap().len(), 4, "{refusal}");
    refusal
}

#[track_caller]
pub fn refused_for(reply: Reply, code: &str, field: &str) {
    let refusal = refused(reply, 400, code);
    assert_eq!(refusal["errors"][0]["field"], field, "{refusal}");
    assert_ne!(text(&refusal["errors"][0]["message"]), "");
}
