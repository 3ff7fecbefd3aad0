//! TRNs, tickets, badges and references over the wire, and the command that imports a register.

use std::process::Command;

use serde_json::{Value, json};

use crate::{
    app::{TestApp, eventually},
    client::text,
    contract::assert_has,
    scene::identity,
};

/// Of the demo's cleared driver.
const LICENCE: &str = "900418263";

fn driver(app: &TestApp, list: &str) -> Value {
    app.operator()
        .list(&identity(list), json!({ "keywords": "marcia" }))
        .json(200)
}

#[test]
fn a_trn_report_is_validated_decided_and_deleted() {
    let app = TestApp::demo();
    let (staff, list) = (app.operator(), driver(&app, "trn/results"));
    assert_has(
        &list["records"][0],
        "_id name status documentNumber documentType createdAt updatedAt meta/accountNumber meta/phoneNumber",
    );
    assert_eq!(
        list["columns"][0]["urlPrefix"],
        "/identity/trn/report/{id}/details"
    );
    assert_eq!(
        list["filters"][1]["options"],
        json!(["trnCard", "trnLetter", "driverLicence", "nationalIdCard"])
    );

    let question =
        json!({ "trn": "id-check", "reportId": driver(&app, "results")["records"][0]["_id"] });
    let validated = staff.post(&identity("trn/validate"), question).json(200);
    assert_eq!(
        (&validated["success"], &validated["trnReport"]["status"]),
        (&json!(true), &json!("completed"))
    );
    assert_has(
        &validated["trnReport"]["result"],
        "trnNumber firstName middleName surname dateOfBirth gender status homeAddress/parishCode lastUpdate",
    );
    assert_eq!(
        validated["reportedDateOfBirth"],
        validated["trnReport"]["result"]["dateOfBirth"]
    );
    let report = staff
        .get(&identity(&format!(
            "trn/report/{}",
            text(&validated["trnReport"]["id"])
        )))
        .json(200);
    assert_has(
        &report,
        "_id bio/firstName trnDetails/homeAddress/streetName media/0/url htmlResponse reviewNotes decisionFields/0/path clearedAt submittedAt",
    );

    let waiting = staff
        .list(
            &identity("trn/results"),
            json!({ "keywords": "priya" }).to_string(),
        )
        .json(200)["records"][0]["_id"]
        .take();
    let decide = |number| {
        staff.post(&identity("trn/report/decision"), json!({ "requestId": waiting, "decision": { "documentNumber": number }, "status": "cleared" }))
    };
    assert_eq!(
        decide(LICENCE).json(200),
        json!({ "success": true, "message": "A user has already been verified with this ID.", "duplicate": true })
    );
    assert!(text(&decide("12345").json(400)["message"]).contains("This has 5."));
    assert_eq!(decide("900 111 222").json(200), json!({}));
    assert_eq!(
        staff
            .post(
                &identity(&format!("trn/report/{}/delete", text(&waiting))),
                json!({})
            )
            .json(200),
        json!({})
    );
}

#[test]
fn tickets_are_found_and_sent() {
    let app = TestApp::demo();
    let officer = app.signed_in(countersign::Role::TrafficTickets);
    let (path, question) = (
        |rest: &str| identity(&format!("ticket-retrieval/{rest}")),
        json!({ "driverLicenceNumber": LICENCE, "totalBalance": 1, "phoneNumber": "+18765550123" }),
    );
    let found = officer
        .post(&path("find-by-licence"), question.clone())
        .json(200);
    assert_has(
        &found["data"],
        "userId identityInfo/name identityInfo/driverLicenceNumber",
    );
    assert_has(
        &found["data"]["tickets"][0],
        "ticketNumber status issueDate dueDate fineAmount demeritPoints description assignedCourt",
    );
    assert_eq!(found["data"]["totalOutstandingBalance"], 16250.5);
    assert_eq!(
        app.merchant(0)
            .post(&path("find-by-licence"), question.clone())
            .json(403),
        json!({ "success": false, "message": "You are not authorised to access this resource" })
    );
    assert_eq!(
        officer
            .post(
                &path("find-by-licence"),
                json!({ "driverLicenceNumber": "111111111" })
            )
            .json(404),
        json!({ "success": false, "message": "No identity verification result found" })
    );
    assert_eq!(
        officer
            .post(&path("send-email"), question.clone())
            .json(200),
        json!({ "success": true, "message": "Email sent successfully", "totalBalance": 16250.5 })
    );
    let token = officer.post(&path("send-sms"), question).json(200)["token"].take();
    assert!(
        app.anonymous()
            .get(&format!("/tickets/view/{}", text(&token)))
            .expect(200)
            .text()
            .contains("J$16,250.50")
    );
    assert!(!app.log().contains(LICENCE) && !app.log().contains(text(&token)));
}

#[test]
fn a_clearance_shows_as_a_badge_and_by_its_reference() {
    let app = TestApp::demo();
    let report = driver(&app, "results")["records"][0].take();
    let public = app
        .anonymous()
        .get(&identity(&format!(
            "report/public/{}",
            text(&report["_id"])
        )))
        .json(200);
    assert_has(
        &public,
        "name status clearedAt documentType documentInfo/idNumber meta/requestExpired addresses emailAddresses/0 phoneNumbers",
    );
    let page = app
        .anonymous()
        .get(&format!("/badge/{}", text(&report["_id"])))
        .expect(200);
    assert!(
        page.header("x-robots-tag").contains("noindex")
            && !page.text().to_lowercase().contains("ellington")
    );

    let verify = |merchant| {
        app.merchant(merchant).post(
            &identity("verify-reference"),
            json!({ "referenceNumber": report["meta"]["accountNumber"] }),
        )
    };
    let verified = verify(0).json(200);
    assert_eq!(
        (&verified["status"], &verified["data"]["id"]),
        (&json!("verified"), &report["_id"])
    );
    assert_has(
        &verified,
        "success message data/status data/createdAt data/updatedAt",
    );
    assert_eq!(
        verify(1).json(400),
        json!({ "success": false, "status": "not_found", "message": "Reference number not found in verification records" })
    );
}

#[test]
fn a_register_is_imported_by_command_or_upload() {
    let app = TestApp::demo();
    let staff = app.operator();
    let find = || {
        staff.post(
            &identity("ticket-retrieval/find-by-licence"),
            json!({ "driverLicenceNumber": LICENCE }),
        )
    };
    let file = |fine: &str| format!("licence,ticket,status,fine\n{LICENCE},T1,unpaid,{fine}\n");
    let command = |fine: &str| {
        let path = app.data().with_file_name("tickets.csv");
        std::fs::write(&path, file(fine)).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_countersign"));
        command
            .args([
                "registers",
                "import",
                "tickets",
                "--as-of",
                "2026-01-31",
                "--data",
            ])
            .arg(app.data())
            .arg(path)
            .output()
            .unwrap()
    };
    let refused = command("lots");
    assert!(
        !refused.status.success()
            && String::from_utf8_lossy(&refused.stderr)
                .contains("tickets.csv, line 2: Column fine_amount")
    );
    assert!(command("12.5").status.success());
    let found = find().json(200)["data"].take();
    assert_eq!(
        (&found["totalOutstandingBalance"], &found["origin"]["asOf"]),
        (&json!(12.5), &json!("2026-01-31"))
    );

    let import = staff
        .upload(
            "/api/v1/registers/imports",
            &[("register", "tickets")],
            &[("files", file("40").as_bytes())],
        )
        .json(201);
    let path = format!("/api/v1/registers/imports/{}", text(&import["id"]));
    eventually("the file is read", || {
        (staff.get(&path).json(200)["status"] == "ready").then_some(())
    });
    staff.post(&format!("{path}/accept"), json!({})).expect(200);
    assert_eq!(find().json(200)["data"]["totalOutstandingBalance"], 40);
    staff
        .post(&format!("{path}/discard"), json!({}))
        .expect(200);
    assert_eq!(find().json(503)["status"], "no_register");
}
