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

#[test]
fn a_compliance_service_decides_and_its_outage_is_retried() {
    let service = ComplianceService::new(decides("ALLOW"));
    // The demo is filled against the built-in matcher, whose hits its stories need.
    let mut app = TestApp::demo();
    assert!(app.stop());
    app.add_flags(&[
        "--compliance-url",
        &service.url,
        "--compliance-token",
        "opensesame",
    ]);
    app.start();

    its_outcome_sets_the_status(&app, &service);
    no_decision_is_never_a_pass(&app, &service);
    a_keyed_call_is_made_once_the_service_is_back(&mut app, &service);
}

fn its_outcome_sets_the_status(app: &TestApp, service: &ComplianceService) {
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
}

fn found(app: &TestApp, name: &str) -> Value {
    app.merchant(0).list(IDENTITIES, name).json(200)["items"].take()
}

fn no_decision_is_never_a_pass(app: &TestApp, service: &ComplianceService) {
    let api = app.merchant(0);
    service.set(decides("ALLOW"));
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
    assert_eq!(found(app, "unkeyed"), json!([]));
    assert_eq!(count(&api, &format!("{path}/compliance")), 1);
}

fn a_keyed_call_is_made_once_the_service_is_back(app: &mut TestApp, service: &ComplianceService) {
    const NAME: &str = "Ysolde Tarrywell";
    let body = person(json!({ "lastName": "Tarrywell" }));
    let send = |app: &TestApp, body: &Value| {
        let keyed = app.merchant(0).with("idempotency-key", "during the outage");
        keyed.post(IDENTITIES, body.clone())
    };
    service.set(Mood::HangsUp);
    refused(send(app, &body), 503, "compliance_unavailable");
    refused(send(app, &body), 503, "compliance_unavailable");
    refused(send(app, &person(json!({}))), 409, "idempotency_key_reused");
    eventually("the job has met the outage too", || {
        (service.questions_about(NAME).len() > 2).then_some(())
    });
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

    app.kill();
    service.set(decides("ALLOW"));
    app.start();
    let made = eventually("the job has made the call", || {
        found(app, NAME).get(0).cloned()
    });

    // The key now replays the job's result, for which the service is not needed.
    service.set(Mood::HangsUp);
    let replayed = send(app, &body).json(201);
    assert_like(
        &replayed,
        json!({ "identityId": made["identityId"], "status": "ACTIVE" }),
    );
    assert_eq!(
        count(&app.merchant(0), &format!("{}/compliance", path_of(&made))),
        1
    );
    assert_eq!(
        found(app, "unkeyed"),
        json!([]),
        "a call without a key is not retried"
    );
}
