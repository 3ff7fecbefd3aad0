//! What the pages say of a legal hold.

use countersign::Role;
use serde_json::json;

use crate::{app::TestApp, client::text};

#[test]
fn a_held_persons_pages_offer_only_what_can_work() {
    let app = TestApp::demo();
    let (merchant, admin) = (
        app.signed_in(Role::MerchantAdmin),
        app.signed_in(Role::Admin),
    );
    let person =
        json!({ "type": "INDIVIDUAL", "email": "held@example.com", "lastName": "Tarrywell" });
    let made = app
        .merchant(0)
        .post("/api/cis/v1/identities", person)
        .json(201);
    let page = format!("/identities/{}", text(&made["identityId"]));
    let privacy = format!("{page}/privacy");
    let says = |path: &str, words| merchant.get(path).expect(200).text().contains(words);
    assert!(says(&page, "Delete identity") && !says(&page, "Legal hold"));

    let hold = [("action", "hold"), ("reason", "Inquiry")];
    merchant.submit(&privacy, &hold).expect(303);
    assert!(says(&privacy, "Release the hold"));
    admin.submit(&privacy, &hold).expect(303);
    assert!(
        !says(&privacy, "Release the hold") && says(&privacy, "only the operator can release it")
    );
    assert!(admin.get(&privacy).text().contains("Release the hold"));
    assert!(!says(&page, "Delete identity") && says(&page, "Legal hold"));
    merchant.submit(&page, &[("action", "delete")]).expect(409);
}
