//! One-time codes, read where the demo holds them: in the outbox.

use chrono::{DateTime, TimeDelta};
use serde_json::{Value, json};

use super::{
    assert_no_personal_data_in_clear,
    shop::{assert_like, create, refused, refused_for},
};
use crate::{
    app::TestApp,
    client::{Client, Reply, text},
};

struct Sent {
    api: Client,
    factor: Value,
    code: String,
}

impl Sent {
    fn new(app: &TestApp, person: &str, kind: &str, handle: &str) -> Self {
        let api = app.merchant(0);
        let wanted = json!({ "kind": kind, "handle": handle });
        let factor = api.post(&format!("{person}/factors"), wanted).json(201);
        let outbox = app
            .operator()
            .list("/api/v1/outbox", json!({ "keywords": handle }));
        let code = text(&outbox.json(200)["records"][0]["body"])[..6].to_owned();
        assert!((100_000..=999_999).contains(&code.parse::<u32>().unwrap()));
        Self { api, factor, code }
    }

    fn path(&self) -> String {
        format!("/api/cis/v1/factors/{}", text(&self.factor["id"]))
    }

    fn enter(&self, code: &str) -> Reply {
        self.api
            .post(&format!("{}/verify", self.path()), json!({ "code": code }))
    }

    #[track_caller]
    fn assert_ended(&self, error: &str, message: &str) {
        assert_eq!(
            refused(self.enter(&self.code), 400, error)["message"],
            message
        );
    }
}

#[test]
fn a_code_works_once() {
    let app = TestApp::demo();
    let person = create(&app.merchant(0), json!({}));
    for (kind, handle) in [
        ("EMAIL_OTP", "user@example.com"),
        ("SMS_OTP", "+18765550166"),
    ] {
        let sent = Sent::new(&app, &person, kind, handle);
        assert_like(
            &sent.factor,
            json!({
                "id": "<factor_>", "identityId": "<id_>", "kind": kind, "status": "PENDING", "handle": handle,
                "createdAt": "<time>", "updatedAt": "<time>", "expiresAt": "<time>",
            }),
        );
        assert_eq!(
            sent.factor.as_object().unwrap().len(),
            8,
            "no field for the code"
        );
        let time = |field: &str| DateTime::parse_from_rfc3339(text(&sent.factor[field])).unwrap();
        assert_eq!(
            time("expiresAt") - time("createdAt"),
            TimeDelta::minutes(15)
        );

        for wrong in ["012345".to_owned(), format!(" {}", sent.code)] {
            assert_eq!(
                refused(sent.enter(&wrong), 400, "INVALID_CODE")["message"],
                "Invalid verification code"
            );
        }
        let (verify, code) = (
            format!("{}/verify", sent.path()),
            json!({ "code": sent.code }),
        );
        refused_for(sent.api.post(&verify, json!({})), "invalid_payload", "code");
        refused(app.merchant(1).post(&verify, code), 404, "FACTOR_NOT_FOUND");
        assert_eq!(
            sent.enter(&sent.code).json(200),
            json!({ "status": "verified" })
        );
        sent.assert_ended(
            "FACTOR_ALREADY_VERIFIED",
            "This verification code has already been used",
        );
    }
    let (api, factors) = (app.merchant(0), format!("{person}/factors"));
    assert_like(
        &api.get(&factors).json(200),
        json!([{ "kind": "SMS_OTP", "status": "VERIFIED" }, { "kind": "EMAIL_OTP", "status": "VERIFIED" }]),
    );
    refused_for(
        api.post(&factors, json!({ "kind": "PIGEON", "handle": "x" })),
        "invalid_payload",
        "kind",
    );
    refused_for(
        api.post(
            &factors,
            json!({ "kind": "SMS_OTP", "handle": "a@example.com" }),
        ),
        "invalid_payload",
        "handle",
    );
    for id in ["factor_123", "factor_6765a1f0c3d94e7b8a215f06"] {
        let reply = api.post(
            &format!("/api/cis/v1/factors/{id}/verify"),
            json!({ "code": "123456" }),
        );
        assert_eq!(
            refused(reply, 404, "FACTOR_NOT_FOUND")["message"],
            "Factor not found"
        );
    }
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn codes_end_by_age_tries_replacement_or_revocation() {
    let app = TestApp::demo();
    let person = create(&app.merchant(0), json!({}));
    let send = || Sent::new(&app, &person, "EMAIL_OTP", "quillon.codes@example.com");
    let assert_revoked = |sent: &Sent| {
        sent.assert_ended("FACTOR_REVOKED", "This verification code has been revoked")
    };

    let (replaced, guessed) = (send(), send());
    assert_revoked(&replaced);
    for _ in 0..5 {
        refused(guessed.enter("000000"), 400, "INVALID_CODE");
    }
    assert_revoked(&guessed);

    let revoked = send();
    assert_eq!(revoked.api.delete(&revoked.path()).expect(204).body, b"");
    assert_revoked(&revoked);

    let aged = send();
    age_pending_codes(&app);
    aged.assert_ended("FACTOR_EXPIRED", "This verification code has expired");
    assert_no_personal_data_in_clear(&app);
}

/// The binary keeps the real time, so it is the rows of this test's own database that move.
fn age_pending_codes(app: &TestApp) {
    let statement = "update factors set expires_at = expires_at - interval '15 minutes' where status = 'PENDING'";
    app.sql(statement);
}

#[test]
fn a_contact_gets_ten_codes_a_day() {
    let app = TestApp::demo();
    let ask = |api: &Client| {
        let wanted = json!({ "kind": "EMAIL_OTP", "handle": "quillon.flood@example.com" });
        api.post(&format!("{}/factors", create(api, json!({}))), wanted)
    };
    for _ in 0..10 {
        ask(&app.merchant(0)).expect(201);
    }
    let capped = ask(&app.merchant(0));
    let wait: u32 = capped.header("retry-after").parse().unwrap();
    assert!((23 * 3600..=24 * 3600).contains(&wait), "{wait}");
    refused(capped, 429, "too_many_requests");
    ask(&app.merchant(1)).expect(201);
    assert_no_personal_data_in_clear(&app);
}
