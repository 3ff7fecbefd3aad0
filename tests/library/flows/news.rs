//! The topic `requests`, and what follows a lapse.

use axum::http::StatusCode;
use chrono::TimeDelta;
use countersign::Caller;
use countersign::journeys::customer::{Answer, Step};
use countersign::kernel::ids::RequestId;
use countersign::operate::upkeep;
use countersign::platform::webhooks::{self, Subscription, WebhookTopic};
use countersign::verification::records::{RejectionCode, RequestOutcome};
use countersign::verification::{flows, requests};
use serde_json::{Value, json};

use super::{request_for, save};
use crate::{
    TestPlatform,
    journey::{Journey, query},
    market::{Market, typed},
    receiver::{Receiver, run_all_jobs},
};

/// A merchant's receiver for the topic `requests`.
pub struct Listener<'a>(&'a TestPlatform, Receiver);

impl<'a> Listener<'a> {
    pub async fn of(app: &'a TestPlatform, merchant: &Caller) -> Self {
        let receiver = Receiver::start(|_| StatusCode::OK).await;
        let subscription = Subscription {
            url: receiver.url.clone(),
            topics: Some(vec![WebhookTopic::Requests]),
        };
        webhooks::subscribe(app, merchant, subscription)
            .await
            .unwrap();
        Self(app, receiver)
    }

    /// Oldest first.
    pub async fn bodies(&self) -> Vec<Value> {
        run_all_jobs(self.0).await;
        let calls = self.1.received().into_iter();
        let mut bodies: Vec<Value> = calls
            .map(|call| serde_json::from_str(&call.body).unwrap())
            .collect();
        bodies.sort_by_key(|body| {
            super::input::<chrono::DateTime<chrono::Utc>>(body["occurredAt"].clone())
        });
        bodies
    }

    pub async fn events(&self, request: RequestId) -> Vec<String> {
        let bodies = self.bodies().await.into_iter();
        let own = bodies.filter(|body| body["requestId"] == json!(request));
        own.map(|body| body["event"].as_str().unwrap().replace("request.", ""))
            .collect()
    }
}

async fn verified<'a>(market: &'a Market, name: &str, fields: Value) -> Journey<'a> {
    let journey = Journey::proven(&market.app, &market.bank, request_for(name, fields)).await;
    journey.answer(Answer::Consent).await.unwrap();
    journey.send_passport().await;
    journey.clear_as(typed(name)).await.unwrap();
    journey
}

#[tokio::test]
async fn each_change_of_outcome_is_told_once_and_only_to_its_merchant() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let (listener, other) = (
        Listener::of(app, bank).await,
        Listener::of(app, &market.shop).await,
    );
    let metadata = json!({ "cart": "<b>7</b>" });
    let ask = |name| {
        Journey::proven(
            app,
            bank,
            request_for(name, json!({ "metadata": metadata })),
        )
    };

    let (retrying, refusing, idle) = (
        ask("Ana Ruiz").await,
        ask("Eva Gil").await,
        ask("Ida Paz").await,
    );
    retrying.answer(Answer::Consent).await.unwrap();
    retrying.send_passport().await;
    retrying
        .reject_for(RejectionCode::Unreadable)
        .await
        .unwrap();
    requests::withdraw_request(app, bank, retrying.request)
        .await
        .unwrap();
    refusing.answer(Answer::Refuse).await.unwrap();
    app.advance_clock(TimeDelta::days(2));

    // Nobody looks at the request: the server's own rounds notice the time.
    let upkeep = tokio::spawn(upkeep::keep_up(app.platform.clone()));
    for _ in 0..300 {
        if listener.events(idle.request).await.len() > 1 {
            break;
        }
        tokio::time::sleep(std::time::Duration::from_millis(200)).await;
    }
    upkeep.abort();
    assert_eq!(listener.events(idle.request).await, ["opened", "expired"]);
    assert_eq!(
        listener.events(retrying.request).await,
        ["opened", "review", "retry", "withdrawn"]
    );
    assert_eq!(
        listener.events(refusing.request).await,
        ["opened", "refused"]
    );
    for body in listener.bodies().await {
        assert_eq!(
            (&body["metadata"], &body["livemode"]),
            (&metadata, &json!(true))
        );
    }
    assert!(other.bodies().await.is_empty());
    let decisions = market.told(bank).await;
    assert_eq!(
        decisions.len(),
        1,
        "a webhook without the topic gets what it always got"
    );
}

#[tokio::test]
async fn a_lapse_is_told_and_the_customer_is_asked_again_where_the_flow_says_so() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let listener = Listener::of(app, bank).await;
    let yearly = |name| json!({ "name": name, "reverifyMonths": 12, "askAgain": true });
    let kept = save(app, bank, yearly("Kept")).await.unwrap();
    let deleted = save(app, bank, yearly("Deleted")).await.unwrap();
    let asked_again = verified(&market, "Ana Ruiz", json!({ "flowId": kept.id })).await;
    let left = [
        verified(&market, "Eva Gil", json!({ "flowId": deleted.id })).await,
        verified(
            &market,
            "Ida Paz",
            json!({ "flow": { "reverifyMonths": 12 } }),
        )
        .await,
    ];
    let lasting = verified(&market, "Ona Vik", json!({})).await;
    flows::delete_flow(app, bank, deleted.id).await.unwrap();

    app.advance_clock(TimeDelta::days(360));
    assert_eq!(asked_again.outcome().await, RequestOutcome::Verified);
    app.advance_clock(TimeDelta::days(7));
    assert_eq!(lasting.outcome().await, RequestOutcome::Verified);
    for journey in left.iter().chain([&asked_again]) {
        assert_eq!(
            listener.events(journey.request).await,
            ["opened", "review", "verified", "lapsed"]
        );
    }

    let waiting = query(json!({ "filters": { "outcome": "waiting" } }));
    let waiting = requests::list_requests(app, bank, waiting)
        .await
        .unwrap()
        .records;
    assert_eq!(
        Vec::from_iter(waiting.iter().map(|row| &*row.name)),
        ["Ana Ruiz"]
    );
    let next = requests::view_request(app, bank, waiting[0].id)
        .await
        .unwrap();
    assert_eq!(next.terms.follows_request_id, Some(asked_again.request));
    assert!(
        asked_again
            .last_message()
            .await
            .contains(&next.verification_url)
    );

    let token = next.verification_url.rsplit('/').next().unwrap().into();
    let mut again = Journey {
        request: next.summary.id,
        report: next.result_id,
        token,
        ..asked_again
    };
    let code = again.send_code().await.unwrap();
    again.customer.customer_token = Some(again.check_code(&code).await.unwrap());
    assert!(
        matches!(again.step().await, Step::Consent { clearance: None }),
        "the old ID is too old to share"
    );
}

#[tokio::test]
async fn one_who_came_without_a_code_needs_one_when_asked_again() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let flow = json!({ "contactCode": false, "reverifyMonths": 1, "askAgain": true });
    let first = Journey::start(
        app,
        bank,
        request_for("Ana Ruiz", json!({ "flow": flow, "notify": false })),
    )
    .await;
    first.answer(Answer::Consent).await.unwrap();
    first.send_passport().await;
    first.clear_as(typed("Ana Ruiz")).await.unwrap();
    app.advance_clock(TimeDelta::days(32));
    assert!(matches!(first.step().await, Step::DueAgain));

    run_all_jobs(app).await;
    let token = first
        .last_message()
        .await
        .split("/verify/")
        .nth(1)
        .unwrap()
        .split_whitespace()
        .next()
        .unwrap()
        .into();
    assert!(matches!(
        Journey { token, ..first }.step().await,
        Step::Code { .. }
    ));
}
