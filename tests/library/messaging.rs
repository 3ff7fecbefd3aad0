//! Email and SMS, against servers on loopback that keep each provider's rules.

use std::collections::HashMap;

use axum::{Json, http::StatusCode};
use base64::{Engine, engine::general_purpose::STANDARD};
use chrono::TimeDelta;
use countersign::Role;
use countersign::kernel::contact::Contact;
use countersign::operate::worker;
use countersign::platform::listing::ListQuery;
use countersign::platform::messaging::{self, Message, MessageStatus, OutboxMessage};
use serde_json::{Value, json};

use crate::{
    TestPlatform,
    receiver::{Received, Receiver, overtake, skip_to_retry},
    smtp_server::SmtpServer,
};

pub fn email() -> Message {
    Message {
        to: Contact::Email("ann@example.com".into()),
        subject: "Your code".into(),
        body: "It is 482913.".into(),
        is_code: true,
    }
}

fn sms() -> Message {
    Message {
        to: Contact::Phone("+18765550123".into()),
        ..email()
    }
}

pub async fn queue(test: &TestPlatform, message: Message) {
    let mut tx = test.db.begin().await.unwrap();
    let key = test.keyring.create_key(&mut tx, test.now()).await.unwrap();
    messaging::send(&mut tx, test, &key, message).await.unwrap();
    tx.commit().await.unwrap();
}

async fn send(test: &TestPlatform, message: Message) -> OutboxMessage {
    queue(test, message).await;
    worker::drain(test).await.unwrap();
    latest(test).await
}

pub async fn latest(test: &TestPlatform) -> OutboxMessage {
    messaging::list_outbox(test, &test.staff(Role::Admin), ListQuery::default())
        .await
        .unwrap()
        .records
        .remove(0)
}

pub async fn with_smtp() -> (TestPlatform, SmtpServer) {
    let server = SmtpServer::start().await;
    let test = TestPlatform::with(|settings| {
        settings.providers.smtp_url = Some(server.url.clone());
        settings.providers.from_address = Some("Countersign <verify@example.com>".into());
    });
    (test.await, server)
}

fn resend_rules(call: &Received) -> StatusCode {
    let body: Value = serde_json::from_str(&call.body).unwrap_or_default();
    if call.path != "/emails" {
        StatusCode::NOT_FOUND
    } else if call.header("authorization") != "Bearer re_key" {
        StatusCode::UNAUTHORIZED
    } else if !(1..=256).contains(&call.header("idempotency-key").len()) {
        StatusCode::BAD_REQUEST
    } else if ["from", "to", "subject", "text"]
        .iter()
        .any(|field| body[field].is_null())
    {
        StatusCode::UNPROCESSABLE_ENTITY
    } else {
        StatusCode::OK
    }
}

async fn with_resend(key: &str) -> (TestPlatform, Receiver) {
    let resend = Receiver::start(resend_rules).await;
    let test = TestPlatform::with(|settings| {
        settings.providers.resend_url = Some(resend.url.clone());
        settings.providers.resend_key = Some(key.into());
        settings.providers.from_address = Some("verify@example.com".into());
    });
    (test.await, resend)
}

fn form_of(call: &Received) -> HashMap<String, String> {
    url::form_urlencoded::parse(call.body.as_bytes())
        .into_owned()
        .collect()
}

fn twilio_rules(call: &Received) -> StatusCode {
    let form = form_of(call);
    let is_valid = call.header("content-type") == "application/x-www-form-urlencoded"
        && form.get("To").is_some_and(|to| to.starts_with('+'))
        && (form.contains_key("From") || form.contains_key("MessagingServiceSid"))
        && form
            .get("Body")
            .is_some_and(|body| body.chars().count() <= 1600);
    if call.path != "/2010-04-01/Accounts/AC1/Messages.json" {
        StatusCode::NOT_FOUND
    } else if call.header("authorization") != format!("Basic {}", STANDARD.encode("AC1:token")) {
        StatusCode::UNAUTHORIZED
    } else if is_valid {
        StatusCode::CREATED
    } else {
        StatusCode::BAD_REQUEST
    }
}

async fn with_twilio(from: &str) -> (TestPlatform, Receiver) {
    let twilio = Receiver::start(twilio_rules).await;
    let test = TestPlatform::with(|settings| {
        settings.providers.twilio_url = Some(twilio.url.clone());
        settings.providers.twilio_sid = Some("AC1".into());
        settings.providers.twilio_token = Some("token".into());
        settings.providers.twilio_from = Some(from.into());
    });
    (test.await, twilio)
}

#[tokio::test]
async fn without_a_provider_a_message_is_held_for_administrators() {
    let test = TestPlatform::start().await;
    let held = send(&test, email()).await;
    assert_eq!(
        (held.status, held.body),
        (MessageStatus::Held, Some(email().body))
    );

    queue(&test, sms()).await;
    let query = ListQuery {
        keywords: Some("ann@example.com".into()),
        ..ListQuery::default()
    };
    let found = messaging::list_outbox(&test, &test.staff(Role::Admin), query.clone())
        .await
        .unwrap();
    assert_eq!(
        found
            .records
            .iter()
            .map(|message| message.id)
            .collect::<Vec<_>>(),
        [held.id]
    );
    for caller in [test.staff(Role::Operations), test.merchant("Acme").await] {
        assert_eq!(
            messaging::list_outbox(&test, &caller, query.clone())
                .await
                .unwrap_err()
                .status(),
            403
        );
    }
}

#[tokio::test]
async fn a_message_from_a_transaction_that_rolls_back_leaves_no_job() {
    let (test, server) = with_smtp().await;
    let mut tx = test.db.begin().await.unwrap();
    let key = test.keyring.create_key(&mut tx, test.now()).await.unwrap();
    messaging::send(&mut tx, &test, &key, email())
        .await
        .unwrap();
    tx.rollback().await.unwrap();
    assert_eq!(skip_to_retry(&test).await, None);
    assert!(server.accepted().is_empty());
}

#[tokio::test]
async fn smtp_delivers_after_an_outage_and_the_text_stays_private() {
    let (test, server) = with_smtp().await;
    server.refuse_once("451 Try later");
    assert_eq!(send(&test, email()).await.status, MessageStatus::Queued);

    skip_to_retry(&test).await;
    let sent = latest(&test).await;
    assert_eq!(
        (sent.status, sent.attempts, sent.body),
        (MessageStatus::Sent, 2, None)
    );
    let [mail] = server.accepted().try_into().unwrap();
    for part in [
        "MAIL FROM:<verify@example.com>",
        "RCPT TO:<ann@example.com>",
        "Subject: Your code",
        "It is 482913.",
    ] {
        assert!(mail.contains(part), "{part} is not in {mail}");
    }
}

#[tokio::test]
async fn a_refused_recipient_is_neither_retried_nor_quoted() {
    let (test, server) = with_smtp().await;
    server.refuse_once("550 No such user ann@example.com");
    let failed = send(&test, email()).await;
    assert_eq!(failed.status, MessageStatus::Failed);
    assert_eq!(
        failed.cause.unwrap(),
        "The SMTP server refused the message (550)"
    );
    let accented = Message {
        to: Contact::Email("zoë@example.com".into()),
        ..email()
    };
    assert_eq!(
        send(&test, accented).await.cause.unwrap(),
        "The SMTP server takes only addresses in ASCII"
    );
    assert_eq!(skip_to_retry(&test).await, None);
}

#[tokio::test]
async fn a_stale_code_is_dropped_but_other_mail_still_goes() {
    let (test, server) = with_smtp().await;
    queue(&test, email()).await;
    queue(
        &test,
        Message {
            subject: "Cleared".into(),
            is_code: false,
            ..email()
        },
    )
    .await;
    test.advance_clock(TimeDelta::minutes(16));
    worker::drain(&test).await.unwrap();
    let [mail] = server.accepted().try_into().unwrap();
    assert!(mail.contains("Subject: Cleared"));
}

#[tokio::test]
async fn resend_is_retried_under_one_key_and_as_late_as_it_asks() {
    let (test, resend) = with_resend("re_key").await;
    resend.reply_once((StatusCode::TOO_MANY_REQUESTS, [("retry-after", "120")]));
    resend.reply_once((
        StatusCode::CONFLICT,
        Json(json!({"name": "concurrent_idempotent_requests"})),
    ));
    let id = send(&test, email()).await.id.to_string();
    assert!(skip_to_retry(&test).await.unwrap() > 60.0);
    skip_to_retry(&test).await;

    assert_eq!(latest(&test).await.status, MessageStatus::Sent);
    let calls = resend.received();
    assert_eq!(
        calls
            .iter()
            .map(|call| call.header("idempotency-key"))
            .collect::<Vec<_>>(),
        [id.as_str(); 3]
    );
    assert_eq!(
        serde_json::from_str::<Value>(&calls[2].body).unwrap()["to"],
        json!(["ann@example.com"])
    );
}

/// Sends one message for each refusal, and expects its status and a part of its cause.
async fn expect_outcomes(
    test: &TestPlatform,
    provider: &Receiver,
    message: Message,
    cases: &[(u16, Value, MessageStatus, &str)],
) {
    for (status, body, expected, cause) in cases {
        provider.reply_once((StatusCode::from_u16(*status).unwrap(), Json(body.clone())));
        let outcome = send(test, message.clone()).await;
        let told = outcome.cause.unwrap();
        assert_eq!(outcome.status, *expected, "{told}");
        assert!(
            told.contains(*cause) && !told.contains(message.to.as_str()),
            "{told}"
        );
        // Its retry would take the reply that is meant for the next.
        sqlx::query("delete from graphile_worker._private_jobs")
            .execute(&test.db)
            .await
            .unwrap();
    }
}

#[tokio::test]
async fn resend_is_retried_unless_the_message_itself_is_at_fault() {
    use MessageStatus::{Failed, Queued};
    let (test, resend) = with_resend("re_key").await;
    let named = |name: &str| json!({ "name": name, "message": "About ann@example.com" });
    let bad_key = json!({ "name": "validation_error", "message": "API key is invalid" });
    let cases = [
        (400, named("validation_error"), Failed, "the message"),
        (400, bad_key, Queued, "credentials"),
        (403, named("validation_error"), Queued, "domain"),
        (404, Value::Null, Queued, "URL"),
        (409, named("invalid_idempotent_request"), Failed, "this id"),
        (409, Value::Null, Queued, "earlier attempt"),
        (429, named("daily_quota_exceeded"), Queued, "quota"),
    ];
    expect_outcomes(&test, &resend, email(), &cases).await;
}

#[tokio::test]
async fn twilio_is_retried_unless_the_message_itself_is_at_fault() {
    use MessageStatus::{Failed, Queued};
    let (test, twilio) = with_twilio("+18765550100").await;
    let coded = |code: u32| json!({ "code": code, "message": "About +18765550123" });
    let cases = [
        (400, coded(21211), Failed, "21211"),
        (400, coded(21606), Queued, "refused the sender"),
        (400, coded(21212), Queued, "refused the sender"),
        (400, coded(21408), Queued, "this country"),
        (400, coded(21611), Queued, "is full"),
        (429, coded(20429), Queued, "rate"),
    ];
    expect_outcomes(&test, &twilio, sms(), &cases).await;
}

#[tokio::test]
async fn a_twilio_api_key_signs_in_under_its_own_sid_at_the_accounts_address() {
    let (test, twilio) = with_twilio("+18765550100").await;
    let keyed = test.beside_with(|settings| settings.providers.twilio_key_sid = Some("SK1".into()));
    send(&keyed.await, sms()).await;
    let call = twilio.received().remove(0);
    assert_eq!(call.path, "/2010-04-01/Accounts/AC1/Messages.json");
    assert_eq!(
        call.header("authorization"),
        format!("Basic {}", STANDARD.encode("SK1:token"))
    );
}

#[tokio::test]
async fn a_batch_that_meets_a_rate_limit_comes_back_spread_out() {
    let (test, resend) = with_resend("re_key").await;
    for _ in 0..12 {
        resend.reply_once((StatusCode::TOO_MANY_REQUESTS, [("retry-after", "1000")]));
        queue(&test, email()).await;
    }
    worker::drain(&test).await.unwrap();
    let (shortest, longest): (f64, f64) = sqlx::query_as(
        "select extract(epoch from min(run_at - created_at))::float8,
                extract(epoch from max(run_at - created_at))::float8
         from graphile_worker.jobs",
    )
    .fetch_one(&test.db)
    .await
    .unwrap();
    assert!(
        shortest >= 1000.0 && longest - shortest > 100.0,
        "{shortest} to {longest}"
    );
}

#[tokio::test]
async fn a_run_that_was_overtaken_does_not_send_the_message_again() {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let test = TestPlatform::with(|settings| {
        settings.providers.smtp_url = Some(format!("smtp://{}", listener.local_addr().unwrap()));
        settings.providers.from_address = Some("verify@example.com".into());
    })
    .await;
    let sql = "update messages set status = 'sent', attempts = 1";
    let (sent, ()) = tokio::join!(send(&test, email()), overtake(&test, &listener, sql));
    drop(listener);
    assert_eq!(sent.status, MessageStatus::Sent);
    assert_eq!(skip_to_retry(&test).await, None);
}

#[tokio::test]
async fn wrong_credentials_are_named_and_the_message_waits() {
    let (test, _resend) = with_resend("re_wrong").await;
    let waiting = send(&test, email()).await;
    assert_eq!(waiting.status, MessageStatus::Queued);
    assert_eq!(
        waiting.cause.unwrap(),
        "Resend refused the credentials (HTTP 401)"
    );
}

#[tokio::test]
async fn twilio_is_retried_and_only_codes_have_a_validity_period() {
    let (test, twilio) = with_twilio("+18765550100").await;
    twilio.reply_once(StatusCode::SERVICE_UNAVAILABLE);
    assert_eq!(send(&test, sms()).await.status, MessageStatus::Queued);
    test.advance_clock(TimeDelta::minutes(10));
    skip_to_retry(&test).await;
    assert_eq!(latest(&test).await.status, MessageStatus::Sent);
    send(
        &test,
        Message {
            is_code: false,
            ..sms()
        },
    )
    .await;

    let calls = twilio.received();
    let validity = |call: &Received| form_of(call)["ValidityPeriod"].parse::<u32>().unwrap();
    assert!((600..=900).contains(&validity(&calls[0])));
    assert!(
        (5..=300).contains(&validity(&calls[1])),
        "what is left of the code's life"
    );
    assert!(!form_of(&calls[2]).contains_key("ValidityPeriod"));
    assert_eq!(send(&test, email()).await.status, MessageStatus::Held);
}

#[tokio::test]
async fn twilio_takes_a_messaging_service_and_no_overlong_text() {
    let service = format!("MG{}", "0".repeat(32));
    let (test, twilio) = with_twilio(&service).await;
    assert_eq!(
        send(
            &test,
            Message {
                body: "é".repeat(1601),
                ..sms()
            }
        )
        .await
        .status,
        MessageStatus::Failed
    );
    assert_eq!(
        send(
            &test,
            Message {
                body: "é".repeat(1600),
                ..sms()
            }
        )
        .await
        .status,
        MessageStatus::Sent
    );
    assert_eq!(
        form_of(&twilio.received()[0])["MessagingServiceSid"],
        service
    );
}
