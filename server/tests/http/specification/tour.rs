//! Calls each specified endpoint until it has given every kind of reply that has an example.

use std::sync::LazyLock;

use countersign::vision::{RgbImage, picture};
use serde_json::{Value, json};

use crate::{
    analysis::{fetch, generate, visa},
    app::{TestApp, eventually},
    client::{Client, JSON, Reply, text},
    scene::{ask, identity, model_folder, new_merchant, report_path, request_path},
};

const UNKNOWN: &str = "6765a1f0c3d94e7b8a215f06";
/// Of the demo's cleared driver.
const LICENCE: &str = "900418263";

pub struct Heard {
    /// The method, a space and the path without its query.
    pub route: String,
    pub status: u16,
    pub body: Value,
}

struct Tour<'a> {
    app: &'a TestApp,
    staff: Client,
    merchant: Client,
    heard: Vec<Heard>,
}

/// The tour is slow and its replies are only read, so it is taken once, by the first test that asks.
pub fn replies() -> &'static [Heard] {
    static REPLIES: LazyLock<Vec<Heard>> =
        LazyLock::new(|| take(&TestApp::demo_with(&["--models", &model_folder()])));
    &REPLIES
}

fn take(app: &TestApp) -> Vec<Heard> {
    let mut tour = Tour {
        app,
        staff: app.operator(),
        merchant: app.merchant(0),
        heard: Vec::new(),
    };
    tour.lists();
    tour.reports();
    tour.authentication();
    tour.trns();
    tour.tickets();
    tour.recovery();
    tour.identities();
    tour.heard
}

impl Tour<'_> {
    fn keep(&mut self, method: &str, target: &str, reply: Reply) -> Value {
        let body: Value = serde_json::from_slice(&reply.body).unwrap();
        self.heard.push(Heard {
            route: format!("{method} {}", target.split('?').next().unwrap()),
            status: reply.status,
            body: body.clone(),
        });
        body
    }

    /// As staff, in the verification API.
    fn get(&mut self, rest: &str) -> Value {
        let path = identity(rest);
        let reply = self.staff.get(&path);
        self.keep("GET", &path, reply)
    }

    /// As staff, in the verification API.
    fn post(&mut self, rest: &str, body: Value) -> Value {
        let path = identity(rest);
        let reply = self.staff.post(&path, body);
        self.keep("POST", &path, reply)
    }

    /// Null sends no body.
    fn as_merchant(&mut self, method: &str, path: &str, body: Value) -> Value {
        let json = if body.is_null() {
            String::new()
        } else {
            body.to_string()
        };
        let reply = self.merchant.send(method, path, JSON, json.as_bytes());
        self.keep(method, path, reply)
    }

    /// The id of the newest record that the keywords find.
    fn find(&self, list: &str, keywords: &str) -> String {
        let query = json!({ "keywords": keywords });
        let found = self.staff.list(&identity(list), query).json(200);
        text(&found["records"][0]["_id"]).to_owned()
    }

    fn lists(&mut self) {
        for list in [
            "requests",
            "results",
            "authentication/results",
            "trn/results",
        ] {
            let path = identity(list);
            let reply = self.staff.list(&path, json!({ "pageSize": 100 }));
            self.keep("GET", &path, reply);
        }
        self.get("dashboard/summary");
        self.post("dashboard/summary/id/recentlyVerified", json!({}));
        self.post("dashboard/summary/id/forgotten", json!({}));
        self.get("requests/malformed/get");
        self.get(&format!("requests/{UNKNOWN}/get"));
        self.get("id-generator/templates");
        self.get("id-generator/template/driverLicence");
        for action in ["generate-text", "refresh-text"] {
            let order = json!({ "idType": "driverLicence" });
            self.post(&format!("id-generator/{action}"), order);
        }
    }

    /// One licence is brought twice, so that the second report has duplicates of every kind.
    fn reports(&mut self) {
        let name = "Tobias Orrin Fenwick";
        let licence = generate(&self.merchant, "driverLicence", name);
        let front = fetch(self.app, &licence["frontImageUrl"]);
        let selfie = fetch(self.app, &licence["selfieImageUrl"]);
        let [first, second] = ["TOUR-1", "TOUR-2"].map(|reference| {
            let changes = json!({ "name": name, "mode": "in-person", "phoneNumber": "+18765550123", "referenceNumber": reference });
            let asked = ask(&self.merchant, changes);
            let path = request_path(&asked, "documents");
            let fields = [("documentType", "driverLicence")];
            let reply = self.merchant.upload(&path, &fields, &[("front", &front), ("selfie", &selfie)]);
            reply.expect(201);
            eventually("it is analysed", || {
                let report = self.staff.get(&report_path(&asked)).json(200);
                (report["analysis"]["pending"] == false).then_some(())
            });
            asked
        });
        let request = text(&first["requestId"]);
        let (first, second) = (text(&first["resultId"]), text(&second["resultId"]));
        self.meetings(first);

        let fields = json!({
            "firstName": "Tobias", "middleName": "Orrin", "lastName": "Fenwick", "idNumber": "900777111",
            "line2": "Upper floor", "parish": "Portland", "firstIssueDate": "2015-03-02",
        });
        for (report, overrides) in [(first, false), (second, false), (second, true)] {
            let decision = json!({ "requestId": report, "status": "cleared", "decision": fields, "override": overrides });
            self.post("report/decision", decision);
        }
        self.get(&format!("requests/{request}/get"));
        self.get(&format!("requests/{request}/details"));
        self.get(&format!("report/{second}"));
        self.get(&format!("report/public/{first}"));
        for reference in ["TOUR-1", "TOUR-0"] {
            let question = json!({ "referenceNumber": reference });
            self.as_merchant("POST", &identity("verify-reference"), question);
        }
        let order = json!({ "reportId": first, "faceMatches": [second] });
        self.post("merge-reports", order);
        for report in [first, UNKNOWN] {
            self.post(&format!("report/{report}/delete"), json!({}));
        }
    }

    fn meetings(&mut self, report: &str) {
        self.get(&format!("meetings/{report}"));
        for id in [report, report, UNKNOWN] {
            let wanted = json!({ "externalMeetingId": "room-7" });
            self.post(&format!("requests/{id}/request-meeting"), wanted);
        }
        let active = self.get(&format!("meetings/{report}"));
        let meeting = format!("meetings/{}", text(&active["meetingId"]));
        self.get(&format!("{meeting}/meeting-id"));
        self.get("meetings/MTG-none/meeting-id");
        self.post(&format!("{meeting}/join"), json!({}));
        self.get("meetings");
        self.post(&format!("{meeting}/close"), json!({}));
    }

    fn authentication(&mut self) {
        let merchant = new_merchant(self.app, &self.staff, "Tourmaline").admin;
        let asked = ask(&merchant, json!({}));
        let ids = ["requestId", "resultId"].map(|name| (name, text(&asked[name])));
        let card = generate(&merchant, "voterId", "Sam Sample");
        let blank = picture::jpeg(&RgbImage::new(400, 300), 80).unwrap();
        let path = identity("authentication/request");
        for file in [visa(), blank, fetch(self.app, &card["frontImageUrl"])] {
            let reply = merchant.upload(&path, &ids, &[("file", &file)]);
            self.keep("POST", &path, reply);
        }
    }

    fn trns(&mut self) {
        let cleared = self.find("trn/results", "marcia");
        let question = json!({ "trn": LICENCE, "reportId": cleared });
        self.post("trn/validate", question);
        self.get(&format!("trn/report/{cleared}"));
        let waiting = self.find("trn/results", "priya");
        for number in [LICENCE, "900111222"] {
            let decision = json!({ "requestId": waiting, "status": "cleared", "decision": { "documentNumber": number } });
            self.post("trn/report/decision", decision);
        }
        self.post(&format!("trn/report/{waiting}/delete"), json!({}));
    }

    fn tickets(&mut self) {
        let question = json!({ "driverLicenceNumber": LICENCE, "phoneNumber": "+18765550123" });
        for action in ["find-by-licence", "send-email", "send-sms"] {
            self.post(&format!("ticket-retrieval/{action}"), question.clone());
        }
        let find = "ticket-retrieval/find-by-licence";
        self.post(find, json!({ "driverLicenceNumber": "111111111" }));
        self.as_merchant("POST", &identity(find), question);
    }

    fn recovery(&mut self) {
        let cases = self.get("recovery-sessions");
        for case in cases["records"].as_array().unwrap() {
            let session = text(&case["recoverySessionId"]);
            self.get(&format!("report/recovery-session-by-id/{session}"));
            let original = text(&case["originalUserId"]);
            self.get(&format!("report/original-user/{original}"));
            let fitting = match text(&case["kind"]) {
                "lost_account" => "same_user",
                "contact_in_use" => "different_user",
                _ => "new_device_verified",
            };
            let order = |session: &str, resolution: &str| json!({ "identityVerificationId": case["identityVerificationId"], "recoverySessionId": session, "resolutionType": resolution });
            self.as_merchant(
                "POST",
                &identity("resolve-recovery"),
                order(session, fitting),
            );
            for (id, resolution) in [(session, "maybe"), (UNKNOWN, fitting), (session, fitting)] {
                self.post("resolve-recovery", order(id, resolution));
            }
        }
    }

    /// The person is on the demo's watchlist, so that their screening has a score.
    fn identities(&mut self) {
        let (all, email) = ("/api/cis/v1/identities", "zoltar.tour@example.com");
        let metadata = json!({ "crmId": "1042", "segment": "retail" });
        let person = json!({ "type": "INDIVIDUAL", "email": email, "firstName": "Zoltar", "lastName": "Vexmoor", "metadata": metadata });
        let created = self.as_merchant("POST", all, person);
        let one = format!("{all}/{}", text(&created["identityId"]));
        let address = json!({ "type": "PRIMARY", "street1": "1 Sample Row", "city": "Kingston", "country": "JM" });
        let phone = json!({ "type": "MOBILE", "number": "+18765550123" });
        let change =
            json!({ "nextStatus": "FROZEN", "comment": "Asked to wait", "actorId": "desk-2" });
        for (method, rest, body) in [
            ("POST", "/addresses", address),
            ("POST", "/phones", phone),
            ("PUT", "/metadata", json!({ "metadata": metadata })),
            ("PUT", "/compliance/refresh", Value::Null),
            ("PUT", "/status", change),
            ("GET", "/status-history", Value::Null),
            ("GET", "/compliance", Value::Null),
            ("GET", "", Value::Null),
        ] {
            self.as_merchant(method, &format!("{one}{rest}"), body);
        }
        self.as_merchant("GET", all, Value::Null);

        let wanted = json!({ "kind": "EMAIL_OTP", "handle": email });
        let factor = self.as_merchant("POST", &format!("{one}/factors"), wanted);
        let sent = self
            .staff
            .list("/api/v1/outbox", json!({ "keywords": email }))
            .json(200);
        let code = &text(&sent["records"][0]["body"])[..6];
        let verify = format!("/api/cis/v1/factors/{}/verify", text(&factor["id"]));
        self.as_merchant("POST", &verify, json!({ "code": code }));

        let credentials = self.app.credentials();
        let workspace = text(&credentials["merchants"][0]["tenantId"]);
        let feed = format!("/api/workspaces/{workspace}/identity-events");
        self.as_merchant("GET", &feed, Value::Null);
    }
}
