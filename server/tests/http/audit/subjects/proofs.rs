//! A company that is entered at the counter, and what staff do with its proof.

use serde_json::json;

use crate::{
    audit::run::Run,
    scene::{SPECIMEN, ask, types},
};

pub fn steps(run: &mut Run) {
    let (merchant, staff) = (run.app.merchant(0), run.app.operator());
    let request = ask(
        &merchant,
        json!({ "mode": "in-person", "verificationRequests": types(&["company"]) }),
    )["requestId"]
        .take();
    for change in [
        json!({ "change": "state", "company": { "name": "Acme Boats", "registrationNumber": "1", "country": "GB" } }),
        json!({ "change": "add", "entry": { "isRepresentative": true, "percent": 100 } }),
    ] {
        run.write(
            &merchant,
            "change_company_in_person",
            json!({ "id": request, "change": change }),
        );
    }
    let submission = json!({ "type": "company", "stated": {}, "front": *SPECIMEN });
    let id = run.write(
        &merchant,
        "submit_proof_in_person",
        json!({ "id": request, "submission": submission }),
    )["resultId"]
        .take();
    run.app.finish_jobs();
    run.write(&staff, "analyse_report:proof", json!({ "id": id }));
    run.write(
        &staff,
        "decide_report:proof",
        json!({ "decision": { "requestId": id, "status": "cleared", "decision": {} } }),
    );
    run.write(
        &staff,
        "overturn_report:proof",
        json!({ "id": id, "input": { "reason": "Struck off." } }),
    );
    run.write(&staff, "delete_report:proof", json!({ "id": id }));
}
