//! A merchant's requests for verification, one by one and in bulk.

use chrono::{TimeDelta, Utc};
use serde_json::json;

use crate::{
    audit::run::Run,
    scene::{SPECIMEN, ask, decide, new_request},
};

pub fn steps(run: &mut Run) {
    let merchant = run.app.merchant(0);
    let input = new_request(json!({}));
    let id =
        run.write(&merchant, "initiate_request", json!({ "input": input }))["requestId"].take();
    run.write(&merchant, "resend_link", json!({ "id": id }));
    let correction = json!({ "emailAddress": "samuel@example.com" });
    run.write(
        &merchant,
        "correct_contact",
        json!({ "id": id, "correction": correction }),
    );
    let until = json!({ "expiresAt": Utc::now() + TimeDelta::hours(48) });
    run.write(
        &merchant,
        "extend_request",
        json!({ "id": id, "until": until }),
    );
    run.write(&merchant, "withdraw_request", json!({ "id": id }));

    let asked = ask(
        &merchant,
        json!({ "mode": "in-person", "referenceNumber": "LARK-1" }),
    );
    let documents = json!({ "documentType": "passport", "front": *SPECIMEN });
    run.write(
        &merchant,
        "submit_in_person",
        json!({ "id": asked["requestId"], "documents": documents }),
    );
    decide(
        &run.app.operator(),
        &asked,
        "cleared",
        json!({ "firstName": "Sam" }),
    )
    .expect(200);
    run.write(
        &merchant,
        "verify_reference",
        json!({ "question": { "referenceNumber": "LARK-1" } }),
    );

    let file = b"name,email\nAnn Roe,ann@example.com\n".as_slice();
    let batch = run.write(&merchant, "preview_batch", json!({ "file": file }));
    run.write(
        &merchant,
        "send_batch",
        json!({ "id": batch["id"], "order": {} }),
    );
    under_a_flow(run);
}

fn under_a_flow(run: &Run) {
    let merchant = run.app.merchant(0);
    let flow = json!({ "name": "Savings", "questions": [{ "type": "yesNo", "label": "Are you employed?" }] });
    let id = run.write(&merchant, "create_flow", json!({ "flow": flow }))["id"].take();
    run.write(&merchant, "change_flow", json!({ "id": id, "flow": flow }));
    let request = ask(&merchant, json!({ "mode": "in-person", "flowId": id }))["requestId"].take();
    run.write(
        &merchant,
        "answer_in_person",
        json!({ "id": request, "answers": { "q1": true } }),
    );
    run.write(
        &merchant,
        "simulate_request",
        json!({ "id": request, "input": { "outcome": "review" } }),
    );
    run.write(&merchant, "delete_flow", json!({ "id": id }));
}
