//! The identities API as a merchant's program meets it.

mod compliance_service;
mod contacts;
mod examples;
mod factors;
mod hits;
mod idempotency;
mod lifecycle;
mod outage;
mod refusals;
mod search;
mod shop;

use crate::{app::TestApp, journey::files_holding};

/// The log is new at each start, so this is asked before every stop.
#[track_caller]
fn assert_nothing_in_clear(app: &TestApp, secrets: &[&str]) {
    let everywhere = [app.data(), app.log_path()];
    assert_eq!(files_holding(secrets, &everywhere), "");
    // What is stored in clear on purpose is found, so the search does see the database's rows.
    assert_ne!(files_holding(&["identity.created"], &everywhere), "");
}

/// Looks for the personal data that these tests send. Each test has its own server, so each ends with this.
#[track_caller]
fn assert_no_personal_data_in_clear(app: &TestApp) {
    let names = [
        "lerato",
        "nkosi",
        "ysolde",
        "thrupenny",
        "perpetua",
        "Щербак",
    ];
    let contacts = [
        "user@example",
        "quillon",
        "loop street",
        "gannet",
        "27600000000",
        "8765550177",
        "8765550166",
    ];
    let others = [
        "1993-04-01",
        "1971-11-23",
        "sf_98231",
        "chargeback fraud",
        "before the crash",
    ];
    assert_nothing_in_clear(app, &[&names[..], &contacts, &others].concat());
}
