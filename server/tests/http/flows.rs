//! Flows over HTTP: who may frame a page, which language it is in, and misspelt demands.

use serde_json::json;

use crate::{
    app::TestApp,
    client::{Client, text},
    scene::{ask, identity, new_request},
};

const FLOWS: &str = "/api/v1/merchant/flows";

#[test]
fn only_the_flows_sites_may_frame_its_page_and_nobody_any_other() {
    let app = TestApp::demo();
    let flow = json!({ "allowedOrigins": ["https://shop.example"] });
    let embeddable = ask(&app.merchant(0), json!({ "flow": flow }));
    let plain = ask(&app.merchant(0), json!({}));
    let framing = |path: &str| {
        let reply = app.anonymous().get(path);
        let mut directives = reply.header("content-security-policy").split(';');
        let ancestors = directives.find_map(|one| one.trim().strip_prefix("frame-ancestors "));
        (
            ancestors.unwrap().to_owned(),
            reply.header("x-frame-options") == "DENY",
        )
    };
    assert_eq!(
        framing(text(&embeddable["verificationUrl"])),
        ("https://shop.example".into(), false)
    );
    for path in [
        text(&plain["verificationUrl"]),
        "/verify/guess",
        "/me",
        "/sign-in",
        "/recover",
    ] {
        assert_eq!(framing(path), ("'none'".into(), true), "{path}");
    }
}

#[test]
fn the_language_is_the_customers_choice_then_the_merchants_then_the_browsers() {
    let app = TestApp::demo();
    let link = |fields| text(&ask(&app.merchant(0), fields)["verificationUrl"]).to_owned();
    let (spanish, unnamed) = (link(json!({ "locale": "es" })), link(json!({})));
    let language = |browser: &Client, path: &str| {
        let page = browser.get(path).expect(200).text();
        page.split_once(" lang=\"").unwrap().1[..2].to_owned()
    };
    let french = app
        .anonymous()
        .with("accept-language", "de, fr-CA;q=0.8, en;q=0.5");
    assert_eq!(language(&french, &unnamed), "fr");
    assert_eq!(language(&french, &spanish), "es");
    assert_eq!(language(&french, &format!("{spanish}?lang=pt")), "pt");
    assert!(
        french
            .get("/me/nothing")
            .expect(404)
            .text()
            .contains(" lang=\"fr")
    );
    assert_eq!(
        language(&french, "/sign-in"),
        "en",
        "the console is in English"
    );
    assert_eq!(
        language(&app.anonymous().with("accept-language", "de"), &unnamed),
        "en"
    );
}

#[test]
fn a_misspelt_demand_is_refused_and_a_flow_as_it_was_read_is_not() {
    let app = TestApp::demo();
    let (merchant, initiate) = (app.merchant(0), identity("verification/initiate"));
    let misspelt = json!({ "name": "Cars", "minimumage": 21 });
    for (path, body, field) in [
        (FLOWS, misspelt.clone(), "`minimumage`"),
        (
            &initiate,
            new_request(json!({ "flow": misspelt })),
            "`flow.minimumage`",
        ),
    ] {
        let refusal = merchant.post(path, body).expect(400).text();
        assert!(refusal.contains(field), "{refusal}");
    }
    let flow = merchant.post(FLOWS, json!({ "name": "Cars" })).json(201);
    let path = format!("{FLOWS}/{}", text(&flow["id"]));
    assert_eq!(merchant.put(&path, flow.clone()).json(200)["version"], 1);

    let asked = ask(
        &merchant,
        json!({ "flow": flow, "returnURL": "https://shop.example" }),
    );
    assert!(asked["warnings"].to_string().contains("`returnURL`"));
}
