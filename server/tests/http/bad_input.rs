//! What callers get wrong, and what they are told.

use countersign::Role;
use countersign::platform::media::picture::MAX_BYTES;
use serde_json::{Value, json};

use crate::{
    app::TestApp,
    client::{JSON, Reply, text},
    scene::{SPECIMEN, ask, decide, identity, new_request, request_path, submitted},
};

#[track_caller]
fn assert_names(reply: Reply, field: &str) -> Value {
    let refusal = reply.json(400);
    assert_eq!(refusal["errors"][0]["field"], field, "{refusal}");
    assert_ne!(text(&refusal["message"]), "");
    refusal
}

#[test]
fn a_bad_body_is_refused_by_field() {
    let app = TestApp::demo();
    let (merchant, path) = (app.merchant(0), identity("verification/initiate"));
    for body in [&b"{\"name\":"[..], b"[]", b"null", b"name=Sam", b"\xff\xfe"] {
        assert_names(merchant.send("POST", &path, JSON, body), "body");
    }
    merchant
        .send("POST", &path, JSON, &vec![b' '; 300_000])
        .expect(413);
    for (change, field) in [
        (json!({ "name": 7 }), "name"),
        (json!({ "name": " " }), "name"),
        (json!({ "emailAddress": "nobody" }), "emailAddress"),
        (json!({ "phoneNumber": "12" }), "phoneNumber"),
        (json!({ "mode": "remote" }), "mode"),
        (json!({ "identityId": "12" }), "identityId"),
        (
            json!({ "verificationRequests": [{}] }),
            "verificationRequests[0].type",
        ),
        (
            json!({ "expiration": { "expiresAt": "tomorrow" } }),
            "expiration.expiresAt",
        ),
        (
            json!({ "expiration": { "expiresAt": "2001-01-01T00:00:00Z" } }),
            "expiration.expiresAt",
        ),
    ] {
        assert_names(merchant.post(&path, new_request(change)), field);
    }
}

#[test]
fn a_bad_decision_is_refused_by_field() {
    let app = TestApp::demo();
    let (reviewer, asked) = (app.operator(), submitted(&app.merchant(0), "Sam Sample"));
    assert_names(
        decide(
            &reviewer,
            &json!({ "resultId": "12" }),
            "cleared",
            json!({}),
        ),
        "requestId",
    );
    assert_names(decide(&reviewer, &asked, "maybe", json!({})), "status");
    let fields = json!({ "firstName": "Sam", "dateOfBirth": "1990-02-30" });
    assert_names(
        decide(&reviewer, &asked, "cleared", fields),
        "decision.dateOfBirth",
    );
    let without_fields = json!({ "requestId": asked["resultId"], "status": "cleared" });
    assert_names(
        reviewer.post(&identity("report/decision"), without_fields),
        "decision.firstName",
    );
}

#[test]
fn a_bad_list_query_is_refused_by_field() {
    let app = TestApp::demo();
    let merchant = app.merchant(0);
    for list in ["requests", "results"].map(identity) {
        for (query, field) in [
            ("{", "query"),
            ("7", "query"),
            (r#"{"page": 0}"#, "page"),
            (r#"{"page": -1}"#, "page"),
            (r#"{"sortField": "shoeSize"}"#, "sortField"),
            (r#"{"sortOrder": "up"}"#, "sortOrder"),
            (r#"{"filters": {"status": 7}}"#, "filters.status"),
            (r#"{"filters": {"status": ["lost"]}}"#, "filters.status"),
            (r#"{"filters": {"colour": "red"}}"#, "filters.colour"),
            (
                r#"{"filters": {"createdAt_end": "2025-13-01"}}"#,
                "filters.createdAt_end",
            ),
        ] {
            assert_names(merchant.list(&list, query), field);
        }
        for odd in [
            json!({ "page": u32::MAX }),
            json!({ "keywords": "zq' & !(\u{0}:* \\" }),
        ] {
            assert_eq!(merchant.list(&list, odd).json(200)["records"], json!([]));
        }
    }
}

#[test]
fn bad_ids_and_categories_are_named() {
    let app = TestApp::demo();
    let operator = app.operator();
    let refusal = assert_names(operator.get(&identity("requests/12/get")), "requestId");
    assert_eq!(refusal["message"], "Invalid request ID format");
    let unknown = operator.get(&identity("requests/507f1f77bcf86cd799439013/get"));
    assert_eq!(unknown.json(404), json!({ "message": "Request not found" }));
    assert_names(operator.get(&identity("report/12")), "reportId");
    assert_names(operator.get(&identity("report/%FF")), "path");

    let refusal = assert_names(
        operator.post(&identity("report/12/delete"), json!({})),
        "reportId",
    );
    assert_eq!(
        refusal["notification"],
        json!({ "text": "Deletion failed. Please try again.", "type": "error" })
    );

    let category =
        |rest, dates| operator.post(&identity(&format!("dashboard/summary/{rest}")), dates);
    assert_eq!(
        assert_names(category("id/lost", json!({})), "category")["message"],
        "Invalid category"
    );
    assert_names(category("visa/verified", json!({})), "documentType");
    assert_names(
        category("id/verified", json!({ "fromDate": "soon" })),
        "fromDate",
    );
}

#[test]
fn a_refused_upload_does_not_use_up_the_request() {
    let app = TestApp::demo();
    let merchant = app.merchant(0);
    let path = request_path(&ask(&merchant, json!({ "mode": "in-person" })), "documents");
    let passport = [("documentType", "passport")];
    assert_names(merchant.post(&path, json!({})), "body");
    assert_names(
        merchant.upload(&path, &[], &[("front", &SPECIMEN)]),
        "documentType",
    );
    assert_names(merchant.upload(&path, &passport, &[]), "front");
    assert_names(
        merchant.upload(
            &path,
            &passport,
            &[("front", &SPECIMEN), ("selfie", b"a letter")],
        ),
        "selfie",
    );
    let too_large = merchant
        .upload(&path, &passport, &[("front", &vec![0; MAX_BYTES + 1])])
        .json(413);
    assert!(text(&too_large["message"]).contains("25 MB"));

    // No refusal used the request up.
    merchant
        .upload(&path, &passport, &[("front", &SPECIMEN)])
        .expect(201);
    merchant
        .upload(&path, &passport, &[("front", &SPECIMEN)])
        .expect(409);
}

#[test]
fn unknown_paths_and_methods_answer_in_json() {
    let app = TestApp::demo();
    let operator = app.operator();
    assert!(operator.get("/api/v1/nothing").json(404)["message"].is_string());
    let reply = operator.get(&identity("verification/initiate"));
    assert_eq!(reply.header("allow"), "POST");
    assert!(reply.json(405)["message"].is_string());
}

#[test]
fn keys_are_judged_before_input() {
    let app = TestApp::demo();
    let wanted =
        json!({ "name": "Lists", "privileges": ["view_identity_verification_requests_list"] });
    let key = app.merchant(0).post("/api/v1/api-keys", wanted).json(201);
    let narrow = app.anonymous().with_key(&key["secret"]);
    narrow.get(&identity("requests")).expect(200);
    narrow.get(&identity("report/12")).expect(403);

    let path = format!("/api/v1/api-keys/{}", text(&key["key"]["id"]));
    app.merchant(0).send("DELETE", &path, JSON, b"").expect(200);
    for caller in [
        narrow,
        app.anonymous(),
        app.anonymous().with_key(&json!("wrong")),
    ] {
        caller.list(&identity("requests"), "{").expect(401);
        caller
            .send("POST", &identity("requests/12/extend"), JSON, b"{")
            .expect(401);
    }
}

#[test]
fn cross_site_writes_are_refused() {
    let app = TestApp::demo();
    let browser = app.signed_in(Role::Admin);
    let tenant = json!({ "name": "Crossed" });
    let exists = || {
        browser
            .get("/api/v1/tenants")
            .expect(200)
            .text()
            .contains("Crossed")
    };
    for elsewhere in [
        browser.with("origin", "https://elsewhere.example"),
        browser.with("sec-fetch-site", "cross-site"),
        browser.without("origin"),
    ] {
        elsewhere
            .post("/api/v1/tenants", tenant.clone())
            .expect(403);
        elsewhere
            .post("/rpc/create_tenant", json!({ "input": tenant }))
            .expect(403);
        elsewhere.submit("/sign-out", &[]).expect(403);
    }
    assert!(!exists());
    browser.post("/api/v1/tenants", tenant).expect(201);
    assert!(exists());
}
