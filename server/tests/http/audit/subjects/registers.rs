//! TRN reports, traffic tickets and the registers behind them.

use serde_json::json;

use crate::{audit::run::Run, client::Client, scene::identity};

/// Of the demo's cleared driver.
const LICENCE: &str = "900418263";

pub fn steps(run: &mut Run) {
    let staff = run.app.operator();
    trn_reports(run, &staff);

    let question = json!({ "driverLicenceNumber": LICENCE, "phoneNumber": "+18765550123" });
    for name in ["find_tickets", "send_ticket_email", "send_ticket_sms"] {
        run.write(&staff, name, json!({ "question": question }));
    }

    let file = format!("licence,ticket,status,fine\n{LICENCE},T1,unpaid,40\n").into_bytes();
    let edition = json!({ "register": "tickets", "fileName": "tickets.csv" });
    let id = run.write(
        &staff,
        "upload_register",
        json!({ "edition": edition, "file": file }),
    )["id"]
        .take();
    run.app.finish_jobs();
    run.write(&staff, "put_in_force", json!({ "id": id }));
    run.write(&staff, "discard_import", json!({ "id": id }));
}

fn trn_reports(run: &Run, staff: &Client) {
    let found = staff.list(&identity("trn/results"), json!({ "keywords": "priya" }));
    let id = found.json(200)["records"][0]["_id"].take();
    let question = json!({ "trn": "900111222", "reportId": id });
    run.write(staff, "validate_trn", json!({ "question": question }));
    run.write(
        staff,
        "validate_typed_trn",
        json!({ "question": question, "typed": {} }),
    );
    let decision = json!({ "requestId": id, "status": "cleared", "decision": { "documentNumber": "900111222" } });
    run.write(staff, "decide_trn_report", json!({ "decision": decision }));
    run.write(staff, "delete_trn_report", json!({ "id": id }));
}
