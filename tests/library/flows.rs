//! Saved flows, and how a request comes by one.

mod demands;
mod news;
mod simulation;
mod terms;

use countersign::operate::worker;
use countersign::verification::flows::{self, Flow};
use countersign::verification::requests::{self, BatchOptions, NewRequest, RequestTerms};
use countersign::{Caller, Result};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{
    TestPlatform,
    journey::{Journey, faulty_fields, query},
    market::email_of,
};

pub fn input<T: DeserializeOwned>(value: Value) -> T {
    serde_json::from_value(value).unwrap()
}

/// A request for `name`, with more `fields` of the JSON route.
pub fn request_for(name: &str, mut fields: Value) -> NewRequest {
    fields["name"] = json!(name);
    fields["emailAddress"] = json!(email_of(name));
    fields["verificationRequests"] = json!([{ "type": "identity" }]);
    input(fields)
}

pub fn under(flow: Value, name: &str) -> NewRequest {
    request_for(name, json!({ "flow": flow }))
}

async fn save(app: &TestPlatform, merchant: &Caller, flow: Value) -> Result<Flow> {
    let is_default = flow["isDefault"].as_bool();
    flows::create_flow(app, merchant, input(flow), is_default).await
}

impl Journey<'_> {
    async fn terms(&self, caller: &Caller) -> RequestTerms {
        let view = requests::view_request(self.app, caller, self.request);
        view.await.unwrap().terms
    }
}

#[tokio::test]
async fn a_request_keeps_the_flow_that_it_began_with() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let adults = json!({ "name": "Loans", "minimumAge": 18, "isDefault": true });
    let loans = save(&app, &bank, adults).await.unwrap();
    let ask = async |fields| Journey::start(&app, &bank, request_for("Ann Lee", fields)).await;
    let demanded = async |journey: &Journey<'_>| {
        let flow = journey.terms(&bank).await.flow?;
        Some((flow.version, flow.definition.minimum_age))
    };
    let first = ask(json!({})).await;

    let stricter = input(json!({ "name": "Loans", "minimumAge": 21 }));
    let changed = flows::change_flow(&app, &bank, loans.id, stricter, None);
    assert!(changed.await.unwrap().is_default);
    let second = ask(json!({})).await;
    let inline = ask(json!({ "flow": { "minimumAge": 30 } })).await;

    let cars = json!({ "name": "Cars", "minimumAge": 25, "isDefault": true });
    let cars = save(&app, &bank, cars).await.unwrap();
    let (third, named) = (
        ask(json!({})).await,
        ask(json!({ "flowId": loans.id })).await,
    );
    flows::delete_flow(&app, &bank, cars.id).await.unwrap();

    assert_eq!(demanded(&first).await, Some((Some(1), Some(18))));
    assert_eq!(demanded(&second).await, Some((Some(2), Some(21))));
    assert_eq!(demanded(&inline).await, Some((None, Some(30))));
    assert_eq!(demanded(&third).await, Some((Some(1), Some(25))));
    assert_eq!(demanded(&named).await, Some((Some(2), Some(21))));
    assert_eq!(demanded(&ask(json!({})).await).await, None);
}

#[tokio::test]
async fn another_merchant_can_neither_see_nor_use_a_flow() {
    let app = TestPlatform::start().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let flow = json!({ "name": "Loans", "isDefault": true });
    let flow = save(&app, &bank, flow).await.unwrap();

    assert!(
        flows::list_flows(&app, &shop)
            .await
            .unwrap()
            .flows
            .is_empty()
    );
    let borrowed = request_for("Ann Lee", json!({ "flowId": flow.id }));
    let refused = requests::initiate_request(&app, &shop, borrowed).await;
    assert_eq!(refused.unwrap_err().status(), 404);
    let plain = Journey::start(&app, &shop, request_for("Ann Lee", json!({}))).await;
    assert!(plain.terms(&shop).await.flow.is_none());
}

#[tokio::test]
async fn a_bulk_file_gives_each_request_its_flow_and_language() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let flow = save(&app, &bank, json!({ "name": "Loans" })).await.unwrap();
    let file = "name,email\nAnn,ann@example.com\nBo,bo@example.com\n";
    let batch = requests::preview_batch(&app, &bank, file.into())
        .await
        .unwrap();
    let options = BatchOptions {
        flow_id: Some(flow.id),
        locale: Some("fr".into()),
        ..BatchOptions::default()
    };
    requests::send_batch(&app, &bank, batch.id, options)
        .await
        .unwrap();
    worker::drain(&app).await.unwrap();

    let made = requests::list_requests(&app, &bank, query(json!({})))
        .await
        .unwrap()
        .records;
    assert_eq!(made.len(), 2);
    for row in made {
        let terms = requests::view_request(&app, &bank, row.id)
            .await
            .unwrap()
            .terms;
        assert_eq!(terms.flow.unwrap().id, Some(flow.id));
        assert_eq!(terms.locale.as_deref(), Some("fr"));
    }
}

#[tokio::test]
async fn what_could_not_work_is_refused_by_the_name_of_its_field() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    for (flow, field) in [
        (json!({ "documentTypes": [] }), "documentTypes"),
        (json!({ "countries": [] }), "countries"),
        (json!({ "countries": ["JM", "Narnia"] }), "countries[1]"),
        (json!({ "countries": ["UTO"] }), "countries[0]"),
        (json!({ "minimumAge": 200 }), "minimumAge"),
        (json!({ "liveSelfie": true }), "liveSelfie"),
        (json!({ "linkHours": 0 }), "linkHours"),
        (
            json!({ "allowedOrigins": ["https://shop.example/pay"] }),
            "allowedOrigins[0]",
        ),
        (
            json!({ "questions": [{ "type": "choice", "label": "Which?" }] }),
            "questions[0].choices",
        ),
        (
            json!({ "consent": { "privacyUrl": "javascript:1" } }),
            "consent.privacyUrl",
        ),
    ] {
        let inline = requests::initiate_request(&app, &bank, under(flow.clone(), "Ann Lee"));
        assert_eq!(
            faulty_fields(inline.await.unwrap_err()),
            [format!("flow.{field}")]
        );
        let mut named = flow;
        named["name"] = json!("Loans");
        assert_eq!(
            faulty_fields(save(&app, &bank, named).await.unwrap_err()),
            [field]
        );
    }
    for (field, value) in [
        ("returnUrl", json!("http://shop.example/back")),
        ("returnUrl", json!("javascript:alert(1)")),
        ("metadata", json!({ "essay": "a".repeat(9000) })),
    ] {
        let request = request_for("Ann Lee", json!({ field: value }));
        let refused = requests::initiate_request(&app, &bank, request).await;
        assert_eq!(faulty_fields(refused.unwrap_err()), [field]);
    }
}
