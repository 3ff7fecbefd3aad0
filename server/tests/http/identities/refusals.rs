//! Each way to get a call wrong, and the code that it is answered with.

use countersign::Role;
use serde_json::{Map, Value, json};

use super::{
    assert_no_personal_data_in_clear,
    shop::{IDENTITIES, SCOPES, Shop, create, person, refused, refused_for},
};
use crate::{
    app::TestApp,
    client::{JSON, text},
};

#[test]
fn a_bad_body_is_refused_by_field() {
    let app = TestApp::demo();
    let api = app.merchant(0);
    for body in [&b"{\"type\":"[..], b"[]", b"type=INDIVIDUAL", b"\xff"] {
        refused_for(
            api.send("POST", IDENTITIES, JSON, body),
            "invalid_payload",
            "body",
        );
    }
    refused_for(
        api.post(IDENTITIES, json!({ "type": "INDIVIDUAL" })),
        "invalid_payload",
        "email",
    );
    for (change, field) in [
        (json!({ "type": "COMPANY" }), "type"),
        (json!({ "type": "SCREENED_COMPANY" }), "type"),
        (json!({ "email": "nobody" }), "email"),
        (json!({ "firstName": 7 }), "firstName"),
        (json!({ "firstName": " ", "lastName": null }), "firstName"),
        (json!({ "lastName": "a\u{0}b" }), "lastName"),
        (json!({ "lastName": "a".repeat(201) }), "lastName"),
        (json!({ "dateOfBirth": "1993-02-30" }), "dateOfBirth"),
        (json!({ "dateOfBirth": "01/04/1993" }), "dateOfBirth"),
        (json!({ "dateOfBirth": "2993-04-01" }), "dateOfBirth"),
        (json!({ "metadata": ["vip"] }), "metadata"),
        (
            json!({ "profile": { "avatarUrl": "picture.png" } }),
            "profile.avatarUrl",
        ),
    ] {
        refused_for(
            api.post(IDENTITIES, person(change)),
            "invalid_payload",
            field,
        );
    }
    let twice_wrong = api.post(
        IDENTITIES,
        person(json!({ "email": "nobody", "dateOfBirth": "soon" })),
    );
    assert_eq!(
        refused(twice_wrong, 400, "invalid_payload")["errors"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    create(&api, json!({ "firstName": null, "dateOfBirth": null }));
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn metadata_past_a_limit_is_refused() {
    let app = TestApp::demo();
    let api = app.merchant(0);
    let identity = create(&api, json!({}));
    let path = format!("{identity}/metadata");
    let filled = |keys: usize, value: &str| -> Value {
        Map::from_iter((0..keys).map(|n| (format!("k{n:063}"), json!(value)))).into()
    };
    // The limits count characters, and hold for a client that escapes each one.
    let fullest = json!({ "metadata": filled(100, &"😀".repeat(1000)) });
    let escaped = fullest.to_string().replace('😀', r"\ud83d\ude00");
    api.send("PUT", &path, JSON, escaped.as_bytes()).expect(200);

    let long_key = format!("metadata.{}", "k".repeat(64));
    for (metadata, field) in [
        (filled(101, "v"), "metadata"),
        (json!({ "k".repeat(65): "v" }), &long_key),
        (json!({ "note": "v".repeat(1001) }), "metadata.note"),
        (json!({ "tier": 1 }), "metadata.tier"),
        (json!({ "tier": null }), "metadata.tier"),
        (json!({ "tier": { "name": "gold" } }), "metadata.tier"),
        (json!({ "crm-id": "v" }), "metadata.crm-id"),
        (json!({ "Segment": "v" }), "metadata.Segment"),
    ] {
        let change = json!({ "metadata": metadata });
        refused_for(api.put(&path, change.clone()), "invalid_payload", field);
        refused_for(
            api.post(IDENTITIES, person(change)),
            "invalid_payload",
            field,
        );
    }
    refused_for(api.put(&path, json!({})), "invalid_payload", "metadata");
    assert!(api.get(&identity).json(200)["metadata"] == fullest["metadata"]);
    assert_eq!(
        api.put(&path, json!({ "metadata": {} })).json(200)["metadata"],
        json!({})
    );
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn a_call_needs_a_good_key_and_its_own_tenant() {
    let app = TestApp::demo();
    let api = app.merchant(0);
    for caller in [api.without("authorization"), api.with_key(&json!("wrong"))] {
        let reply = caller.get(IDENTITIES);
        assert_eq!(reply.header("www-authenticate"), "Bearer");
        refused(reply, 401, "unauthorized");
    }
    for unnamed in [api.without("x-tenant-id"), api.with("x-tenant-id", "")] {
        refused_for(unnamed.get(IDENTITIES), "invalid_header", "X-Tenant-Id");
        refused_for(
            unnamed.post(IDENTITIES, person(json!({}))),
            "invalid_header",
            "X-Tenant-Id",
        );
        refused_for(
            unnamed.delete("/api/cis/v1/factors/1"),
            "invalid_header",
            "X-Tenant-Id",
        );
    }
    let credentials = app.credentials();
    let another = text(&credentials["merchants"][1]["tenantId"]);
    for (caller, named) in [
        (&api, another),
        (&api, "tnt_za"),
        (&app.operator(), another),
    ] {
        refused(
            caller.with("x-tenant-id", named).get(IDENTITIES),
            403,
            "tenant_mismatch",
        );
    }
    let feed = format!("/api/workspaces/{another}/identity-events");
    refused(
        api.with("x-tenant-id", another).get(&feed),
        403,
        "tenant_mismatch",
    );
    refused(app.anonymous().get(&feed), 401, "unauthorized");
    api.with("x-tenant-id", another)
        .get("/api/v1/users")
        .expect(403);

    let browser = app.signed_in(Role::MerchantAdmin);
    browser.get(IDENTITIES).expect(200);
    let from_elsewhere = browser.with("sec-fetch-site", "cross-site");
    refused(
        from_elsewhere.post(IDENTITIES, person(json!({}))),
        403,
        "cross_site_request",
    );
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn each_scope_opens_only_its_own_routes() {
    let app = TestApp::demo();
    let shop = Shop::new(&app);
    let keys = SCOPES.map(|scope| (scope, shop.key(&[scope])));
    let routes = countersign_server::api::routes();
    let ours = routes.iter().filter(|(_, path)| {
        ["identities", "factors", "hits"]
            .iter()
            .any(|name| path.starts_with(&format!("/api/cis/v1/{name}")))
    });
    let mut checked = 0;
    for (method, template) in ours {
        let needed = match (method.as_str(), template.as_str()) {
            (_, path)
                if ["/erase", "/privacy", "/export", "/legal-hold"]
                    .iter()
                    .any(|end| path.ends_with(end)) =>
            {
                "identities:erase"
            }
            ("GET", _) => "identities:read",
            ("POST", IDENTITIES) => "identities:create",
            _ => "identities:write",
        };
        for (scope, key) in &keys {
            let reply = key.send(
                method.as_str(),
                &template.replace(['{', '}'], ""),
                JSON,
                b"{}",
            );
            if *scope == needed {
                assert!(
                    [200, 400, 404].contains(&reply.status),
                    "{method} {template}"
                );
            } else {
                assert!(
                    text(&refused(reply, 403, "insufficient_scope")["detail"]).contains(needed)
                );
                checked += 1;
            }
        }
    }
    assert!(checked >= 50);
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn bad_paths_methods_and_sizes_are_refused() {
    let app = TestApp::demo();
    let api = app.merchant(0);
    for id in ["id_123", "%ff", "null"] {
        let refusal = refused(api.get(&format!("{IDENTITIES}/{id}")), 404, "not_found");
        assert!(text(&refusal["detail"]).contains("malformed"));
    }
    refused(
        api.get(&format!("{IDENTITIES}/id_6765a1f0c3d94e7b8a215f06")),
        404,
        "not_found",
    );
    for path in [
        "/api/cis/v1/nothing",
        "/api/cis/v2/identities",
        "/api/workspaces",
    ] {
        refused(api.get(path), 404, "not_found");
    }
    let reply = api.delete(IDENTITIES);
    assert!(reply.header("allow").contains("POST"));
    refused(reply, 405, "method_not_allowed");
    refused(
        api.send("POST", IDENTITIES, JSON, &vec![b' '; 2048 * 1024 + 1]),
        413,
        "payload_too_large",
    );
    assert_no_personal_data_in_clear(&app);
}
