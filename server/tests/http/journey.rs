//! A verification from request to clearance, and what it leaves on disk.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use countersign::console::exports::ListName;
use countersign::journeys::specimens::pictures as specimen;
use countersign_server::cookies;
use serde_json::{Value, json};

use crate::{
    app::{TestApp, eventually},
    client::{Client, text},
    console::unfilled_columns,
    receiver::Receiver,
    scene::{SPECIMEN, WEBHOOKS, ask, decide, identity, report_path, request_path, token_of},
};

// Words that no demo person and no PostgreSQL catalogue shares.
const FIRST_NAME: &str = "Zephyrine";
const LAST_NAME: &str = "Quillfeather";
const EMAIL: &str = "marzipan.owl@example.com";
const PHONE: &str = "8765550177";
const NUMBER: &str = "QX7702413";
const BORN: &str = "1974-08-12";

#[test]
fn a_passport_goes_from_request_to_clearance_and_leaves_nothing_in_clear() {
    let mut app = TestApp::new(&["--demo"]);
    let (merchant, reviewer, receiver) = (app.merchant(0), app.operator(), Receiver::new());
    let webhook = merchant
        .post(WEBHOOKS, json!({ "url": receiver.url() }))
        .json(201);
    let secret = text(&webhook["secret"]);

    let asked = ask_customer(&merchant, "ACC-1");
    assert_eq!(request_status(&merchant, &asked), "pending");
    merchant.get(&report_path(&asked)).expect(404);
    let customer = Customer::enter_code(&app, &asked);
    customer.call("answer_request", json!({ "answer": "consent" }));
    assert_eq!(request_status(&merchant, &asked), "awaitingClearance");
    customer.send_pictures();

    assert_eq!(
        merchant.get(&report_path(&asked)).json(200)["status"],
        "submitted"
    );
    let report = reviewer.get(&report_path(&asked)).json(200);
    assert_eq!(report["status"], "processing");
    assert_eq!(report["analysis"]["faceMatch"]["status"], "not_checked");
    let picture = text(&report["media"][0]["url"]);
    assert!(
        app.anonymous()
            .get(picture)
            .expect(200)
            .body
            .starts_with(&[0xff, 0xd8])
    );
    app.anonymous()
        .get(&picture.replace("expires=", "expires=9"))
        .expect(403);

    let fields = json!({ "firstName": FIRST_NAME, "lastName": LAST_NAME, "idNumber": NUMBER, "dateOfBirth": BORN });
    assert_eq!(
        decide(&reviewer, &asked, "cleared", fields).json(200),
        json!({ "success": true })
    );

    // The receiver is down at first. The decision stands, and a replay brings the same event.
    let refused = receiver.answer(503);
    let delivery = &refused.headers["webhook-id"];
    await_attempt(&merchant, delivery, 503);
    assert_eq!(
        unfilled_columns(&merchant, ListName::Webhooks),
        ["webhooks Disabled"]
    );
    assert_eq!(
        unfilled_columns(&merchant, ListName::Deliveries),
        ["deliveries Identity"]
    );
    merchant
        .post(
            &format!("{WEBHOOKS}/deliveries/{delivery}/replay"),
            json!({}),
        )
        .expect(200);
    let event = receiver.answer(204).verified(secret);
    assert_eq!(event, refused.verified(secret));
    assert_eq!(event["resultId"], asked["resultId"]);
    let told = [
        "event",
        "firstName",
        "lastName",
        "documentNumber",
        "referenceNumber",
    ]
    .map(|name| text(&event[name]));
    assert_eq!(told, ["cleared", FIRST_NAME, LAST_NAME, NUMBER, "ACC-1"]);

    assert_eq!(request_status(&merchant, &asked), "approved");
    assert_eq!(
        customer.call("view_step", json!({}))["step"]["step"],
        "cleared"
    );
    let result = merchant.get(&report_path(&asked)).json(200);
    assert_eq!(
        (text(&result["status"]), text(&result["documentNumber"])),
        ("cleared", NUMBER)
    );
    for internal in [
        "analysis",
        "duplicateIDs",
        "duplicateTRNs",
        "matches",
        "meta",
    ] {
        assert!(result.get(internal).is_none(), "a merchant sees {internal}");
    }
    for keywords in ["zephyr quill", NUMBER, EMAIL] {
        let found = merchant
            .list(&identity("results"), json!({ "keywords": keywords }))
            .json(200);
        assert_eq!(found["records"][0]["_id"], asked["resultId"], "{keywords}");
    }

    share_with_a_second_merchant(&app, &asked);

    // A clean stop writes every page of the database to its files.
    assert!(app.stop());
    assert_nothing_in_clear(&app);
}

fn ask_customer(merchant: &Client, reference: &str) -> Value {
    let name = format!("{FIRST_NAME} {LAST_NAME}");
    ask(
        merchant,
        json!({ "name": name, "emailAddress": EMAIL, "phoneNumber": PHONE, "referenceNumber": reference }),
    )
}

fn request_status(merchant: &Client, asked: &Value) -> Value {
    merchant.get(&request_path(asked, "details")).json(200)["status"].take()
}

fn await_attempt(merchant: &Client, delivery: &str, http_status: u16) {
    eventually("the attempt is in the delivery log", || {
        let log = merchant.get(&format!("{WEBHOOKS}/deliveries")).json(200);
        let entry = log["records"]
            .as_array()?
            .iter()
            .find(|entry| entry["id"] == delivery)?;
        (entry["attempts"][0]["httpStatus"] == http_status).then_some(())
    });
}

fn share_with_a_second_merchant(app: &TestApp, first: &Value) {
    let merchant = app.merchant(1);
    let asked = ask_customer(&merchant, "ACC-2");
    merchant.get(&report_path(first)).expect(404);
    Customer::enter_code(app, &asked).call("answer_request", json!({ "answer": "share" }));
    assert_eq!(request_status(&merchant, &asked), "approved");
    let report = merchant.get(&report_path(&asked)).json(200);
    assert_eq!(report["documentNumber"], NUMBER);
    assert!(
        !report.to_string().contains("ACC-1"),
        "the first merchant's reference is shown"
    );
}

struct Customer {
    browser: Client,
    token: String,
}

impl Customer {
    /// Reads the code where the demo holds it: in the outbox.
    fn enter_code(app: &TestApp, asked: &Value) -> Self {
        let token = token_of(&asked["verificationUrl"]).to_owned();
        let stranger = Self {
            browser: app.anonymous(),
            token,
        };
        stranger.call("send_code", json!({}));
        let outbox = app
            .operator()
            .list("/api/v1/outbox", json!({ "keywords": EMAIL }))
            .json(200);
        let session = stranger.call(
            "check_code",
            json!({ "code": &text(&outbox["records"][0]["body"])[..6] }),
        );
        Self {
            browser: stranger.browser.with_cookie(cookies::CUSTOMER, &session),
            ..stranger
        }
    }

    #[track_caller]
    fn call(&self, function: &str, mut arguments: Value) -> Value {
        arguments["token"] = json!(self.token);
        self.browser
            .post(&format!("/rpc/{function}"), arguments)
            .json(200)
    }

    fn send_pictures(&self) {
        let real = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../../shared/data/documents/100_pass-uto.jpg");
        let passport = fs::read(real).unwrap_or_else(|_| SPECIMEN.clone());
        self.call("choose_document", json!({ "document_type": "passport" }));
        for (side, picture) in [
            ("front", passport),
            ("selfie", specimen::selfie(FIRST_NAME).unwrap()),
        ] {
            let (page, fields) = (
                format!("/verify/{}", self.token),
                [("action", "upload"), ("side", side)],
            );
            self.browser
                .upload(&page, &fields, &[("picture", &picture)])
                .expect(303);
        }
        self.call("submit_documents", json!({}));
    }
}

fn assert_nothing_in_clear(app: &TestApp) {
    let everywhere = [app.data(), app.log_path()];
    let secrets = [FIRST_NAME, LAST_NAME, "marzipan", PHONE, NUMBER, BORN];
    assert_eq!(files_holding(&secrets, &everywhere), "");
    assert_sealed(&app.data().join("media"));
    // What is stored in clear on purpose is found, so the search does see the database's rows.
    assert_ne!(files_holding(&["report.cleared"], &everywhere), "");
}

fn assert_sealed(path: &Path) {
    if path.is_dir() {
        fs::read_dir(path)
            .unwrap()
            .for_each(|entry| assert_sealed(&entry.unwrap().path()));
    } else {
        assert!(
            !fs::read(path)
                .unwrap()
                .starts_with(&[0xff, 0xd8, 0xff, 0xe0]),
            "{path:?} is a JPEG"
        );
    }
}

/// By grep, which reads a database's worth of files far faster than unoptimised Rust.
pub fn files_holding(words: &[&str], roots: &[PathBuf]) -> String {
    let mut grep = Command::new("grep");
    grep.env("LC_ALL", "C").arg("-rliaF");
    for word in words {
        grep.args(["-e", word]);
    }
    let found = grep.args(roots).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&found.stderr), "");
    String::from_utf8_lossy(&found.stdout).into_owned()
}
