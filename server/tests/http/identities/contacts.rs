//! Addresses and phones, which behave alike.

use serde_json::{Value, json};

use super::{
    assert_no_personal_data_in_clear,
    shop::{assert_like, create, refused, refused_for},
};
use crate::{app::TestApp, client::text};

#[test]
fn an_address_is_added_changed_and_removed() {
    let app = TestApp::demo();
    let address = json!({ "type": "PRIMARY", "street1": "12 Loop Street", "city": "Cape Town", "postalCode": "8001", "country": "ZA" });
    let faults = [("type", "HOME"), ("country", "South Africa"), ("city", " ")];
    live_through(
        &app,
        ["addresses", "addressId", "<addr_>"],
        address,
        json!({ "type": "BILLING", "street2": "Gannet Mews" }),
        &faults,
    );
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn a_phone_is_added_changed_and_removed() {
    let app = TestApp::demo();
    let phone = json!({ "type": "MOBILE", "number": "+27600000000", "extension": "12" });
    let faults = [
        ("type", "PRIMARY"),
        ("number", "call me"),
        ("extension", "twelve"),
    ];
    live_through(
        &app,
        ["phones", "phoneId", "<ph_>"],
        phone,
        json!({ "type": "WORK", "number": "+18765550177" }),
        &faults,
    );
    assert_no_personal_data_in_clear(&app);
}

fn live_through(
    app: &TestApp,
    [kind, id, spelling]: [&str; 3],
    body: Value,
    change: Value,
    faults: &[(&str, &str)],
) {
    let api = app.merchant(0);
    let (owner, other) = (create(&api, json!({})), create(&api, json!({})));
    let list = format!("{owner}/{kind}");
    let added = api.post(&list, body.clone()).json(201);
    assert_like(&added, body.clone());
    assert_like(
        &added,
        json!({ id: spelling, "identityId": "<id_>", "createdAt": "<time>", "deletedAt": null }),
    );
    assert_eq!(api.get(&list).json(200), json!([added]));
    assert_eq!(api.get(&owner).json(200)[kind], json!([added]));

    let path = format!("{list}/{}", text(&added[id]));
    refused_for(api.post(&list, json!({})), "invalid_payload", "type");
    for (field, value) in faults {
        refused_for(
            api.put(&path, json!({ *field: value })),
            "invalid_payload",
            field,
        );
    }
    let mut expected = body;
    expected
        .as_object_mut()
        .unwrap()
        .extend(change.as_object().unwrap().clone());
    assert_like(&api.put(&path, change.clone()).json(200), expected);

    refused(api.delete(&path.replace(&owner, &other)), 404, "not_found");
    refused(api.delete(&format!("{list}/01")), 404, "not_found");
    assert_eq!(api.delete(&path).expect(204).body, b"");
    refused(api.delete(&path), 404, "not_found");
    refused(api.put(&path, change), 404, "not_found");
    assert_eq!(api.get(&list).json(200), json!([]));
    assert_eq!(api.get(&owner).json(200)[kind], json!([]));
    assert_like(
        &api.get(&format!("{list}?includeDeleted=true")).json(200),
        json!([{ id: added[id], "deletedAt": "<time>" }]),
    );
    refused_for(
        api.get(&format!("{list}?includeDeleted=perhaps")),
        "invalid_filter",
        "includeDeleted",
    );
}
