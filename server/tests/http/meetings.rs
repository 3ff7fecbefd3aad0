//! Meetings and recovery over the wire.

use countersign::Role;
use serde_json::json;

use crate::{
    app::TestApp,
    client::text,
    contract::assert_has,
    scene::{identity, submitted},
};

#[test]
fn a_meeting_is_requested_joined_and_closed() {
    let app = TestApp::demo();
    let staff = app.operator();
    let waiting = staff.get(&identity("meetings")).json(200);
    assert_has(
        &waiting["records"][0],
        "_id meetingId userId customerName title status startTime externalMeetingIds",
    );
    assert_eq!(
        waiting["paging"],
        json!({ "recordCount": 1, "pageCount": 1, "currentPage": 1 })
    );

    let report = submitted(&app.merchant(0), "Sam Sample")["resultId"].take();
    let request = |id: &str| {
        staff.post(
            &identity(&format!("requests/{id}/request-meeting")),
            json!({ "externalMeetingId": "ours-1" }),
        )
    };
    let active = || {
        staff
            .get(&identity(&format!("meetings/{}", text(&report))))
            .json(200)
    };
    let notified = |text| json!({ "notification": { "type": "info", "text": text } });
    assert_eq!(active(), json!({}));
    assert_eq!(
        request(text(&report)).json(200),
        notified("Meeting request was sent.")
    );
    assert_eq!(
        request(text(&report)).json(400)["notification"],
        json!({ "type": "error", "text": "A meeting was already scheduled for this customer." })
    );
    assert_eq!(
        request("507f1f77bcf86cd799439011").json(404)["message"],
        "Request not found."
    );
    assert_eq!(
        staff
            .get(&identity("meetings?status=scheduled,meeting"))
            .json(200)["paging"]["recordCount"],
        2
    );

    let meeting = identity(&format!("meetings/{}", text(&active()["meetingId"])));
    assert_eq!(
        staff.get(&format!("{meeting}/meeting-id")).json(200),
        json!({ "externalMeetingIds": { "videoSdkMeetingId": "ours-1" }, "customerName": "Sam Sample" })
    );
    assert_eq!(
        staff
            .get(&identity("meetings/MTG-none/meeting-id"))
            .json(200),
        json!({})
    );
    assert_eq!(
        staff.post(&format!("{meeting}/join"), json!({})).json(200),
        notified("Meeting was joined by agent.")
    );
    let views = || {
        let query = json!({ "filters": { "action": "meeting.viewed" } });
        let log = staff.list("/api/v1/audit", query).json(200);
        log["records"].as_array().unwrap().len()
    };
    let (agent, before) = (app.signed_in(Role::Operations), views());
    let page = format!("/identity/meetings/{}", text(&active()["meetingId"]));
    let drawn = agent.submit(&page, &[("action", "notes"), ("notes", "Held it up")]);
    assert!(drawn.expect(200).text().contains("Held it up"));
    assert_eq!(views(), before + 1);
    assert_eq!(
        staff.post(&format!("{meeting}/close"), json!({})).json(200),
        notified("Meeting was closed.")
    );
    let closed = staff.get(&format!("{meeting}/details")).json(200);
    assert_eq!(
        (
            json!([
                closed["status"],
                closed["hasAgent"],
                closed["agentAttended"]
            ]),
            active()
        ),
        (json!(["closed", false, true]), json!({}))
    );
}

#[test]
fn each_kind_of_recovery_case_is_read_and_resolved() {
    let app = TestApp::demo();
    let staff = app.operator();
    let cases = staff.get(&identity("recovery-sessions")).json(200)["records"].take();
    let of_kind = |kind: &str| {
        cases
            .as_array()
            .unwrap()
            .iter()
            .find(|case| case["kind"] == kind)
            .unwrap()
    };
    let order = |kind, resolution| json!({ "identityVerificationId": of_kind(kind)["identityVerificationId"], "recoverySessionId": of_kind(kind)["recoverySessionId"], "resolutionType": resolution });
    let (path, lost) = (identity("resolve-recovery"), of_kind("lost_account"));

    let session = staff
        .get(&identity(&format!(
            "report/recovery-session-by-id/{}",
            text(&lost["recoverySessionId"])
        )))
        .json(200);
    assert!(
        session["success"] == true
            && session["status"] == "pending"
            && text(&session["recoveryId"]).starts_with("REC-")
    );
    let original = staff
        .get(&identity(&format!(
            "report/original-user/{}?newCaseId={}",
            text(&lost["originalUserId"]),
            text(&lost["identityVerificationId"])
        )))
        .json(200);
    assert_has(
        &original["user"],
        "_id firstName lastName status createdAt uniqueId country",
    );
    assert_has(
        &original["identityVerification"],
        "_id status documentType documentNumber personalInfo media/0/url",
    );

    let refused = app
        .merchant(0)
        .post(&path, order("lost_account", "same_user"))
        .json(403);
    assert_eq!(
        (&refused["success"], text(&refused["error"])),
        (
            &json!(false),
            "Access denied. Only operations team members can resolve recovery cases."
        )
    );
    assert!(
        text(&staff.post(&path, order("lost_account", "maybe")).json(400)["error"])
            .starts_with("Invalid resolution type. Must be \"same_user\"")
    );
    assert_eq!(
        staff
            .get(&identity(
                "report/recovery-session-by-id/507f1f77bcf86cd799439100"
            ))
            .json(404)["error"],
        "Recovery session not found."
    );

    let same = staff
        .post(&path, order("lost_account", "same_user"))
        .json(200);
    assert_eq!(
        json!([
            same["idvResultAction"],
            same["pendingUserDeleted"],
            same["contactInfoTransferred"],
            same["originalUserUpdated"]
        ]),
        json!(["deleted", true, true, true])
    );
    let other = staff
        .post(&path, order("contact_in_use", "different_user"))
        .json(200);
    assert_has(
        &other["newUserAccount"],
        "userId firstName lastName status contactType newContactInfo",
    );
    assert_eq!(
        staff
            .post(&path, order("new_device", "new_device_verified"))
            .json(200)["idvResultAction"],
        "cleared"
    );
}
