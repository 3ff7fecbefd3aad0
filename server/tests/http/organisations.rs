//! Naming the operator, and renaming and closing a merchant, in the console.

use serde_json::json;

use crate::{
    app::TestApp,
    client::text,
    scene::{ask, new_merchant, token_after},
};

#[test]
fn the_operator_is_named_at_the_first_start_and_renames_and_closes_a_merchant() {
    let app = TestApp::empty();
    let link = format!("/setup/{}", token_after(&app.log(), "/setup/"));
    assert!(
        app.anonymous()
            .get(&link)
            .text()
            .contains("name=\"organisation\"")
    );
    let (email, password) = ("ada@example.com", "lantern pebble ninety owls");
    let form = [
        ("organisation", "Harbour Checks"),
        ("name", "Ada"),
        ("email", email),
        ("password", password),
    ];
    app.anonymous().submit(&link, &form).expect(303);
    let admin = app.sign_in(&json!({ "email": email, "password": password }));
    let says = |path: &str, words: &str| admin.get(path).expect(200).text().contains(words);
    assert!(says("/", "Identity verification at Harbour Checks."));

    let merchant = new_merchant(&app, &admin, "Larkspur");
    let asked = ask(&merchant.admin, json!({}));
    let page = format!("/settings/tenants/{}", text(&merchant.tenant));
    admin
        .submit(&page, &[("name", "harbour checks")])
        .expect(400);
    admin
        .submit(&page, &[("name", "Larkspur Loans")])
        .expect(303);
    assert!(says(&page, "Withdraws 1 open request."));

    admin.submit(&page, &[("action", "close")]).expect(303);
    assert!(says(&page, "It was closed on") && says(&page, "larkspur@example.com"));
    assert!(!says(&page, "Close merchant"));
    merchant.admin.get("/api/v1/users").expect(401);
    let customer = app.anonymous().get(text(&asked["verificationUrl"])).text();
    assert!(customer.contains("Larkspur Loans no longer uses this service"));
}
