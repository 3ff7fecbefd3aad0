//! Single forms, in the situations in which they once went wrong.

use countersign::{Privilege, Role};
use serde_json::json;

use super::typing::fill;
use crate::{
    app::TestApp,
    browser::{Browser, Page},
    client::text,
    scene::{self, SPECIMEN, ask, code_sent_to, decide, submitted},
};

const SECRET: &str = "[data-testid=secret]";

#[test]
fn a_secret_is_shown_once_to_a_double_tap_and_never_to_a_reload() {
    let app = TestApp::demo();
    let mut admin = Browser::new(&app.signed_in(Role::MerchantAdmin));
    let form = admin.open("/settings/api-keys").form("Create key");
    let form = form
        .with("name", "Till")
        .with("privileges", Privilege::ListRequests.as_str());

    // The browser drops the first reply.
    admin.post(&form).expect(303);
    let secret = admin.send(&form).texts(SECRET).remove(0);
    let till = app.anonymous().with_key(&secret.as_str().into());
    till.get(&scene::identity("requests")).expect(200);
    let stored = app.sql("select encode(result, 'escape') from form_results");
    assert!(!stored.contains(&secret) && !stored.contains("api-keys"));

    let reloaded = admin.open("/settings/api-keys");
    assert!(reloaded.expect("Till").texts(SECRET).is_empty());
    let repeated = admin.send(&form);
    assert!(repeated.expect("shown only once").texts(SECRET).is_empty());
    assert_eq!(
        app.sql("select count(*) from api_keys where name = 'Till'"),
        "1\n"
    );
}

#[test]
fn reloading_a_wrong_code_spends_no_other_try_and_a_right_one_twice_signs_in() {
    let app = TestApp::demo();
    let asked = ask(&app.merchant(0), json!({}));
    let mut customer = Browser::new(&app.anonymous());
    let ask_code = customer
        .open(text(&asked["verificationUrl"]))
        .form("Send me a code");
    customer.post(&ask_code);
    let page = customer.send(&ask_code);
    let code = code_sent_to(&app, "sam@example.com");
    let wrong = if code == "000000" { "111111" } else { "000000" };

    let first_try = page.form("Continue").with("code", wrong);
    customer.send(&first_try).expect("You have 4 more tries");
    let page = customer.send(&first_try);
    let second_try = page.expect("You have 4 more tries").form("Continue");
    let page = customer.send(&second_try.with("code", wrong));
    let right = page
        .expect("You have 3 more tries")
        .form("Continue")
        .with("code", code);
    // The second tap comes after the first reply has set its cookie.
    for _ in 0..2 {
        let page = customer.send(&right);
        assert_eq!(page.expect("Share your ID with").status, 200);
    }
}

#[test]
fn a_form_whose_browser_hangs_up_is_finished_and_answers_the_second_tap() {
    let app = TestApp::demo();
    let client = app.signed_in(Role::MerchantAdmin);
    let mut admin = Browser::new(&client);
    let form = admin.open("/identity/requests/new").form("Create request");
    let form = form
        .with("name", "Hasty Harriet")
        .with("emailAddress", "hasty@example.com");
    let count = || app.sql("select count(*) from requests");
    let before: u32 = count().trim().parse().unwrap();

    // The request cannot be stored until the first connection is gone.
    let lock = "begin; lock requests in share mode; select pg_sleep(1.5); commit";
    std::thread::scope(|scope| {
        scope.spawn(|| app.sql(lock));
        crate::app::eventually("the table is locked", || {
            (app.sql("select count(*) from pg_locks where mode = 'ShareLock' and relation = 'requests'::regclass") == "1\n").then_some(())
        });
        let connection = client.start_form(&form.target, &form.texts());
        crate::app::eventually("the form has arrived", || {
            (app.sql("select count(*) from form_results") == "1\n").then_some(())
        });
        drop(connection);
    });
    admin.send(&form).expect("Verification request created.");
    assert_eq!(count(), format!("{}\n", before + 1));
}

#[test]
fn branding_with_a_bad_logo_keeps_its_colour() {
    let app = TestApp::demo();
    let client = app.signed_in(Role::MerchantAdmin);
    let (mut admin, before) = (
        Browser::new(&client),
        client.get("/api/v1/branding").json(200),
    );
    let form = admin.open("/settings/branding").form("Save branding");
    let page = admin.send(
        &form
            .with("colour", "#123456")
            .with("logo", b"not a picture"),
    );
    assert_eq!(page.status, 400);
    assert_eq!(client.get("/api/v1/branding").json(200), before);

    admin
        .send(&page.form("Save branding").with("logo", &*SPECIMEN))
        .expect("Saved.");
    assert_eq!(
        client.get("/api/v1/branding").json(200)["colour"],
        "#123456"
    );
}

/// Signs in on the page that asks for it.
fn sign_in(app: &TestApp, customer: &mut Browser, page: &Page) -> Page {
    let page = customer.send(
        &page
            .form("Send me a code")
            .with("contact", "sam@example.com"),
    );
    customer.send(
        &page
            .form("Continue")
            .with("code", code_sent_to(app, "sam@example.com")),
    )
}

#[test]
fn a_customer_whose_session_has_ended_is_told_so_and_led_back() {
    let app = TestApp::demo();
    let (asked, mut customer) = scene::sent_by_link(&app, &app.merchant(0));
    let fields = json!({ "firstName": "Sam", "lastName": "Sample" });
    decide(&app.operator(), &asked, "cleared", fields).expect(200);
    let page = customer.open("/me");
    let revoke = sign_in(&app, &mut customer, &page).form("Revoke access");
    let publish = customer.open("/me/badge").form("Publish");
    let withdraw = customer.send(&publish).form("Withdraw the badge");

    for (form, path, still) in [
        (withdraw, "/me/badge", "It is published"),
        (revoke, "/me", "Revoke access"),
    ] {
        app.sql("delete from customer_sessions");
        let page = customer.send(&form);
        page.expect("Your sign-in had ended, so nothing was changed.");
        assert_eq!(sign_in(&app, &mut customer, &page).expect(still).url, path);
    }
}

#[test]
fn a_console_form_outlives_its_sign_in() {
    let app = TestApp::demo();
    let mut admin = Browser::new(&app.signed_in(Role::MerchantAdmin));
    let form = admin.open("/identity/requests/new").form("Create request");
    let form = form
        .with("name", "Kept <b>Kate</b>")
        .with("emailAddress", "kate@example.com");
    app.sql("delete from user_sessions");

    let page = admin.send(&form);
    assert_eq!(page.expect("Nothing was changed.").status, 401);
    let mut admin = Browser::new(&app.signed_in(Role::MerchantAdmin));
    admin
        .send(&page.form("Send it again"))
        .expect("Verification request created.")
        .expect("Kept <b>Kate</b>");
}

#[test]
fn a_second_tab_of_the_same_user_cannot_undo_the_first() {
    let app = TestApp::demo();
    let client = app.signed_in(Role::MerchantAdmin);
    let person = json!({ "type": "INDIVIDUAL", "email": "tab@example.com", "firstName": "Tabitha", "lastName": "Twice" });
    let made = client.post("/api/cis/v1/identities", person).json(201);
    let path = format!("/identities/{}", text(&made["identityId"]));
    let mut admin = Browser::new(&client);
    let tab = |admin: &mut Browser| {
        let mut forms = admin.open(&path).forms().into_iter();
        forms
            .find(|form| form.value("firstName").is_some())
            .unwrap()
    };
    let (first, second) = (tab(&mut admin), tab(&mut admin));

    assert_eq!(admin.send(&first.with("firstName", "Tabby")).status, 200);
    let page = admin.send(&second.with("lastName", "Thrice"));
    assert_eq!(page.expect("after you opened this page").status, 409);
    let third = tab(&mut admin);
    assert_eq!(third.value("firstName"), Some("Tabby"));
    admin
        .send(&third.with("lastName", "Thrice"))
        .expect("Tabby Thrice");
}

#[test]
fn a_refused_clearance_keeps_its_override_ticked() {
    let app = TestApp::demo();
    let merchant = app.merchant(0);
    let (first, second) = (
        submitted(&merchant, "Olive One"),
        submitted(&merchant, "Olive Two"),
    );
    let fields = json!({ "lastName": "One", "idNumber": "SAME123" });
    decide(&app.operator(), &first, "cleared", fields).expect(200);
    let mut reviewer = Browser::new(&app.signed_in(Role::Operations));
    let page = reviewer.open(&format!(
        "/identity/report/{}/details",
        text(&second["resultId"])
    ));

    let form = page.form("Clear").with("decision.idNumber", "SAME123");
    let form = reviewer
        .send(&form.with("decision.lastName", "Two"))
        .form("Clear");
    let page = reviewer.send(
        &form
            .with("override", "true")
            .with("decision.dateOfBirth", "2999-01-01"),
    );
    assert_eq!(
        (page.status, page.form("Clear").value("override")),
        (400, Some("true"))
    );
}

#[test]
fn deciding_in_a_call_keeps_the_notes_that_were_typed_after_saving() {
    let app = TestApp::demo();
    let (asked, _) = scene::sent_by_link(&app, &app.merchant(0));
    let mut reviewer = Browser::new(&app.signed_in(Role::Operations));
    let report = json!({ "report": asked["resultId"], "input": {} });
    let meeting = app
        .operator()
        .post("/rpc/request_meeting", report)
        .json(200);
    let path = format!("/identity/meetings/{}", text(&meeting["meetingId"]));

    let form = reviewer.open(&path).form("Save the notes");
    let page = reviewer.send(
        &form
            .with("notes", "Calm.")
            .with("decision.lastName", "Sample"),
    );
    let form = page.expect("Saved").form("Clear");
    assert_eq!(form.value("decision.lastName"), Some("Sample"));
    reviewer
        .send(&form.with("notes", "Calm.\r\nShowed the card."))
        .expect("The decision is recorded");
    reviewer.open(&path).expect("Calm. Showed the card.");
}

#[test]
fn the_first_start_signs_in_a_double_tap() {
    let app = TestApp::empty();
    let log = app.log();
    let link = log.split_whitespace().find(|word| word.contains("/setup/"));
    let mut browser = Browser::new(&app.anonymous());
    let form = browser.open(link.unwrap()).form("Create administrator");
    let form = fill(&app, form, 1, "");
    browser.post(&form).expect(303);
    browser.send(&form).expect("Countersign is ready.");
}
