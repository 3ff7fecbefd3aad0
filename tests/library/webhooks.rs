//! Webhooks, against a receiver on loopback.

use axum::{http::StatusCode, response::Redirect};
use base64::{Engine, engine::general_purpose::STANDARD};
use chrono::TimeDelta;
use countersign::kernel::ids::{ReportId, RequestId};
use countersign::operate::worker;
use countersign::platform::listing::ListQuery;
use countersign::platform::webhooks::{self, DeliveryStatus, WebhookSecret};
use countersign::webhooks::{Delivery, NewWebhook, create_webhook, list_deliveries, publish};
use countersign::{Caller, Result, Role};
use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value, json};
use sha2::Sha256;

use crate::{
    TestPlatform,
    receiver::{Received, Receiver, overtake, skip_to_retry},
};

/// A merchant with one endpoint.
struct Scene {
    test: TestPlatform,
    merchant: Caller,
    receiver: Receiver,
    webhook: WebhookSecret,
}

impl Scene {
    async fn start(reply: fn(&Received) -> StatusCode) -> Self {
        let test = TestPlatform::calling_loopback();
        Self::on(test.await, reply).await
    }

    async fn on(test: TestPlatform, reply: fn(&Received) -> StatusCode) -> Self {
        let merchant = test.merchant("Acme").await;
        let receiver = Receiver::start(reply).await;
        // By name, so that every test passes through resolution and the pinned connection.
        let url = format!("{}/hook", receiver.url.replace("127.0.0.1", "localhost"));
        let webhook = create(&test, &merchant, &url).await.unwrap();
        Self {
            test,
            merchant,
            receiver,
            webhook,
        }
    }

    async fn publish_to(&self, merchant: &Caller) {
        let now = self.test.now();
        let outcome = json!({
            "event": "cleared", "occurredAt": now, "firstName": "Zoë",
            "requestId": RequestId::new(now), "resultId": ReportId::new(now),
        });
        let outcome = serde_json::from_value(outcome).unwrap();
        let mut tx = self.test.db.begin().await.unwrap();
        let key = self.test.keyring.create_key(&mut tx, now).await.unwrap();
        publish(
            &mut tx,
            &self.test,
            merchant.member().unwrap().tenant,
            &key,
            &outcome,
        )
        .await
        .unwrap();
        tx.commit().await.unwrap();
        worker::drain(&self.test).await.unwrap();
    }

    async fn publish(&self) -> Delivery {
        self.publish_to(&self.merchant).await;
        self.latest().await
    }

    async fn latest(&self) -> Delivery {
        list_deliveries(&self.test, &self.merchant, ListQuery::default())
            .await
            .unwrap()
            .records
            .remove(0)
    }

    async fn replay(&self, delivery: &Delivery) -> Result<Delivery> {
        webhooks::replay_delivery(&self.test, &self.merchant, delivery.id).await?;
        worker::drain(&self.test).await?;
        Ok(self.latest().await)
    }
}

async fn create(test: &TestPlatform, caller: &Caller, url: &str) -> Result<WebhookSecret> {
    create_webhook(test, caller, NewWebhook { url: url.into() }).await
}

fn mac(key: &[u8], text: &str) -> Vec<u8> {
    Hmac::<Sha256>::new_from_slice(key)
        .unwrap()
        .chain_update(text)
        .finalize()
        .into_bytes()
        .to_vec()
}

fn is_signed(call: &Received, secret: &str) -> bool {
    let key = STANDARD
        .decode(secret.strip_prefix("whsec_").unwrap())
        .unwrap();
    let signed = format!(
        "{}.{}.{}",
        call.header("webhook-id"),
        call.header("webhook-timestamp"),
        call.body
    );
    let expected = format!("v1,{}", STANDARD.encode(mac(&key, &signed)));
    call.header("webhook-signature")
        .split(' ')
        .any(|signature| signature == expected)
}

#[tokio::test]
async fn an_outcome_arrives_with_both_signatures() {
    let scene = Scene::start(|_| StatusCode::NO_CONTENT).await;
    let delivery = scene.publish().await;
    assert_eq!(delivery.status, DeliveryStatus::Delivered);

    let (call, secret) = (&scene.receiver.received()[0], &scene.webhook.secret);
    assert_eq!(call.header("webhook-id"), delivery.id.to_string());
    assert!(is_signed(call, secret));
    assert_eq!(
        call.header("x-webhook-signature"),
        format!("sha256={}", hex::encode(mac(secret.as_bytes(), &call.body)))
    );
    let body: Value = serde_json::from_str(&call.body).unwrap();
    assert_eq!(
        (&body["event"], &body["firstName"]),
        (&json!("cleared"), &json!("Zoë"))
    );
}

#[tokio::test]
async fn an_outage_and_a_redirect_are_retried_under_the_same_id() {
    let scene = Scene::start(|_| StatusCode::OK).await;
    scene.receiver.reply_once(StatusCode::SERVICE_UNAVAILABLE);
    scene.receiver.reply_once(Redirect::temporary("/elsewhere"));
    let id = scene.publish().await.id.to_string();
    while skip_to_retry(&scene.test).await.is_some() {}

    let delivery = scene.latest().await;
    assert_eq!(delivery.status, DeliveryStatus::Delivered);
    let statuses: Vec<_> = delivery
        .attempts
        .iter()
        .map(|attempt| attempt.http_status.unwrap())
        .collect();
    assert_eq!(statuses, [503, 307, 200]);
    assert!(
        scene
            .receiver
            .received()
            .iter()
            .all(|call| call.path == "/hook" && call.header("webhook-id") == id)
    );
}

#[tokio::test]
async fn retries_end_after_about_three_days_and_a_replay_starts_them_again() {
    let scene = Scene::start(|_| StatusCode::INTERNAL_SERVER_ERROR).await;
    let delivery = scene.publish().await;
    let mut days = 0.0;
    while let Some(seconds) = skip_to_retry(&scene.test).await {
        days += seconds / 86_400.0;
    }
    assert!((2.9..3.3).contains(&days), "{days}");
    assert_eq!(scene.latest().await.status, DeliveryStatus::Failed);

    let replayed = scene.replay(&delivery).await.unwrap();
    assert_eq!(
        (replayed.status, replayed.attempts.len()),
        (DeliveryStatus::Pending, 12)
    );
}

#[tokio::test]
async fn a_replay_takes_the_place_of_a_waiting_retry() {
    let scene = Scene::start(|_| StatusCode::OK).await;
    let later = scene.test.now() + TimeDelta::minutes(20);
    let date = later.format("%a, %d %b %Y %H:%M:%S GMT").to_string();
    scene
        .receiver
        .reply_once((StatusCode::TOO_MANY_REQUESTS, [("retry-after", date)]));
    let delivery = scene.publish().await;
    assert_eq!(
        scene.replay(&delivery).await.unwrap().status,
        DeliveryStatus::Delivered
    );
    assert!(skip_to_retry(&scene.test).await.unwrap() > 500.0);
    assert_eq!(scene.receiver.received().len(), 2);
}

#[tokio::test]
async fn an_attempt_that_a_replay_overtook_is_not_retried() {
    let scene = Scene::start(|_| StatusCode::OK).await;
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    create(&scene.test, &scene.merchant, &url).await.unwrap();
    let sql = "update webhook_deliveries set status = 'delivered', attempts = 1";
    tokio::join!(
        scene.publish_to(&scene.merchant),
        overtake(&scene.test, &listener, sql)
    );
    drop(listener);
    assert_eq!(skip_to_retry(&scene.test).await, None);
}

#[tokio::test]
async fn gone_disables_the_endpoint_and_what_it_misses_can_be_replayed() {
    let scene = Scene::start(|_| StatusCode::OK).await;
    scene.receiver.reply_once(StatusCode::GONE);
    assert_eq!(scene.publish().await.status, DeliveryStatus::Failed);
    let missed = scene.publish().await;
    assert_eq!(
        (missed.status, scene.receiver.received().len()),
        (DeliveryStatus::Failed, 1)
    );
    assert_eq!(scene.replay(&missed).await.unwrap_err().status(), 409);

    webhooks::enable_webhook(&scene.test, &scene.merchant, scene.webhook.id)
        .await
        .unwrap();
    assert_eq!(
        scene.replay(&missed).await.unwrap().status,
        DeliveryStatus::Delivered
    );
}

#[tokio::test]
async fn a_replaced_secret_signs_for_one_more_day() {
    let scene = Scene::start(|_| StatusCode::OK).await;
    let new = webhooks::rotate_webhook_secret(&scene.test, &scene.merchant, scene.webhook.id)
        .await
        .unwrap();
    scene.publish().await;
    scene.test.advance_clock(TimeDelta::hours(25));
    scene.publish().await;

    let signers = |call: &Received| {
        (
            is_signed(call, &scene.webhook.secret),
            is_signed(call, &new.secret),
        )
    };
    assert_eq!(
        scene
            .receiver
            .received()
            .iter()
            .map(signers)
            .collect::<Vec<_>>(),
        [(true, true), (false, true)]
    );
}

#[tokio::test]
async fn deleting_an_endpoint_stops_its_retries() {
    let scene = Scene::start(|_| StatusCode::BAD_GATEWAY).await;
    scene.publish().await;
    webhooks::delete_webhook(&scene.test, &scene.merchant, scene.webhook.id)
        .await
        .unwrap();
    skip_to_retry(&scene.test).await;
    assert_eq!(skip_to_retry(&scene.test).await, None);
    assert_eq!(scene.receiver.received().len(), 1);
}

#[tokio::test]
async fn loopback_is_not_called_unless_the_operator_allows_it() {
    let scene = Scene::on(TestPlatform::start().await, |_| StatusCode::OK).await;
    let delivery = scene.publish().await;
    assert!(
        delivery.attempts[0]
            .cause
            .as_ref()
            .unwrap()
            .contains("private address")
    );
    assert!(scene.receiver.received().is_empty());

    let refusal = create(&scene.test, &scene.merchant, &scene.receiver.url)
        .await
        .unwrap_err();
    assert!(refusal.to_string().contains("private address"));
}

#[tokio::test]
async fn a_bad_url_or_one_too_many_is_refused() {
    let Scene {
        test,
        merchant,
        receiver,
        ..
    } = Scene::start(|_| StatusCode::OK).await;
    let too_long = format!("{}/{}", receiver.url, "a".repeat(2000));
    for url in [
        "",
        "hooks",
        "https://",
        &receiver.url.replace("http", "ftp"),
        &too_long,
    ] {
        assert_eq!(
            create(&test, &merchant, url).await.unwrap_err().fields()[0].field,
            "url"
        );
    }
    for _ in 1..20 {
        create(&test, &merchant, &receiver.url).await.unwrap();
    }
    assert_eq!(
        create(&test, &merchant, &receiver.url)
            .await
            .unwrap_err()
            .status(),
        400
    );
}

#[tokio::test]
async fn endpoints_and_deliveries_stay_within_their_tenant() {
    let scene = Scene::start(|_| StatusCode::OK).await;
    let (test, id) = (&scene.test, scene.webhook.id);
    let other = test.merchant("Other").await;
    scene.publish_to(&other).await;
    assert!(scene.receiver.received().is_empty());

    let delivery = scene.publish().await;
    assert!(
        webhooks::list_webhooks(test, &other)
            .await
            .unwrap()
            .is_empty()
    );
    assert!(
        list_deliveries(test, &other, ListQuery::default())
            .await
            .unwrap()
            .records
            .is_empty()
    );
    let viewer = test.member(
        scene.merchant.member().unwrap().tenant,
        "Acme",
        Role::MerchantViewer,
    );
    for (caller, status) in [(&other, 404), (&viewer, 403)] {
        assert_eq!(
            webhooks::rotate_webhook_secret(test, caller, id)
                .await
                .unwrap_err()
                .status(),
            status
        );
        assert_eq!(
            webhooks::enable_webhook(test, caller, id)
                .await
                .unwrap_err()
                .status(),
            status
        );
        assert_eq!(
            webhooks::delete_webhook(test, caller, id)
                .await
                .unwrap_err()
                .status(),
            status
        );
        assert_eq!(
            webhooks::replay_delivery(test, caller, delivery.id)
                .await
                .unwrap_err()
                .status(),
            status
        );
    }
}
