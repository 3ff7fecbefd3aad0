//! Repeats of a write under one `Idempotency-Key`.

use std::{sync::Barrier, thread};

use serde_json::{Value, json};

use super::{
    assert_no_personal_data_in_clear,
    shop::{IDENTITIES, count, create, path_of, person, refused, refused_for},
};
use crate::{
    app::TestApp,
    client::{Client, JSON, Reply, text},
};

const KEY: &str = "idempotency-key";

#[test]
fn every_write_replays() {
    let app = TestApp::demo();
    let api = app.merchant(0);
    let audited = || api.get("/api/v1/audit").json(200)["paging"]["recordCount"].take();
    let mut calls = 0;
    let mut twice = |method: &str, path: &str, body: Value, status: u16| -> Value {
        calls += 1;
        let keyed = api.with(KEY, &format!("every write {calls}"));
        let send = || {
            keyed
                .send(method, path, JSON, body.to_string().as_bytes())
                .expect(status)
                .text()
        };
        let before = audited();
        let (first, between) = (send(), audited());
        assert_ne!(before, between, "{method} {path} left no audit entry");
        assert_eq!((&send(), audited()), (&first, between), "{method} {path}");
        serde_json::from_str(&first).unwrap_or_default()
    };

    let path = path_of(&twice("POST", IDENTITIES, person(json!({})), 201));
    twice("PATCH", &path, json!({ "middleName": "Perpetua" }), 200);
    twice(
        "PUT",
        &format!("{path}/profile"),
        json!({ "displayName": "Izzy" }),
        200,
    );
    twice(
        "PUT",
        &format!("{path}/metadata"),
        json!({ "metadata": { "tier": "gold" } }),
        200,
    );
    twice("PUT", &format!("{path}/compliance/refresh"), json!({}), 200);
    twice(
        "PUT",
        &format!("{path}/status"),
        json!({ "nextStatus": "BLOCKED" }),
        200,
    );
    for (kind, id, body) in [
        (
            "addresses",
            "addressId",
            json!({ "type": "PRIMARY", "street1": "3 Gannet Mews", "city": "Kingston", "country": "JM" }),
        ),
        (
            "phones",
            "phoneId",
            json!({ "type": "HOME", "number": "876 555 0177" }),
        ),
    ] {
        let added = twice("POST", &format!("{path}/{kind}"), body.clone(), 201);
        let one = format!("{path}/{kind}/{}", text(&added[id]));
        twice("PUT", &one, body, 200);
        twice("DELETE", &one, json!({}), 204);
    }
    let wanted = json!({ "kind": "EMAIL_OTP", "handle": "quillon.twice@example.com" });
    let factor = twice("POST", &format!("{path}/factors"), wanted, 201);
    let factor = format!("/api/cis/v1/factors/{}", text(&factor["id"]));
    twice(
        "POST",
        &format!("{factor}/verify"),
        json!({ "code": "000000" }),
        400,
    );
    twice("DELETE", &factor, json!({}), 204);
    twice("DELETE", &path, json!({}), 204);
    assert_no_personal_data_in_clear(&app);
}

fn at_once(send: impl Fn() -> Reply + Sync) -> Vec<Reply> {
    const CALLS: usize = 24;
    let gate = Barrier::new(CALLS);
    thread::scope(|scope| {
        let racing = [(); CALLS].map(|()| {
            scope.spawn(|| {
                gate.wait();
                send()
            })
        });
        racing.map(|call| call.join().unwrap()).into()
    })
}

#[track_caller]
fn one_reply(replies: Vec<Reply>) -> Value {
    let mut bodies: Vec<_> = replies.into_iter().map(|reply| reply.json(201)).collect();
    bodies.dedup();
    assert_eq!(bodies.len(), 1, "{bodies:?}");
    bodies.remove(0)
}

#[test]
fn simultaneous_repeats_make_one_person() {
    let app = TestApp::demo();
    let (api, body) = (app.merchant(0), person(json!({})));
    let path = path_of(&one_reply(at_once(|| {
        api.with(KEY, "racing").post(IDENTITIES, body.clone())
    })));
    assert_eq!(count(&api, &format!("{path}/compliance")), 1);

    let (phones, phone) = (
        format!("{path}/phones"),
        json!({ "type": "HOME", "number": "+18765550177" }),
    );
    one_reply(at_once(|| {
        api.with(KEY, "racing phone").post(&phones, phone.clone())
    }));
    assert_eq!(count(&api, &phones), 1);

    // Without a key it is the email address that lets only one through.
    let body = person(json!({}));
    let mut statuses: Vec<_> = at_once(|| api.post(IDENTITIES, body.clone()))
        .iter()
        .map(|reply| reply.status)
        .collect();
    statuses.sort_unstable();
    assert!(
        statuses[0] == 201 && statuses[1..].iter().all(|status| *status == 409),
        "{statuses:?}"
    );
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn a_key_belongs_to_one_call_of_one_tenant() {
    let app = TestApp::demo();
    let (api, body) = (app.merchant(0).with(KEY, "one call"), person(json!({})));
    // A refusal that changed nothing leaves the key free.
    api.post(IDENTITIES, person(json!({ "email": "nobody" })))
        .expect(400);
    let created = api.post(IDENTITIES, body.clone()).json(201);
    let respaced = format!("{body:#}");
    assert_eq!(
        api.send("POST", IDENTITIES, JSON, respaced.as_bytes())
            .json(201),
        created
    );
    refused(
        api.post(IDENTITIES, person(json!({}))),
        409,
        "idempotency_key_reused",
    );
    refused(
        api.delete(&path_of(&created)),
        409,
        "idempotency_key_reused",
    );

    let theirs = app.merchant(1).with(KEY, "one call").post(IDENTITIES, body);
    assert_ne!(theirs.json(201)["identityId"], created["identityId"]);

    let deleter = api.with(KEY, "one person");
    let [first, second] = [(); 2].map(|()| create(&app.merchant(0), json!({})));
    deleter.delete(&first).expect(204);
    refused(deleter.delete(&second), 409, "idempotency_key_reused");
    for key in [String::new(), "k".repeat(256)] {
        refused_for(
            api.with(KEY, &key).delete(&second),
            "invalid_header",
            "Idempotency-Key",
        );
    }
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn a_reply_outlives_a_crash() {
    let mut app = TestApp::demo();
    let body = person(json!({}));
    let send = |api: Client| {
        api.with(KEY, "before the crash")
            .post(IDENTITIES, body.clone())
            .json(201)
    };
    let created = send(app.merchant(0));
    assert_no_personal_data_in_clear(&app);
    app.kill();
    app.start();
    assert_eq!(send(app.merchant(0)), created);
    refused(
        app.merchant(0).post(IDENTITIES, body.clone()),
        409,
        "identity_exists",
    );
}
