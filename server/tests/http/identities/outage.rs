//! An outside compliance service: its decisions, its outages and the retry that follows one.

use serde_json::{Value, json};

use super::{
    assert_nothing_in_clear,
    compliance_service::{ComplianceService, Mood},
    shop::{IDENTITIES, assert_like, count, create, move_to, path_of, person, refused},
};
use crate::app::{TestApp, eventually};

fn decides(outcome: &str) -> Mood {
    Mood::Answers(200, json!({ "outcome": outcome }).to_string())
}

/// The demo is filled against the built-in matcher, whose hits its stories need.
fn demo_with_a_service() -> (TestApp, ComplianceService) {
    let service = ComplianceService::new(decides("ALLOW"));
    let app = TestApp::demo_with(&[
        "--compliance-url",
        &service.url,
        "--compliance-token",
        "opensesame",
    ]);
    (app, service)
}

#[track_caller]
fn assert_no_secret_in_clear(app: &TestApp) {
    assert_nothing_in_clear(
        app,
        &[
            "tarrywell",
            "thrupenny",
            "quillon",
            "1971-11-23",
            "opensesame",
        ],
    );
}

#[test]
fn its_outcome_sets_the_status() {
    let (app, service) = demo_with_a_service();
    let api = app.merchant(0);
    for (outcome, status) in [
        ("ALLOW", "ACTIVE"),
        ("REVIEW", "IN_REVIEW"),
        ("DENIED", "DENIED"),
    ] {
        service.set(decides(outcome));
        assert_eq!(
            api.post(IDENTITIES, person(json!({}))).json(201)["status"],
            status
        );
    }
    let asked = service.questions_about("Ysolde Thrupenny").remove(0);
    assert_eq!(asked.authorization, "Bearer opensesame");
    assert_like(
        &asked.body,
        json!({ "tenantId": "<tnt_>", "dateOfBirth": "1971-11-23" }),
    );

    service.set(decides("ALLOW"));
    let [path, blocked] = [(); 2].map(|()| create(&api, json!({})));
    let refresh = |path: &str| {
        api.put(&format!("{path}/compliance/refresh"), json!({}))
            .json(200)
    };
    move_to(&api, &blocked, "BLOCKED").expect(200);
    assert_eq!(refresh(&blocked)["identity"]["status"], "BLOCKED");

    let review = json!({ "outcome": "REVIEW", "reason": "List match", "score": 62.4, "matchedRuleIds": ["ofac-sdn-001"] });
    service.set(Mood::Answers(200, review.to_string()));
    assert_like(
        &refresh(&path),
        json!({ "decision": review, "identity": { "identityId": "<id_>", "status": "IN_REVIEW" } }),
    );
    assert_like(
        &api.get(&format!("{path}/compliance")).json(200),
        json!([review, { "outcome": "ALLOW" }]),
    );
    // The same outcome again changes no status.
    refresh(&path);
    assert_like(
        &api.get(&format!("{path}/status-history")).json(200),
        json!([{ "fromStatus": "ACTIVE", "toStatus": "IN_REVIEW", "actorId": "system" }, { "toStatus": "ACTIVE" }]),
    );
    assert_no_secret_in_clear(&app);
}

fn found(app: &TestApp, name: &str) -> Value {
    app.merchant(0).list(IDENTITIES, name).json(200)["items"].take()
}

#[test]
fn no_decision_is_never_a_pass() {
    let (app, service) = demo_with_a_service();
    let api = app.merchant(0);
    let path = create(&api, json!({}));
    for mood in [
        Mood::HangsUp,
        Mood::Answers(500, json!({ "outcome": "ALLOW" }).to_string()),
        Mood::Answers(200, "<html>Under maintenance</html>".into()),
        decides("PERHAPS"),
    ] {
        service.set(mood);
        for reply in [
            api.post(IDENTITIES, person(json!({ "lastName": "Unkeyed" }))),
            api.patch(&path, json!({ "lastName": "Unkeyed" })),
            api.put(&format!("{path}/compliance/refresh"), json!({})),
        ] {
            refused(reply, 503, "compliance_unavailable");
        }
    }
    assert_eq!(found(&app, "unkeyed"), json!([]));
    assert_eq!(count(&api, &format!("{path}/compliance")), 1);
    assert_no_secret_in_clear(&app);
}

#[test]
fn a_keyed_call_is_made_once_the_service_is_back() {
    let (mut app, service) = demo_with_a_service();
    const NAME: &str = "Ysolde Tarrywell";
    let body = person(json!({ "lastName": "Tarrywell" }));
    let send = |app: &TestApp, body: &Value| {
        let keyed = app.merchant(0).with("idempotency-key", "during the outage");
        keyed.post(IDENTITIES, body.clone())
    };
    service.set(Mood::HangsUp);
    let unkeyed = app
        .merchant(0)
        .post(IDENTITIES, person(json!({ "lastName": "Unkeyed" })));
    refused(unkeyed, 503, "compliance_unavailable");
    refused(send(&app, &body), 503, "compliance_unavailable");
    refused(send(&app, &body), 503, "compliance_unavailable");
    refused(
        send(&app, &person(json!({}))),
        409,
        "idempotency_key_reused",
    );
    eventually("the job has met the outage too", || {
        (service.questions_about(NAME).len() > 2).then_some(())
    });
    assert_no_secret_in_clear(&app);

    app.kill();
    service.set(decides("ALLOW"));
    app.start();
    let made = eventually("the job has made the call", || {
        found(&app, NAME).get(0).cloned()
    });

    // The key now replays the job's result, for which the service is not needed.
    service.set(Mood::HangsUp);
    let replayed = send(&app, &body).json(201);
    assert_like(
        &replayed,
        json!({ "identityId": made["identityId"], "status": "ACTIVE" }),
    );
    assert_eq!(
        count(&app.merchant(0), &format!("{}/compliance", path_of(&made))),
        1
    );
    assert_eq!(
        found(&app, "unkeyed"),
        json!([]),
        "a call without a key is not retried"
    );
}
