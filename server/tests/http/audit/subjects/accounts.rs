//! Tenants, users, passwords, sessions and API keys.

use countersign::Role;
use countersign_server::cookies;
use serde_json::{Value, json};

use crate::{
    audit::run::Run,
    client::text,
    scene::{token_of, token_sent_to},
};

const EMAIL: &str = "wren@example.com";
const PASSWORDS: [&str; 3] = [
    "marble kettle orbit fern",
    "walnut harbour tin comet",
    "lantern pebble ninety owls",
];

pub fn steps(run: &mut Run) {
    let staff = run.app.signed_in(Role::Admin);
    let tenant = run.write(
        &staff,
        "create_tenant",
        json!({ "input": { "name": "Larkspur" } }),
    )["id"]
        .take();
    let user = join(run, &tenant);
    passwords_and_sessions(run);
    api_keys(run);

    run.write(
        &staff,
        "change_roles",
        json!({ "id": user, "roles": ["merchant-admin"] }),
    );
    run.write(&staff, "reset_totp", json!({ "id": user }));
    run.write(
        &staff,
        "require_totp",
        json!({ "tenant": tenant, "is_required": true }),
    );

    run.write(
        &staff,
        "rename_tenant",
        json!({ "id": tenant, "name": "Larkspur Loans" }),
    );
    run.write(&staff, "close_merchant", json!({ "id": tenant }));

    // A tenant's last administrator cannot be disabled, so this is another tenant's viewer.
    let admin = run.app.signed_in(Role::MerchantAdmin);
    let users = admin.get("/api/v1/users").json(200);
    let mut users = users["records"].as_array().unwrap().iter();
    let viewer = users
        .find(|user| user["roles"] == json!(["merchant-viewer"]))
        .unwrap();
    run.write(&admin, "disable_user", json!({ "id": viewer["id"] }));
    run.write(&admin, "enable_user", json!({ "id": viewer["id"] }));
}

/// Gives the new user's id.
fn join(run: &Run, tenant: &Value) -> Value {
    let input =
        json!({ "name": "Wren", "email": EMAIL, "roles": ["merchant-viewer"], "tenantId": tenant });
    let mut invitation = run.write(
        &run.app.operator(),
        "invite_user",
        json!({ "input": input }),
    );
    let acceptance = json!({ "token": token_of(&invitation["link"]), "password": PASSWORDS[0] });
    run.write(&run.app.anonymous(), "accept_invitation", acceptance);
    invitation["userId"].take()
}

fn passwords_and_sessions(run: &Run) {
    let visitor = run.app.anonymous();
    run.write(
        &visitor,
        "request_password_reset",
        json!({ "email": EMAIL }),
    );
    let token = token_sent_to(&run.app, EMAIL, "/reset-password/");
    run.write(
        &visitor,
        "reset_password",
        json!({ "token": token, "password": PASSWORDS[1] }),
    );

    let login = json!({ "email": EMAIL, "password": PASSWORDS[1] });
    let session = run.write(&visitor, "sign_in", json!({ "input": login }));
    let browser = visitor.with_cookie(cookies::SESSION, &session["token"]);
    run.app.sign_in(&login);
    let sign_ins = browser.post("/rpc/list_sign_ins", json!({})).json(200);
    run.write(
        &browser,
        "end_sign_in",
        json!({ "id": text(&sign_ins[1]["id"]) }),
    );

    let change = json!({ "currentPassword": PASSWORDS[1], "newPassword": PASSWORDS[2] });
    run.write(&browser, "change_password", json!({ "input": change }));
    run.write(&browser, "sign_out", json!({}));
}

fn api_keys(run: &Run) {
    let admin = run.app.signed_in(Role::MerchantAdmin);
    let wanted = json!({ "name": "Program", "privileges": ["manage_users"] });
    let first = run.write(&admin, "create_api_key", json!({ "input": wanted }));
    let second = run.write(&admin, "issue_api_key", json!({ "order": wanted }));
    run.write(
        &admin,
        "rotate_api_key",
        json!({ "id": first["key"]["id"] }),
    );
    run.write(
        &admin,
        "revoke_api_key",
        json!({ "id": second["key"]["id"] }),
    );
}
