//! What a reviewer does with a case.

use countersign::Role;
use countersign::kernel::ids::ReportId;
use serde_json::{Value, json};

use crate::{
    audit::run::Run,
    client::{Client, text},
    scene::{decide, identity, submitted},
};

pub fn steps(run: &mut Run) {
    let staff = run.app.signed_in(Role::Admin);
    route(run, &staff);
    clear_and_overturn(run, &staff);
    reject_and_delete(run, &staff);
    recovery(run, &staff);
    second_approval(run, &staff);
}

fn new_report(run: &Run) -> Value {
    submitted(&run.app.merchant(0), "Sam Sample")["resultId"].take()
}

fn route(run: &Run, staff: &Client) {
    let id = new_report(run);
    run.write(staff, "claim_case", json!({ "id": id, "take_over": false }));
    run.write(staff, "release_case", json!({ "id": id }));
    run.write(
        staff,
        "comment_on_case",
        json!({ "id": id, "comment": "Looks worn" }),
    );

    let users = staff.get("/api/v1/users").json(200);
    let mut users = users["records"].as_array().unwrap().iter();
    let reviewer = users
        .find(|user| user["roles"] == json!([Role::Operations]))
        .unwrap();
    run.write(
        staff,
        "assign_case",
        json!({ "id": id, "assignment": { "userId": reviewer["id"] } }),
    );
    run.write(
        staff,
        "escalate_case",
        json!({ "id": id, "note": "Please look" }),
    );
    run.write(staff, "next_case", json!({ "wish": {} }));
}

fn clear_and_overturn(run: &Run, staff: &Client) {
    let id = new_report(run);
    let decision =
        json!({ "requestId": id, "status": "cleared", "decision": { "firstName": "Sam" } });
    run.write(
        staff,
        "decide_report:clear",
        json!({ "decision": decision }),
    );

    // Only a rule's clearance gets a spot check, and a rule needs the models. This row stands in for one.
    run.app.sql(&format!(
        "insert into rule_actions (report_id, attempt, rule_id, rule_name, is_sampled, created_at)
         select report.id, report.attempt, rule.id, 'Sampled', true, now()
         from reports report, review_rules rule where report.id = '{}' limit 1",
        text(&id).parse::<ReportId>().unwrap().uuid()
    ));
    run.write(
        staff,
        "judge_sample",
        json!({ "id": id, "verdict": { "isRight": true } }),
    );
    run.write(
        staff,
        "overturn_report",
        json!({ "id": id, "input": { "reason": "Forged" } }),
    );
}

fn reject_and_delete(run: &Run, staff: &Client) {
    let decision = json!({ "requestId": new_report(run), "status": "rejected", "decision": {} });
    run.write(
        staff,
        "decide_report:reject",
        json!({ "decision": decision }),
    );
    let id = new_report(run);
    run.write(
        staff,
        "reject_in_words",
        json!({ "id": id, "rejection": { "message": "Too dark" } }),
    );
    run.write(staff, "delete_report", json!({ "id": id }));
}

fn second_approval(run: &Run, staff: &Client) {
    let policy = json!({ "serviceMinutes": 240, "claimMinutes": 15, "mostTries": 5, "secondApproval": ["failedCheck"] });
    staff.put("/api/v1/review/policy", policy).expect(200);
    let [first, second] = [(); 2].map(|()| {
        let (id, author) = (new_report(run), run.app.operator());
        let expired = json!({ "firstName": "Sam", "expirationDate": "2020-01-01" });
        decide(&author, &json!({ "resultId": id }), "cleared", expired).expect(409);
        author
            .get(&format!("/api/v1/cases/{}", text(&id)))
            .json(200)["approval"]["id"]
            .take()
    });
    let reviewer = run.app.signed_in(Role::Operations);
    run.write(&reviewer, "approve_proposal", json!({ "id": first }));
    run.write(
        &reviewer,
        "decline_proposal",
        json!({ "id": second, "note": "It has expired" }),
    );
}

fn recovery(run: &Run, staff: &Client) {
    let cases = staff.get(&identity("recovery-sessions")).json(200);
    let mut cases = cases["records"].as_array().unwrap().iter();
    let case = cases.find(|case| case["kind"] == "lost_account").unwrap();
    let order = json!({
        "identityVerificationId": case["identityVerificationId"],
        "recoverySessionId": case["recoverySessionId"],
        "resolutionType": "same_user",
    });
    run.write(staff, "resolve_recovery", json!({ "order": order }));
}
