//! The shapes and messages that clients of the API rely on.

use std::{collections::BTreeSet, thread};

use chrono::{DateTime, TimeDelta, Utc};
use serde_json::{Value, json};

use crate::{
    app::TestApp,
    client::text,
    scene::{ask, decide, identity, report_path, request_path, submitted},
};

/// `paths` are separated by spaces, and their steps by slashes.
#[track_caller]
pub fn assert_has(value: &Value, paths: &str) {
    for path in paths.split_whitespace() {
        assert!(
            value.pointer(&format!("/{path}")).is_some(),
            "{path} is missing from {value}"
        );
    }
}

#[test]
fn the_dashboard_has_its_lists_and_counts() {
    let app = TestApp::demo();
    let operator = app.operator();
    let summary = operator.get(&identity("dashboard/summary")).json(200);
    assert_has(
        &summary,
        "totalTrnResults recentlyVerifiedIds recentlyVerifiedTrns processingTrns expiredIds",
    );
    assert_has(
        &summary["totalIdResults"][0],
        "_id name status documentType documentNumber createdAt",
    );
    assert_has(
        &summary["pendingRequests"][0],
        "_id name types status createdAt",
    );
    assert_has(
        &summary,
        "processingIds/0/organisation counts/totalIdResults",
    );

    let path = identity("dashboard/summary/id/recentlyVerified");
    let recent = operator.submit(&path, &[]).json(200);
    assert_has(
        &recent["recentlyVerifiedIds"][0],
        "_id name status documentType documentNumber clearedAt",
    );
    let long_ago = operator.post(
        &path,
        json!({ "fromDate": "2001-01-01", "toDate": "2001-01-31" }),
    );
    assert_eq!(
        long_ago.json(200),
        json!({ "recentlyVerifiedIds": [], "counts": { "recentlyVerifiedIds": 0 } })
    );
    assert_has(
        &operator
            .post(&identity("dashboard/summary/trn/processing"), json!({}))
            .json(200),
        "processingTrns",
    );
}

#[test]
fn requests_are_filtered_sorted_and_paged() {
    let app = TestApp::demo();
    let merchant = app.merchant(0);
    for name in ["Ottoline Cole", "Ottoline Abel", "Ottoline Bell"] {
        ask(&merchant, json!({ "name": name, "originator": "HR" }));
    }
    let filters = json!({ "status": ["pending"], "types": ["identity", "income"], "createdAt_start": "2001-01-01" });
    let query = json!({
        "keywords": "ottoline", "page": 2, "pageSize": 2, "sortField": "name", "sortOrder": "asc", "filters": filters,
    });
    let list = merchant.list(&identity("requests"), query).json(200);
    assert_eq!(list["records"][0]["name"], "Ottoline Cole");
    assert_has(&list["records"][0], "_id types originator status createdAt");
    assert_eq!(
        list["paging"],
        json!({ "recordCount": 3, "pageCount": 2, "currentPage": 2 })
    );
    assert_eq!(list["appliedFilters"], filters);
    let status =
        json!({ "header": "Status", "path": "status", "type": "status", "align": "text-center" });
    assert_eq!(list["columns"][2], status);
    assert_eq!(
        list["filters"][0]["options"],
        json!(["approved", "denied", "pending", "awaitingClearance"])
    );
    assert_has(&list, "columns/0/tooltip filters/1/options/5");
}

#[test]
fn results_show_their_metadata_only_to_staff() {
    let app = TestApp::demo();
    let cleared = json!({ "filters": { "status": ["cleared"] } });
    let list = app
        .operator()
        .list(&identity("results"), &cleared)
        .json(200);
    assert_has(
        &list["records"][0],
        "_id name status documentNumber uniqueIdNumber documentType createdAt",
    );
    assert_has(
        &list["records"][0]["meta"],
        "accountNumber phoneNumber emailAddress deviceInfo channel",
    );
    assert_eq!(list["records"][0]["media"][0]["label"], "Thumbnail");
    assert_eq!(
        list["columns"][0]["urlPrefix"],
        "/identity/report/{id}/details"
    );
    assert_eq!(
        list["filters"][1]["options"],
        json!([
            "voterId",
            "passport",
            "driverLicence",
            "nationalIdCard",
            "residencePermit"
        ])
    );

    let own = app.merchant(0).get(&identity("results")).json(200);
    assert_eq!(own["appliedFilters"], json!({}));
    assert_has(&own, "records/0/_id");
    assert!(own["records"][0].get("meta").is_none());
}

#[test]
fn a_request_is_read_extended_and_withdrawn() {
    let app = TestApp::demo();
    let merchant = app.merchant(0);
    let asked = ask(&merchant, json!({ "phoneNumber": "(876) 555-0123" }));
    assert_has(&asked, "success message requestId resultId verificationUrl");
    let found = merchant.get(&request_path(&asked, "get")).json(200);
    assert_has(&found["request"], "_id name types status createdAt userId");
    assert_eq!(
        found["customerInfo"],
        json!({ "phoneNumber": "+18765550123", "emailAddress": "sam@example.com" })
    );

    let at = |hours| {
        DateTime::from_timestamp(Utc::now().timestamp(), 0).unwrap() + TimeDelta::hours(hours)
    };
    let (later, latest) = (json!(at(48)), json!(at(60)));
    let extend = |body| merchant.post(&request_path(&asked, "extend"), body);
    assert_eq!(
        extend(json!({ "expiresAt": later })).json(200)["request"]["expiresAt"],
        later
    );
    assert_eq!(
        extend(json!({ "expiration": { "expiresAt": latest } })).json(200)["request"]["expiresAt"],
        latest
    );

    let withdrawn = merchant
        .post(&request_path(&asked, "withdraw"), json!({}))
        .json(200);
    assert_eq!(withdrawn["request"]["status"], "withdrawn");
    extend(json!({})).expect(409);
}

#[test]
fn a_duplicate_needs_an_override_and_deletion_hides_its_number() {
    let app = TestApp::demo();
    let (merchant, reviewer) = (app.merchant(0), app.operator());
    let [first, second] = ["Ann Twin", "Bea Twin"].map(|name| submitted(&merchant, name));
    let fields = json!({ "firstName": "Ann", "lastName": "Twin", "idNumber": "TW1234567" });
    decide(&reviewer, &first, "cleared", fields.clone()).expect(200);
    let details = merchant.get(&request_path(&first, "details")).json(200);
    let url = format!("/identity/report/{}/details", text(&first["resultId"]));
    assert_eq!(
        details["links"],
        json!([{ "url": url, "text": "Identity Verification - Passport - cleared" }])
    );

    assert_eq!(
        decide(&reviewer, &second, "cleared", fields.clone()).json(200),
        json!({ "success": true, "message": "A user has already been verified with this ID.", "duplicate": true })
    );
    assert_eq!(
        merchant.get(&report_path(&second)).json(200)["status"],
        "submitted"
    );
    let overriding = json!({ "requestId": second["resultId"], "decision": fields, "status": "cleared", "override": true });
    assert_eq!(
        reviewer
            .post(&identity("report/decision"), overriding)
            .json(200),
        json!({ "success": true })
    );

    let report = reviewer.get(&report_path(&second)).json(200);
    assert_eq!(
        report["duplicateIDs"][0]["reports"][0]["_id"],
        first["resultId"]
    );
    assert_has(
        &report,
        "_id uniqueIdNumber clearedAt media/0/type decisionFields/0/path duplicateTRNs matches",
    );
    assert_has(
        &report["personalInfo"],
        "biography/middleName biography/dateOfBirth address/parish contact/phoneNumber",
    );
    assert_has(
        &report["documentInfo"],
        "issuer countryOfIssue controlNumber issueDate expirationDate firstIssueDate",
    );
    assert_has(
        &report["analysis"],
        "faceMatch/status liveness/status documentAuthenticity/status",
    );

    assert_eq!(
        reviewer
            .post(&format!("{}/delete", report_path(&second)), json!({}))
            .json(200),
        json!({})
    );
    let deleted = reviewer.get(&report_path(&second)).json(200);
    assert_eq!(deleted["status"], "deleted");
    assert!(!deleted.to_string().contains("TW1234567"));
}

#[test]
fn one_of_two_simultaneous_decisions_wins() {
    let app = TestApp::demo();
    let (reviewer, asked) = (&app.operator(), &submitted(&app.merchant(0), "Sam Sample"));
    let statuses = thread::scope(|scope| {
        let fields = || json!({ "firstName": "Sam" });
        let racing = ["cleared", "rejected"]
            .map(|status| scope.spawn(move || decide(reviewer, asked, status, fields())));
        racing.map(|decision| decision.join().unwrap().status)
    });
    assert_eq!(BTreeSet::from(statuses), BTreeSet::from([200, 409]));
}

#[test]
fn the_openapi_document_and_the_reference_cover_every_route() {
    let app = TestApp::demo();
    let document = app.anonymous().get("/openapi.json").json(200);
    for rest in document.to_string().split("\"$ref\":\"#").skip(1) {
        let pointer = rest.split('"').next().unwrap();
        assert!(
            document.pointer(pointer).is_some(),
            "{pointer} is referred to but not defined"
        );
    }

    let orders = &document["components"]["schemas"]["SortOrder"]["enum"];
    assert_eq!(*orders, json!(["asc", "desc"]), "not the wire's spellings");

    let page = app.anonymous().get("/docs/api").expect(200).text();
    assert!(!page.contains("<script") && !page.contains("=\"http"));
    assert!(page.contains("records[].documentNumber"));
    let mut ids = BTreeSet::new();
    for (method, path) in countersign_server::api::routes()
        .iter()
        .filter(|(_, path)| path.starts_with("/api/"))
    {
        let operation = &document["paths"][path][method.as_str().to_lowercase()];
        let id = text(&operation["operationId"]);
        for status in ["429", "503"] {
            let pointer = &text(&operation["responses"][status]["$ref"])[1..];
            let reply = document.pointer(pointer).unwrap();
            assert!(reply["headers"]["Retry-After"].is_object(), "{id} {status}");
        }
        assert!(ids.insert(id), "two operations are called {id}");
        assert!(
            page.contains(&format!("id=\"{id}\"")),
            "the reference lacks {id}"
        );
    }
}
