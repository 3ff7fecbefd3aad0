//! What the console's pages rest on: exports, assets, stale forms and idle sessions.

use countersign::Role;
use countersign::console::exports::ListName;
use serde_json::json;

use crate::{
    app::TestApp,
    client::{Client, text},
    scene::{decide, submitted},
};

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap().1.split_once(end).unwrap().0
}

/// The columns of a list's export that no row fills, each behind the list's name.
pub fn unfilled_columns(caller: &Client, list: ListName) -> Vec<String> {
    let filters = if list == ListName::Insights {
        json!({ "measure": "volume" })
    } else {
        json!({})
    };
    let reply = caller
        .list(
            &format!("/api/v1/exports/{list}"),
            json!({ "filters": filters }),
        )
        .expect(200);
    assert!(
        reply
            .header("content-disposition")
            .starts_with(&format!("attachment; filename=\"{list}-20"))
    );
    let mut file = csv::Reader::from_reader(reply.body.as_slice());
    let rows: Vec<_> = file.records().map(Result::unwrap).collect();
    let headings = file.headers().unwrap().clone();
    headings
        .iter()
        .enumerate()
        .filter(|(at, _)| rows.iter().all(|row| row[*at].is_empty()))
        .map(|(_, heading)| format!("{list} {heading}"))
        .collect()
}

#[test]
fn every_list_exports_and_fills_each_of_its_columns() {
    let app = TestApp::demo();
    // No row of the demo has these.
    const EMPTY: [&str; 18] = [
        "queue Claimed by",
        "recoveries Resolution",
        "recoveries Resolved",
        "outbox Cause",
        "api-keys Revoked",
        "trns Register",
        "authentications Document",
        "authentications Number",
        "events Risk signal",
        "events Weight",
        "meetings Arrived",
        "events Scope",
        "rules Documents",
        "rules Merchant",
        "rules Type",
        "rules Least similarity",
        "rules Assigns to",
        "watchlists Published",
    ];
    let staff = app.operator();
    // The demo has no endpoint. The journey, which has one, exports these two.
    let empty: Vec<String> = ListName::ALL
        .iter()
        .filter(|list| !matches!(list, ListName::Webhooks | ListName::Deliveries))
        .flat_map(|&list| unfilled_columns(&staff, list))
        .filter(|column| !EMPTY.contains(&column.as_str()))
        .collect();
    assert_eq!(empty, [""; 0]);
    staff.get("/api/v1/exports/passwords").expect(400);
}

#[test]
fn assets_are_hashed_compressed_and_kept() {
    let app = TestApp::demo();
    let page = app.anonymous().get("/sign-in").text();
    assert!(
        !page.contains(".wasm"),
        "a page without an island loads no WebAssembly"
    );
    let sheet = between(&page, "rel=\"stylesheet\" href=\"", "\"");
    let reply = app
        .anonymous()
        .with("accept-encoding", "gzip, br")
        .get(sheet)
        .expect(200);
    assert_eq!(
        (
            reply.header("content-encoding"),
            reply.header("cache-control")
        ),
        ("br", "public, max-age=31536000, immutable")
    );
    for other in ["/assets/0123/pkg/countersign.css", "/pkg/countersign.css"] {
        assert_eq!(
            app.anonymous()
                .get(other)
                .expect(200)
                .header("cache-control"),
            "no-cache"
        );
    }
}

#[test]
fn a_stale_form_says_who_changed_what_and_keeps_what_was_typed() {
    let app = TestApp::demo();
    let (admin, path) = (app.signed_in(Role::Admin), "/settings/review");
    let drawn_at = |page: &str| between(page, "name=\"seenAt\" value=\"", "\"").to_owned();
    let save = |seen: &str| {
        admin.submit(
            path,
            &[
                ("seenAt", seen),
                ("serviceMinutes", "77"),
                ("claimMinutes", "15"),
                ("mostTries", "5"),
            ],
        )
    };
    let stale = drawn_at(&admin.get(path).text());
    app.operator().put("/api/v1/review/policy", json!({ "serviceMinutes": 60, "claimMinutes": 15, "mostTries": 5, "secondApproval": [] })).expect(200);

    let refused = save(&stale).expect(409).text();
    assert!(
        refused.contains("Policy changed by Demo (API key) at ")
            && refused.contains("value=\"77\"")
    );
    assert_eq!(
        admin.get("/api/v1/review/policy").json(200)["serviceMinutes"],
        60
    );
    save(&drawn_at(&refused)).expect(303);
}

#[test]
fn a_proposal_is_a_conflict_that_says_so() {
    let app = TestApp::demo();
    let (key, asked) = (app.operator(), submitted(&app.merchant(0), "Sam Sample"));
    let policy = |grounds| {
        key.put("/api/v1/review/policy", json!({ "serviceMinutes": 240, "claimMinutes": 15, "mostTries": 5, "secondApproval": grounds })).expect(200)
    };
    policy(json!(["failedCheck"]));
    let reply = decide(
        &key,
        &asked,
        "cleared",
        json!({ "firstName": "Sam", "expirationDate": "2020-01-01" }),
    )
    .json(409);
    assert_eq!(reply["status"], "awaiting_approval");
    policy(json!([]));

    let case = format!("/api/v1/cases/{}", text(&asked["resultId"]));
    let approve = format!(
        "/api/v1/approvals/{}/approve",
        text(&key.get(&case).json(200)["approval"]["id"])
    );
    key.post(&approve, json!({})).expect(403);
    app.signed_in(Role::Operations)
        .post(&approve, json!({}))
        .expect(200);
    assert_eq!(key.get(&case).json(200)["timeline"][0]["kind"], "cleared");
}
