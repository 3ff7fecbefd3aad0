//! One tenant's backlog or one service's outage holds up nobody else.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::http::StatusCode;
use countersign::journeys::customer;
use countersign::kernel::ids::{ReportId, RequestId};
use countersign::operate::{health, worker};
use countersign::people::onboarding;
use countersign::platform::provider_health::Provider;
use countersign::platform::providers::ComplianceService;
use countersign::platform::webhooks::{self, Subscription};
use countersign::verification::requests::NewRequest;
use countersign::{Caller, Role};
use serde_json::json;
use tokio::net::{TcpListener, TcpStream};

use crate::{
    TestPlatform,
    journey::{Journey, new_request},
    messaging::with_smtp,
    people::person,
    platform::allow_loopback,
    receiver::{Receiver, end_pauses},
};

/// A server that takes connections and never says a word.
struct Silent {
    address: String,
    callers: Arc<Mutex<Vec<TcpStream>>>,
}

impl Silent {
    async fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let silent = Self {
            address: listener.local_addr().unwrap().to_string(),
            callers: Arc::default(),
        };
        let callers = silent.callers.clone();
        tokio::spawn(async move {
            while let Ok((caller, _)) = listener.accept().await {
                callers.lock().unwrap().push(caller);
            }
        });
        silent
    }

    fn calls(&self) -> usize {
        self.callers.lock().unwrap().len()
    }
}

async fn until(what: &str, holds: impl AsyncFn() -> bool) {
    let waiting = async {
        while !holds().await {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    };
    let waited = tokio::time::timeout(Duration::from_mins(2), waiting).await;
    waited.unwrap_or_else(|_| panic!("gave up waiting for {what}"));
}

async fn count(app: &TestPlatform, query: &'static str) -> i64 {
    sqlx::query_scalar(query).fetch_one(&app.db).await.unwrap()
}

async fn subscribe(app: &TestPlatform, merchant: &Caller, url: String) {
    let subscription = Subscription { url, topics: None };
    webhooks::subscribe(app, merchant, subscription)
        .await
        .unwrap();
}

/// Each about another person.
async fn publish(app: &TestPlatform, merchant: &Caller, events: usize) {
    let (mut tx, now) = (app.db.begin().await.unwrap(), app.now());
    for _ in 0..events {
        let outcome = json!({ "event": "cleared", "occurredAt": now, "requestId": RequestId::new(now), "resultId": ReportId::new(now) });
        let key = app.keyring.create_key(&mut tx, now).await.unwrap();
        let (tenant, outcome) = (
            merchant.member().unwrap().tenant,
            serde_json::from_value(outcome).unwrap(),
        );
        countersign::webhooks::publish(&mut tx, app, tenant, &key, &outcome)
            .await
            .unwrap();
    }
    tx.commit().await.unwrap();
}

#[tokio::test]
async fn a_silent_receiver_and_a_silent_mail_server_hold_up_nothing_else() {
    let (hooks, smtp) = (Silent::start().await, Silent::start().await);
    let (receiver, twilio) = (
        Receiver::start(|_| StatusCode::OK).await,
        Receiver::start(|_| StatusCode::CREATED).await,
    );
    let app = TestPlatform::with(|settings| {
        allow_loopback(settings);
        let providers = &mut settings.providers;
        (providers.smtp_url, providers.from_address) = (
            Some(format!("smtp://{}", smtp.address)),
            Some("a@example.com".into()),
        );
        (providers.twilio_url, providers.twilio_from) =
            (Some(twilio.url.clone()), Some("+18765550100".into()));
        (providers.twilio_sid, providers.twilio_token) = (Some("AC1".into()), Some("token".into()));
    })
    .await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    subscribe(&app, &bank, format!("http://{}", hooks.address)).await;
    subscribe(&app, &shop, receiver.url.clone()).await;
    publish(&app, &bank, 200).await;
    for number in 0..16 {
        Journey::start(
            &app,
            &bank,
            new_request("Ann Roe", &format!("ann{number}@example.com")),
        )
        .await;
    }
    let by_email = Journey::start(&app, &shop, new_request("Bo Poe", "bo@example.com")).await;
    let by_phone = NewRequest {
        email_address: None,
        phone_number: Some("+18765550123".into()),
        ..new_request("Cy Doe", "")
    };
    let by_phone = Journey::start(&app, &shop, by_phone).await;

    let worker = tokio::spawn(worker::work(app.platform.clone(), std::future::pending()));
    until("the calls to hang", async || {
        hooks.calls() >= 4 && smtp.calls() >= 8
    })
    .await;
    publish(&app, &shop, 1).await;
    for journey in [&by_email, &by_phone] {
        customer::send_code(&app, &journey.customer, journey.token.clone())
            .await
            .unwrap();
    }
    let started =
        async || receiver.received().len() == 1 && twilio.received().len() == 2 && smtp.calls() > 8;
    until("the shop's webhook and codes", started).await;

    // None of the calls that hung had to end first.
    let ended = "select (select count(*) from webhook_attempts where cause is not null) + (select count(*) from messages where cause is not null)";
    assert_eq!(
        (count(&app, ended).await, hooks.calls(), smtp.calls()),
        (0, 4, 9)
    );
    worker.abort();
}

#[tokio::test]
async fn a_tenant_with_one_message_goes_before_the_backlog_of_another() {
    let (app, server) = with_smtp().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    for number in 0..40 {
        Journey::start(
            &app,
            &bank,
            new_request("Ann Roe", &format!("ann{number}@example.com")),
        )
        .await;
    }
    Journey::start(&app, &shop, new_request("Bo Poe", "bo@example.com")).await;
    worker::drain(&app).await.unwrap();
    let mails = server.accepted();
    let place = mails
        .iter()
        .position(|mail| mail.contains("<bo@example.com>"));
    assert!(mails.len() == 41 && place.unwrap() < 20, "{place:?}");
}

#[tokio::test]
async fn an_endpoint_that_keeps_failing_is_left_alone_and_gets_everything_once_it_is_back() {
    let app = TestPlatform::calling_loopback().await;
    let (bank, admin) = (app.merchant("Bank").await, app.staff(Role::Admin));
    let receiver = Receiver::start(|_| StatusCode::OK).await;
    subscribe(&app, &bank, receiver.url.clone()).await;
    for _ in 0..5 {
        receiver.reply_once(StatusCode::BAD_GATEWAY);
    }
    publish(&app, &bank, 5).await;
    worker::drain(&app).await.unwrap();
    // However slow this test is, no pause ends by itself.
    let freeze = "with jobs as (update graphile_worker._private_jobs set run_at = now() + '1 hour')
                  update backoffs set tried_at = now() + '1 hour'";
    sqlx::query(freeze).execute(&app.db).await.unwrap();
    publish(&app, &bank, 20).await;
    worker::drain(&app).await.unwrap();
    sqlx::query(freeze).execute(&app.db).await.unwrap();
    assert_eq!(receiver.received().len(), 5);
    let failing = health::view_health(&app, &admin)
        .await
        .unwrap()
        .failing_endpoints;
    assert_eq!((&*failing[0].merchant, failing[0].waiting), ("Bank", 25));

    end_pauses(&app).await;
    publish(&app, &bank, 1).await;
    worker::drain(&app).await.unwrap();
    worker::drain(&app).await.unwrap();
    assert_eq!(
        count(
            &app,
            "select count(*) from webhook_deliveries where status = 'delivered'"
        )
        .await,
        26
    );
    assert!(
        health::view_health(&app, &admin)
            .await
            .unwrap()
            .failing_endpoints
            .is_empty()
    );
}

#[tokio::test]
async fn a_provider_that_keeps_failing_is_backed_off_until_one_call_finds_it_back() {
    let service = Receiver::start(|_| StatusCode::BAD_GATEWAY).await;
    let app = TestPlatform::with(|settings| {
        settings.compliance_service = ComplianceService::new(&service.url, None).ok();
    })
    .await;
    let (bank, admin) = (app.merchant("Bank").await, app.staff(Role::Admin));
    let create = async || onboarding::create_identity(&app, &bank, person("Ann", "Roe")).await;
    let is_backed_off = async || {
        let mut providers = health::view_health(&app, &admin)
            .await
            .unwrap()
            .providers
            .into_iter();
        providers.any(|one| one.provider == Provider::Compliance && one.backed_off_since.is_some())
    };
    // What it refuses to answer for one merchant does not count against it.
    for _ in 0..6 {
        service.reply_once(StatusCode::BAD_REQUEST);
        create().await.unwrap_err();
    }
    for _ in 0..5 {
        assert!(!is_backed_off().await);
        assert_eq!(create().await.unwrap_err().status(), 503);
    }
    let calls = service.received().len();
    sqlx::query("update backoffs set tried_at = now() + '1 hour'")
        .execute(&app.db)
        .await
        .unwrap();
    assert!(
        create()
            .await
            .unwrap_err()
            .to_string()
            .contains("keeps failing")
    );
    assert!(service.received().len() == calls && is_backed_off().await);

    end_pauses(&app).await;
    service.reply_once(axum::Json(json!({ "outcome": "ALLOW" })));
    create().await.unwrap();
    assert!(!is_backed_off().await);
}

#[tokio::test]
async fn a_job_whose_end_an_outage_swallowed_runs_again_and_frees_its_line() {
    let app = TestPlatform::calling_loopback().await;
    let (bank, receiver) = (
        app.merchant("Bank").await,
        Receiver::start(|_| StatusCode::OK).await,
    );
    subscribe(&app, &bank, receiver.url.clone()).await;
    // The queue's deletion of the first job fails.
    sqlx::raw_sql(
        "create sequence deletions;
         create function fail_first() returns trigger language plpgsql as $$
             begin if nextval('deletions') = 1 then raise 'outage'; end if; return old; end $$;
         create trigger fail_first before delete on graphile_worker._private_jobs
             for each row when (old.job_queue_id is not null) execute function fail_first()",
    )
    .execute(&app.db)
    .await
    .unwrap();
    let worker = tokio::spawn(worker::work(app.platform.clone(), std::future::pending()));
    publish(&app, &bank, 1).await;
    until("the failure", async || {
        count(&app, "select is_called::int::int8 from deletions").await == 1
    })
    .await;
    let age = "update graphile_worker._private_jobs set locked_at = locked_at - interval '1 minute' where job_queue_id is not null";
    assert_eq!(
        sqlx::query(age)
            .execute(&app.db)
            .await
            .unwrap()
            .rows_affected(),
        1
    );

    let left = "select (select count(*) from graphile_worker._private_jobs where job_queue_id is not null)
                     + (select count(*) from graphile_worker._private_job_queues where not is_available)";
    until("the job to end", async || count(&app, left).await == 0).await;
    assert_eq!(receiver.received().len(), 1);
    worker.abort();
}
