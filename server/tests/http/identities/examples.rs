//! The calls that a client starts with, and the shape of each reply.

use serde_json::json;

use super::{
    assert_no_personal_data_in_clear,
    shop::{
        IDENTITIES, Shop, assert_like, count, create, move_to, path_of, person, refused,
        refused_for,
    },
};
use crate::{app::TestApp, client::text};

#[test]
fn a_person_is_created_read_and_found() {
    let app = TestApp::demo();
    let api = Shop::new(&app).api;
    let mut body = json!({
        "type": "INDIVIDUAL", "email": "user@example.com", "firstName": "Lerato", "lastName": "Nkosi",
        "dateOfBirth": "1993-04-01", "metadata": { "crmId": "sf_98231" },
    });
    let keyed = api.with("idempotency-key", "0b9f6a52-5f0e-4d55-9d0b-6c1f0a7e3c11");
    let created = keyed.post(IDENTITIES, body.clone()).json(201);
    assert_like(
        &created,
        json!({
            "identityId": "<id_>", "status": "ACTIVE", "createdAt": "<time>", "updatedAt": "<time>",
            "metadata": { "crmId": "sf_98231" },
        }),
    );
    // A key may create without being able to read.
    assert_eq!(created.as_object().unwrap().len(), 5);

    let path = path_of(&created);
    let read = api.get(&path).json(200);
    assert_like(&read, body.clone());
    assert_like(&read, created.clone());
    assert_like(&read, json!({ "addresses": [], "phones": [] }));
    api.get(&path.replace("/id_", "/")).expect(200);

    let found = json!({
        "total": 1,
        "items": [{
            "identityId": created["identityId"], "type": "INDIVIDUAL", "status": "ACTIVE",
            "displayName": "Lerato Nkosi", "email": "user@example.com", "createdAt": "<time>", "updatedAt": "<time>",
        }],
    });
    for query in [
        "",
        "?status=ACTIVE,IN_REVIEW&query=lerato",
        "?status=ACTIVE&type=INDIVIDUAL&limit=25&offset=0",
        "?status=ACTIVE%2CIN_REVIEW&query=lerato&limit=50&offset=0",
    ] {
        assert_like(
            &api.get(&format!("{IDENTITIES}{query}")).json(200),
            found.clone(),
        );
    }

    assert_like(
        &api.get(&format!("{path}/compliance")).json(200),
        json!([{ "complianceResultId": "<cmp_>", "outcome": "ALLOW", "checkedAt": "<time>" }]),
    );

    body["email"] = json!(" USER@Example.com ");
    body.as_object_mut().unwrap().remove("metadata");
    refused(api.post(IDENTITIES, body.clone()), 409, "identity_exists");
    assert_eq!(
        Shop::new(&app).api.post(IDENTITIES, body).json(201)["metadata"],
        json!({})
    );
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn metadata_profile_and_details_are_changed() {
    let app = TestApp::demo();
    let api = app.merchant(0);
    let path = create(&api, json!({ "metadata": { "old_key": "gone" } }));
    let metadata = json!({ "metadata": { "crmId": "sf_98231", "segment": "vip" } });
    let replaced = api
        .put(&format!("{path}/metadata"), metadata.clone())
        .json(200);
    assert_eq!(replaced["metadata"], metadata["metadata"]);
    assert_eq!(api.get(&path).json(200)["metadata"], metadata["metadata"]);

    let profile = json!({ "displayName": "Izzy", "avatarUrl": "https://example.com/i.png", "preferredLanguage": "pt-BR" });
    api.put(&format!("{path}/profile"), profile.clone())
        .expect(200);
    assert_like(
        &api.get(&path).json(200),
        json!({ "displayName": "Izzy", "profile": profile }),
    );

    let screenings = format!("{path}/compliance");
    api.patch(&path, json!({ "email": "quillon.moved@example.com" }))
        .expect(200);
    assert_eq!(count(&api, &screenings), 1);
    api.patch(
        &path,
        json!({ "lastName": "Farthingale", "dateOfBirth": "" }),
    )
    .expect(200);
    assert_eq!(count(&api, &screenings), 2);
    assert_like(
        &api.get(&path).json(200),
        json!({ "email": "quillon.moved@example.com", "firstName": "Ysolde", "lastName": "Farthingale", "dateOfBirth": null }),
    );
    assert_eq!(
        api.get(&format!("{IDENTITIES}?query=farthing")).json(200)["total"],
        1
    );

    let other = create(&api, json!({}));
    refused(
        api.patch(&other, json!({ "email": "Quillon.Moved@example.com" })),
        409,
        "identity_exists",
    );
    refused_for(
        api.patch(&other, json!({ "status": "ACTIVE" })),
        "invalid_payload",
        "status",
    );
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn a_deleted_person_is_gone() {
    let app = TestApp::demo();
    let (api, body) = (app.merchant(0), person(json!({ "lastName": "Evanesce" })));
    let path = path_of(&api.post(IDENTITIES, body.clone()).json(201));
    assert_eq!(api.delete(&path).expect(204).body, b"");
    for rest in [
        "",
        "/status-history",
        "/compliance",
        "/addresses",
        "/phones",
        "/factors",
        "/hits",
    ] {
        refused(api.get(&format!("{path}{rest}")), 404, "not_found");
    }
    refused(api.delete(&path), 404, "not_found");
    refused(move_to(&api, &path, "BLOCKED"), 404, "not_found");
    let search = api.get(&format!("{IDENTITIES}?query=evanesce")).json(200);
    assert_eq!(search, json!({ "items": [], "total": 0 }));
    api.post(IDENTITIES, body).expect(201);
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn the_reference_shows_the_api() {
    let app = TestApp::demo();
    let document = app.anonymous().get("/openapi.json").json(200);
    let create = &document["paths"][IDENTITIES]["post"];
    assert_like(
        &create["parameters"],
        json!([{ "name": "X-Tenant-Id", "in": "header", "required": true }, { "name": "Idempotency-Key", "in": "header" }]),
    );
    let schema =
        |status: &str| &create["responses"][status]["content"]["application/json"]["schema"];
    assert!(text(&schema("default")["$ref"]).ends_with("/CodedRefusal"));
    assert_like(
        &schema("201")["properties"]["identityId"]["examples"],
        json!(["<id_>"]),
    );
    let delete = &document["paths"][format!("{IDENTITIES}/{{identityId}}")]["delete"];
    assert!(
        delete["responses"]["204"]
            .as_object()
            .is_some_and(|reply| !reply.contains_key("content"))
    );

    let page = app.anonymous().get("/docs/api").expect(200).text();
    for shown in [
        "X-Tenant-Id",
        "Idempotency-Key",
        "includeDeleted",
        "addr_6765",
        "FROZEN",
        "identity.status_changed",
    ] {
        assert!(page.contains(shown), "the reference lacks {shown}");
    }
}
