//! What the merchant's page and the customer's link say and offer, for each outcome of a request.

use countersign::Role;
use countersign::verification::records::RequestOutcome;
use serde_json::{Value, json};

use crate::{
    app::TestApp,
    browser::{Browser, Page},
    client::{Client, text},
    scene::{self, ask, code_sent_to, decide, request_path},
};

const AGAIN: &str = "Send the link again";
const CORRECT: &str = "Save and send a new link";
const EXTEND: &str = "Extend by a day";
const SELFIE: &str = "Send the link";
const WITHDRAW: &str = "Withdraw request";

struct Case {
    outcome: &'static str,
    /// The steps that lead there, after the customer has entered their code.
    steps: &'static str,
    /// Besides the claims, all of the merchant's buttons and of the customer's.
    merchant: (&'static [&'static str], &'static [&'static str]),
    customer: (&'static [&'static str], &'static [&'static str]),
}

// Each claim must be on the pages whose case names it, and on no other.
const NOT_SENT: &str = "This link was not sent";
const ONCE_AGREED: &str = "The report opens to you once the customer agrees";
const REPORT: &str = "Open report";
const LINK_EXPIRED: &str = "This link has expired. Extend the request";
const FINAL: &str = "with no new try allowed";
const ENDED: &str = "The customer ended your access";
const STANDS_NO_MORE: &str = "no longer stands, so do not rely on it";
const CAN_SEE: &str = "can now see your verification";
const MORE_TIME: &str = "for more time or a new link";
const NOT_VERIFIED: &str = "We could not verify you";
const WITHDRAWN: &str = "This request was withdrawn";

#[rustfmt::skip]
const CASES: &[Case] = &[
    Case { outcome: "waiting", steps: "", merchant: (&[NOT_SENT, ONCE_AGREED], &[SELFIE, EXTEND, WITHDRAW, CORRECT, AGAIN]), customer: (&["If you agree"], &["Agree and continue"]) },
    Case { outcome: "review", steps: "send", merchant: (&[REPORT], &[SELFIE, WITHDRAW]), customer: (&["open your link again later to see the result"], &[]) },
    Case { outcome: "review", steps: "send wait", merchant: (&[REPORT], &[SELFIE, WITHDRAW]), customer: (&["open your link again later to see the result"], &[]) },
    Case { outcome: "retry", steps: "send reject", merchant: (&[NOT_SENT, REPORT], &[SELFIE, WITHDRAW, AGAIN]), customer: (&[NOT_VERIFIED], &["Try again"]) },
    Case { outcome: "verified", steps: "send clear", merchant: (&[REPORT], &[SELFIE]), customer: (&[CAN_SEE], &[]) },
    Case { outcome: "verified", steps: "send clear wait", merchant: (&[REPORT], &[SELFIE]), customer: (&[CAN_SEE], &[]) },
    Case { outcome: "rejected", steps: "send reject-finally", merchant: (&[FINAL, REPORT], &[SELFIE, WITHDRAW]), customer: (&[NOT_VERIFIED], &[]) },
    Case { outcome: "rejected", steps: "send reject-finally wait", merchant: (&[FINAL, REPORT], &[SELFIE, WITHDRAW]), customer: (&[NOT_VERIFIED], &[]) },
    Case { outcome: "refused", steps: "refuse", merchant: (&["The customer refused"], &[]), customer: (&["You refused this request"], &[]) },
    Case { outcome: "expired", steps: "wait", merchant: (&[LINK_EXPIRED, ONCE_AGREED], &[SELFIE, EXTEND, WITHDRAW]), customer: (&[MORE_TIME], &[]) },
    Case { outcome: "expired", steps: "send reject wait", merchant: (&[LINK_EXPIRED, REPORT], &[SELFIE, EXTEND, WITHDRAW]), customer: (&[MORE_TIME], &[]) },
    Case { outcome: "withdrawn", steps: "send withdraw", merchant: (&["The request was withdrawn"], &[]), customer: (&[WITHDRAWN], &[]) },
    Case { outcome: "revoked", steps: "send revoke", merchant: (&[ENDED], &[]), customer: (&[WITHDRAWN], &[]) },
    Case { outcome: "revoked", steps: "send clear revoke", merchant: (&[ENDED], &[]), customer: (&["can no longer see your verification"], &[]) },
    Case { outcome: "lapsed", steps: "send clear lapse", merchant: (&["document has expired", REPORT], &[SELFIE]), customer: (&["Your ID has expired"], &[]) },
    Case { outcome: "retracted", steps: "send clear overturn", merchant: (&[STANDS_NO_MORE, "The verification was retracted"], &[]), customer: (&[WITHDRAWN], &[]) },
];

struct Scene<'a> {
    app: &'a TestApp,
    merchant: &'a Client,
    asked: Value,
    email: String,
    customer: Browser,
}

impl<'a> Scene<'a> {
    fn reach(app: &'a TestApp, merchant: &'a Client, case: &Case, serial: usize) -> Self {
        let email = format!("outcome{serial}@example.com");
        let asked = ask(merchant, json!({ "emailAddress": email }));
        let mut scene = Self {
            customer: scene::enter_code(app, &asked, &email),
            app,
            merchant,
            asked,
            email,
        };
        for step in case.steps.split_whitespace() {
            scene.take(step, serial);
        }
        let details = merchant
            .get(&request_path(&scene.asked, "details"))
            .json(200);
        assert_eq!(details["outcome"], case.outcome, "after {}", case.steps);
        scene
    }

    fn link(&mut self) -> Page {
        self.customer.open(text(&self.asked["verificationUrl"]))
    }

    fn take(&mut self, step: &str, serial: usize) {
        let (app, staff, asked) = (self.app, self.app.operator(), self.asked.clone());
        let reject = |code| {
            let decision = json!({ "requestId": asked["resultId"], "status": "rejected", "decision": {}, "rejectionCode": code });
            staff
                .post(&scene::identity("report/decision"), decision)
                .expect(200);
        };
        let uuid = |id: &Value| {
            text(id)
                .parse::<countersign::kernel::ids::RequestId>()
                .unwrap()
                .uuid()
        };
        let due = format!(
            "outcome_until = now() where id = '{}'",
            uuid(&asked["requestId"])
        );
        match step {
            "send" => scene::send_passport(&mut self.customer, &asked),
            "refuse" => {
                let page = self.customer.open(&format!("{}?view=refuse", text(&asked["verificationUrl"])));
                self.customer.send(&page.form("Refuse"));
            }
            "clear" => {
                let fields = json!({ "firstName": "Sam", "lastName": "Sample", "idNumber": format!("OUT{serial}") });
                decide(&staff, &asked, "cleared", fields).expect(200);
            }
            "reject" => reject("unreadable"),
            "reject-finally" => reject("forged"),
            "overturn" => drop(staff.post(&format!("{}/overturn", scene::report_path(&asked)), json!({ "reason": "Forged." })).expect(200)),
            "withdraw" => drop(self.merchant.post(&request_path(&asked, "withdraw"), json!({})).expect(200)),
            "wait" => drop(app.sql(&format!("update requests set expires_at = now() - interval '1 hour', {due}"))),
            "lapse" => drop(app.sql(&format!(
                "update reports set document_expires_on = '2020-01-01' where id = '{}'; update requests set {due}",
                uuid(&asked["resultId"])
            ))),
            "revoke" => {
                let form = self.customer.open("/me").form("Send me a code");
                let form = self.customer.send(&form.with("contact", &self.email)).form("Continue");
                let home = self.customer.send(&form.with("code", code_sent_to(app, &self.email)));
                self.customer.send(&home.form("Revoke access")).expect("No organisation has access");
            }
            other => panic!("no step {other}"),
        }
    }

    fn page(&self) -> Page {
        Browser::new(self.merchant).open(&format!(
            "/identity/requests/{}",
            text(&self.asked["requestId"])
        ))
    }
}

fn buttons(page: &Page) -> Vec<String> {
    let own = page
        .forms()
        .into_iter()
        .filter(|form| form.target == page.url);
    own.map(|form| form.button).collect()
}

#[test]
fn each_outcome_shows_only_true_sentences_and_buttons_that_work() {
    for outcome in RequestOutcome::ALL {
        assert!(
            CASES.iter().any(|case| case.outcome == outcome.as_str()),
            "no case is {outcome}"
        );
    }
    let app = TestApp::demo();
    let merchant = app.signed_in(Role::MerchantAdmin);
    let (mut serial, mut faults) = (0.., Vec::new());
    let sides: [fn(&Case) -> _; 2] = [|case| case.merchant, |case| case.customer];
    for case in CASES {
        let name = format!("{} after “{}”", case.outcome, case.steps);
        let mut reach = || Scene::reach(&app, &merchant, case, serial.next().unwrap());
        let mut scene = reach();
        for (page, side) in [scene.page(), scene.link()].iter().zip(sides) {
            let ((claims, offered), said) = (side(case), page.text());
            for claim in CASES.iter().flat_map(|any| side(any).0) {
                if said.contains(claim) != claims.contains(claim) {
                    faults.push(format!("{name}, of “{claim}”: {said}"));
                }
            }
            // A sandbox adds its own button, which is pressed below like the others.
            if !buttons(page)
                .iter()
                .filter(|button| *button != "Simulate it")
                .eq(offered)
            {
                faults.push(format!("{name} offers {:?}", buttons(page)));
            }
        }

        // Each button on a request of its own, since pressing one changes what the others would do.
        for button in buttons(&scene.page()) {
            let mut form = reach().page().form(&button);
            if button == CORRECT {
                form = form.with("emailAddress", "corrected@example.com");
            }
            let page = Browser::new(&merchant).send(&form);
            if page.status != 200 {
                faults.push(format!("{name}, “{button}”: {}", page.text()));
            }
        }
        for form in scene.link().forms() {
            assert_eq!(
                scene.customer.send(&form).status,
                200,
                "{name}, “{}”",
                form.button
            );
        }
    }
    faults.dedup();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn no_page_says_that_a_message_was_sent_unless_the_provider_took_it() {
    let app = TestApp::demo();
    let merchant = app.signed_in(Role::MerchantAdmin);
    let asked = ask(&merchant, json!({}));
    let mut customer = Browser::new(&app.anonymous());
    let form = customer
        .open(text(&asked["verificationUrl"]))
        .form("Send me a code");
    customer.send(&form);

    // The library's tests reach these states through a mail server.
    for (status, link, code) in [
        (
            "held",
            "This link was not sent",
            "Ask staff at Countersign for your six digits",
        ),
        (
            "queued",
            "This link is waiting to be sent",
            "We are sending six digits",
        ),
        (
            "failed",
            "This link could not be sent",
            "We could not send a code",
        ),
        (
            "sent",
            "The customer was sent this link",
            "We sent six digits",
        ),
    ] {
        app.sql(&format!("update messages set status = '{status}'"));
        let request = Browser::new(&merchant)
            .open(&format!("/identity/requests/{}", text(&asked["requestId"])));
        let entry = customer.open(text(&asked["verificationUrl"]));
        assert_eq!(
            request.expect(link).text().contains("was sent this"),
            status == "sent"
        );
        assert_eq!(
            entry.expect(code).text().contains("We sent"),
            status == "sent"
        );
    }
}
