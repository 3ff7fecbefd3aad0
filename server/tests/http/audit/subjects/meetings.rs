//! A video call, from its invitation to its end.

use countersign::Role;
use serde_json::json;

use crate::{
    audit::run::Run,
    client::text,
    scene::{SPECIMEN, identity, token_sent_to},
};

pub fn steps(run: &mut Run) {
    let (staff, agent) = (run.app.operator(), run.app.signed_in(Role::Operations));
    // A recovery case has an earlier record, from which questions can be drawn.
    let cases = staff.get(&identity("recovery-sessions")).json(200);
    let mut cases = cases["records"].as_array().unwrap().iter();
    let report =
        &cases.find(|case| case["kind"] == "lost_account").unwrap()["identityVerificationId"];
    run.write(
        &agent,
        "request_meeting",
        json!({ "report": report, "input": {} }),
    );

    let token = token_sent_to(&run.app, "renee.b@example.org", "/meet/");
    run.write(
        &run.app.anonymous(),
        "enter_room",
        json!({ "token": token }),
    );

    let name = staff
        .get(&identity(&format!("meetings/{}", text(report))))
        .json(200)["meetingId"]
        .take();
    run.write(&agent, "join_meeting", json!({ "name": name }));
    run.write(
        &agent,
        "save_notes",
        json!({ "name": name, "notes": "Held it up" }),
    );
    run.write(
        &agent,
        "save_still",
        json!({ "name": name, "picture": *SPECIMEN }),
    );
    run.write(&agent, "ask_question", json!({ "name": name }));
    run.write(
        &agent,
        "answer_question",
        json!({ "name": name, "answer": "1980-01-31" }),
    );
    run.write(&agent, "close_meeting", json!({ "name": name }));
}
