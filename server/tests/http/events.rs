//! The feed of identity events and its pages, as a mirror, a call centre and an administrator use them.

use chrono::{SecondsFormat, TimeDelta, Utc};
use countersign::Role;
use countersign::kernel::ids::TenantId;
use serde_json::{Value, json};

use crate::{
    app::TestApp,
    client::{Client, text},
    scene::new_merchant,
};

fn uuid(tenant: &Value) -> String {
    text(tenant).parse::<TenantId>().unwrap().uuid().to_string()
}

fn feed_of(tenant: &Value) -> String {
    format!("/api/workspaces/{}/identity-events", uuid(tenant))
}

/// A key without `X-Tenant-Id`, which this API does not need, and the path of its feed.
fn account(app: &TestApp, index: usize) -> (Client, String) {
    let account = &app.credentials()["merchants"][index];
    (
        app.anonymous().with_key(&account["apiKey"]),
        feed_of(&account["tenantId"]),
    )
}

fn events(client: &Client, url: &str) -> Vec<Value> {
    serde_json::from_value(client.get(url).json(200)["events"].take()).unwrap()
}

fn blocked(days_ago: i64) -> Value {
    json!({
        "eventType": "ani_blocked", "scopeDimension": "caller_ani", "scopeValues": ["+15551234567"],
        "occurredAt": (Utc::now() - TimeDelta::days(days_ago)).to_rfc3339(),
    })
}

#[test]
fn a_call_is_recorded_and_mirrored() {
    let app = TestApp::demo();
    let (key, feed) = account(&app, 0);
    let person =
        json!({ "type": "INDIVIDUAL", "email": "odile@example.com", "firstName": "Odile" });
    let person = app
        .merchant(0)
        .post("/api/cis/v1/identities", person)
        .json(201)["identityId"]
        .take();
    let at = (Utc::now() - TimeDelta::minutes(1)).to_rfc3339_opts(SecondsFormat::Secs, true);
    let sent = json!({
        "conversationId": "3f2b8c1e-7a4d-4e9b-b1c2-5d6e7f8a9b0c", "occurredAt": at,
        "eventType": "factor_added", "factorCategory": "knowledge", "factorType": "kba_dynamic",
        "factorBoundToPrincipal": person, "evidenceRef": "kbv:lookup_orders", "promptVersion": "v3",
    });
    let once = key.with("idempotency-key", "call-17");
    let event = once.post(&feed, sent.clone()).json(201);
    assert_eq!(once.post(&feed, sent.clone()).json(201), event);
    let expected = json!({
        "id": uuid(&event["id"]),
        "tenantId": uuid(&app.credentials()["merchants"][0]["tenantId"]),
        "conversationId": sent["conversationId"], "occurredAt": at.replace('Z', ".000000Z"),
        "eventType": "factor_added", "factorCategory": "knowledge", "factorType": "kba_dynamic",
        "factorBoundToPrincipal": uuid(&person), "riskSignalName": null, "riskSignalWeight": null,
        "scopeDimension": null, "scopeValues": null, "evidenceRef": "kbv:lookup_orders",
        "promptVersion": "v3", "createdAt": event["createdAt"],
    });
    assert_eq!(event, expected);

    let filters = format!(
        "from={at}&to={at}&type=factor_added,factor_failed&contact={}",
        uuid(&person)
    );
    assert_eq!(events(&key, &format!("{feed}?{filters}")), [expected]);
    let page = app
        .signed_in(Role::MerchantViewer)
        .get(&format!("/events?{filters}"))
        .expect(200)
        .text();
    assert!(page.contains("Questions from records accepted") && page.contains("Odile"));
    assert!(page.contains(&format!("/identities/{}", text(&person))));
}

#[test]
fn a_mirror_walks_back_to_the_first_event() {
    let app = TestApp::demo();
    let (key, feed) = account(&app, 0);
    let all = events(&key, &format!("{feed}?limit=500"));
    assert!(all.len() > 7);
    let blank = events(
        &key,
        &format!("{feed}?from=&to=&type=&contact=&before=&limit="),
    );
    assert_eq!(blank, all[..all.len().min(100)]);
    assert_eq!(events(&app.signed_in(Role::MerchantViewer), &feed), blank);
    let early = events(
        &key,
        &format!("{feed}?before=2026-05-13T10:00:00Z&limit=200"),
    );
    let earlier = all
        .iter()
        .filter(|event| text(&event["occurredAt"]) < "2026-05-13T10:00:00");
    assert_eq!(early.len(), earlier.count().min(200));

    let mut mirror: Vec<Value> = Vec::new();
    loop {
        let before = mirror.last().map_or("", |event| text(&event["occurredAt"]));
        let page = events(&key, &format!("{feed}?before={before}&limit=7"));
        if page.is_empty() {
            break;
        }
        mirror.extend(page);
    }
    assert_eq!(mirror, all);
}

#[test]
fn refusals_name_their_cause() {
    let app = TestApp::demo();
    let ((key, feed), (_, others)) = (account(&app, 0), account(&app, 1));
    app.anonymous().get(&feed).expect(401);
    key.get(&others).expect(404);
    key.post(&others, blocked(0)).expect(404);
    app.operator().get(&feed).expect(404);
    for query in [
        "from=yesterday",
        "to=2026-13-01",
        "to=2026-01-01&from=2026-02-01",
        "type=factor_added,login",
        "contact=42",
        "before=%00",
        "limit=0",
        "limit=501",
        "limit=ten",
    ] {
        let refusal = key.get(&format!("{feed}?{query}")).json(400);
        assert_eq!(refusal["error"], "invalid_filter");
        assert_eq!(
            refusal["errors"][0]["field"],
            query.split('=').next().unwrap()
        );
    }
    for (body, field) in [
        (json!({}), "eventType"),
        (json!({ "eventType": "login" }), "eventType"),
        (
            json!({ "eventType": "risk_signal_raised", "riskSignalName": "ani_mismatch" }),
            "riskSignalWeight",
        ),
    ] {
        assert_eq!(key.post(&feed, body).json(400)["errors"][0]["field"], field);
    }
    let page = app
        .signed_in(Role::Auditor)
        .get("/events?from=yesterday")
        .expect(400);
    assert!(page.text().contains("as a time such as"));
}

#[test]
fn retention_says_what_it_will_delete() {
    let app = TestApp::demo();
    let merchant = new_merchant(&app, &app.signed_in(Role::Admin), "Archive");
    let (admin, feed) = (merchant.admin, feed_of(&merchant.tenant));
    let retention = format!("{feed}/retention");
    admin.post(&feed, blocked(200)).expect(201);

    let asked = admin
        .submit("/events/retention", &[("months", "6")])
        .expect(200);
    assert!(asked.text().contains("will delete 1 event from before"));
    admin
        .submit("/events/retention", &[("months", "six")])
        .expect(400);
    assert_eq!(
        admin.get(&format!("{retention}?months=6")).json(200)["eventsDue"],
        1
    );
    assert_eq!(admin.get(&retention).json(200)["months"], 24);
    admin
        .submit(
            "/events/retention",
            &[("months", "6"), ("confirmed", "true")],
        )
        .expect(303);
    assert_eq!(admin.get(&retention).json(200)["months"], 6);

    admin.put(&retention, json!({ "months": 85 })).expect(400);
    let set = admin.put(&retention, json!({ "months": 84 })).json(200);
    assert_eq!((&set["months"], &set["eventsDue"]), (&json!(84), &json!(0)));
}
