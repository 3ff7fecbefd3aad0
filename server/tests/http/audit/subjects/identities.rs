//! A merchant's own records of people, their screening and their erasure.

use countersign::Role;
use serde_json::{Value, json};

use crate::{
    audit::run::Run,
    client::{Client, text},
    scene::code_sent_to,
};

pub fn steps(run: &mut Run) {
    let admin = run.app.signed_in(Role::MerchantAdmin);
    let id = create(run, &admin, "Ysolde", "Thrupenny");
    let change = |name, input: Value| run.write(&admin, name, json!({ "id": id, "input": input }));
    change("correct_identity", json!({ "middleName": "Perpetua" }));
    change("replace_profile", json!({ "displayName": "Izzy" }));
    change(
        "replace_metadata",
        json!({ "metadata": { "tier": "gold" } }),
    );
    run.write(&admin, "refresh_compliance", json!({ "id": id }));
    contacts(run, &admin, &id);
    factors(run, &admin, &id);
    change("change_status", json!({ "nextStatus": "BLOCKED" }));
    run.write(&admin, "delete_identity", json!({ "id": id }));

    privacy(run, &admin);
    screening(run, &admin);
}

fn create(run: &Run, admin: &Client, first: &str, last: &str) -> Value {
    let email = format!("{first}@example.com");
    let input =
        json!({ "type": "INDIVIDUAL", "email": email, "firstName": first, "lastName": last });
    run.write(admin, "create_identity", json!({ "input": input }))["identityId"].take()
}

fn contacts(run: &Run, admin: &Client, id: &Value) {
    let input = json!({ "type": "PRIMARY", "street1": "3 Gannet Mews", "city": "Kingston", "country": "JM" });
    let address =
        run.write(admin, "add_address", json!({ "id": id, "input": input }))["addressId"].take();
    run.write(
        admin,
        "update_address",
        json!({ "id": id, "address": address, "input": input }),
    );
    run.write(
        admin,
        "remove_address",
        json!({ "id": id, "address": address }),
    );

    let input = json!({ "type": "HOME", "number": "+18765550123" });
    let phone =
        run.write(admin, "add_phone", json!({ "id": id, "input": input }))["phoneId"].take();
    run.write(
        admin,
        "update_phone",
        json!({ "id": id, "phone": phone, "input": input }),
    );
    run.write(admin, "remove_phone", json!({ "id": id, "phone": phone }));
}

fn factors(run: &Run, admin: &Client, id: &Value) {
    let email = "ysolde@example.com";
    let input = json!({ "kind": "EMAIL_OTP", "handle": email });
    let factor =
        run.write(admin, "create_factor", json!({ "id": id, "input": input }))["id"].take();
    let input = json!({ "code": code_sent_to(&run.app, email) });
    run.write(
        admin,
        "verify_factor",
        json!({ "id": factor, "input": input }),
    );
    run.write(admin, "revoke_factor", json!({ "id": factor }));
}

fn privacy(run: &Run, admin: &Client) {
    let id = create(run, admin, "Odile", "Evanesce");
    run.write(admin, "export_person", json!({ "id": id }));
    run.write(
        admin,
        "place_hold",
        json!({ "id": id, "reason": "A court order" }),
    );
    run.write(admin, "release_hold", json!({ "id": id }));
    run.write(admin, "erase_identity", json!({ "id": id }));
}

fn screening(run: &Run, admin: &Client) {
    let file = b"full_name\nMarigold Hollyhock\n".as_slice();
    let upload = json!({ "name": "Barred", "files": [{ "name": "barred.csv", "bytes": file }] });
    // The JSON route takes the bare file.
    let imported = run.write(
        admin,
        "import_watchlists",
        json!({ "upload": upload, "file": file }),
    );
    let list = &imported.get("records").unwrap_or(&imported)[0];

    let listed = create(run, admin, "Marigold", "Hollyhock");
    let hits = admin
        .get(&format!("/api/cis/v1/identities/{}/hits", text(&listed)))
        .json(200);
    let input = json!({ "status": "dismissed", "comment": "Another person" });
    run.write(
        admin,
        "decide_hit",
        json!({ "id": hits[0]["hitId"], "input": input }),
    );
    let twin = create(run, admin, "Hollyhock", "Marigold");
    let hits = admin
        .get(&format!("/api/cis/v1/identities/{}/hits", text(&twin)))
        .json(200);
    let input = json!({ "hitIds": [hits[0]["hitId"]], "status": "confirmed" });
    run.write(admin, "decide_hits", json!({ "input": input }));
    run.write(admin, "delete_watchlist", json!({ "id": list["id"] }));
}
