//! Webhooks, events, branding, saved views and the upkeep of the installation.

use countersign::Role;
use serde_json::json;

use crate::{
    audit::run::Run,
    client::Client,
    receiver::Receiver,
    scene::{SPECIMEN, decide, submitted},
};

pub fn steps(run: &mut Run) {
    let admin = run.app.signed_in(Role::MerchantAdmin);
    webhooks(run, &admin);

    let workspace = &run.app.credentials()["merchants"][0]["tenantId"];
    let input = json!({ "eventType": "ani_blocked", "scopeDimension": "caller_ani", "scopeValues": ["+15551234567"] });
    run.write(
        &admin,
        "report_event",
        json!({ "workspace": workspace, "input": input }),
    );
    run.write(
        &admin,
        "set_retention",
        json!({ "workspace": workspace, "new": { "months": 36 } }),
    );

    run.write(
        &admin,
        "change_brand",
        json!({ "change": { "sendsReminders": false } }),
    );
    run.write(&admin, "set_logo:upload", json!({ "picture": *SPECIMEN }));
    run.write(&admin, "set_logo:remove", json!({}));
    run.write(&admin, "save_brand", json!({ "logo": "remove" }));

    let view = json!({ "list": "results", "name": "Cleared", "query": "status=cleared" });
    let saved = run.write(&admin, "save_view", json!({ "view": view }));
    run.write(&admin, "delete_view", json!({ "id": saved["id"] }));

    let staff = run.app.operator();
    run.write(
        &staff,
        "set_retention_period",
        json!({ "kind": "messages", "days": 400 }),
    );
    run.write(&staff, "retry_jobs", json!({ "name": "analyse_report" }));
    run.write(&staff, "retry_messages", json!({}));
    run.write(&staff, "verify_audit", json!({}));
}

fn webhooks(run: &Run, admin: &Client) {
    let receiver = Receiver::new();
    let id = run.write(
        admin,
        "create_webhook",
        json!({ "new": { "url": receiver.url() } }),
    )["id"]
        .take();
    run.write(admin, "enable_webhook", json!({ "id": id }));
    run.write(admin, "rotate_webhook_secret", json!({ "id": id }));

    let asked = submitted(admin, "Sam Sample");
    decide(&run.app.operator(), &asked, "rejected", json!({})).expect(200);
    let delivery = &receiver.answer(204).headers["webhook-id"];
    run.write(admin, "replay_delivery", json!({ "id": delivery }));
    run.write(admin, "delete_webhook", json!({ "id": id }));
}
