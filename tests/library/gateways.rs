//! The gateway clients, against a mock on loopback.

use std::time::Duration;

use axum::{Json, http::StatusCode};
use countersign::journeys::tickets;
use countersign::people::registers::ValidationStatus::{Completed, NotFound, Unavailable};
use countersign::platform::providers::Gateway;
use countersign::{ErrorCode, Role};
use serde_json::json;

use crate::{
    TestPlatform,
    receiver::Receiver,
    tickets::licence,
    trn::{driver, rows, validate},
};

async fn behind(url: &str, timeout: Duration) -> TestPlatform {
    let gateway = Gateway::with_timeout(url, Some("secret".into()), timeout).ok();
    TestPlatform::with(|settings| {
        (settings.gateways.trn, settings.gateways.tickets) = (gateway.clone(), gateway)
    })
    .await
}

#[tokio::test]
async fn the_trn_gateway_is_retried_and_only_a_clear_answer_counts() {
    let mock = Receiver::start(|_| StatusCode::BAD_GATEWAY).await;
    let app = behind(&mock.url, Duration::from_secs(30)).await;
    let ann = driver(&app, &app.merchant("Bank").await, "ann", "900000001").await;
    let ask = async || {
        let before = mock.received().len();
        (
            validate(&app, ann.report, "id-check")
                .await
                .trn_report
                .status,
            mock.received().len() - before,
        )
    };
    let found = |trn| {
        Json(json!({ "found": true, "taxpayer": { "trnNumber": trn, "surname": "Sukarno" } }))
    };

    assert_eq!(ask().await, (Unavailable, 3));
    let call = &mock.received()[0];
    assert_eq!(
        (call.header("authorization"), call.body.as_str()),
        ("Bearer secret", r#"{"trn":"900000001"}"#)
    );
    mock.reply_once(Json(json!({ "found": false })));
    assert_eq!(ask().await, (NotFound, 1));
    mock.reply_once(StatusCode::TOO_MANY_REQUESTS);
    mock.reply_once(found("900000001"));
    assert_eq!(ask().await, (Completed, 2));

    mock.reply_once(StatusCode::NOT_FOUND);
    mock.reply_once(StatusCode::UNAUTHORIZED);
    mock.reply_once((StatusCode::FOUND, [("location", "/elsewhere")]));
    mock.reply_once((StatusCode::SERVICE_UNAVAILABLE, [("retry-after", "600")]));
    mock.reply_once("<html>");
    mock.reply_once(Json(json!({ "found": true })));
    mock.reply_once(found("900000002"));
    mock.reply_once(" ".repeat(1024 * 1024 + 1));
    for case in 0..8 {
        assert_eq!(ask().await, (Unavailable, 1), "case {case}");
    }
    assert_eq!(
        rows(&app).await[0].validation,
        Some(Completed),
        "an outage wipes out no answer"
    );
}

#[tokio::test]
async fn the_ticket_gateway_gives_exact_money_or_no_answer() {
    let mock = Receiver::start(|_| StatusCode::INTERNAL_SERVER_ERROR).await;
    let app = behind(&mock.url, Duration::from_secs(30)).await;
    driver(&app, &app.merchant("Bank").await, "ann", "900000001").await;
    let find = async || {
        tickets::find_tickets(&app, &app.staff(Role::TrafficTickets), licence("900000001")).await
    };
    let ticket = |status, fine| json!({ "ticketNumber": "T", "status": status, "fineAmount": fine, "issueDate": "2026-01-15" });

    mock.reply_once(Json(json!({ "found": true, "tickets": [ticket("Outstanding", json!(0.1)), ticket("Warrant", json!("J$0.20"))] })));
    assert_eq!(
        find()
            .await
            .unwrap()
            .printout
            .total_outstanding_balance
            .to_string(),
        "J$0.30"
    );
    assert_eq!(
        mock.received().last().unwrap().body,
        r#"{"driverLicenceNumber":"900000001"}"#
    );
    mock.reply_once(Json(
        json!({ "found": true, "tickets": [ticket("Perhaps", json!(5))] }),
    ));
    mock.reply_once(Json(
        json!({ "found": true, "tickets": [ticket("Paid", json!(-5))] }),
    ));
    for _ in 0..3 {
        assert_eq!(
            find().await.unwrap_err().code(),
            Some(ErrorCode::GatewayDown)
        );
    }
}

#[tokio::test]
async fn a_silent_gateway_is_given_up() {
    let silent = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let app = behind(
        &format!("http://{}", silent.local_addr().unwrap()),
        Duration::from_millis(50),
    )
    .await;
    let ann = driver(&app, &app.merchant("Bank").await, "ann", "900000001").await;
    let answer = validate(&app, ann.report, "id-check").await;
    assert!(
        !answer.success && answer.message.contains("No reply came in time"),
        "{}",
        answer.message
    );
}
