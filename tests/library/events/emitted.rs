//! What a verification tells the operator and the merchant.

use chrono::TimeDelta;
use countersign::console::event_log;
use countersign::journeys::customer::Answer;
use countersign::people::events::{FactorType, FeedQuery, IdentityEvent};
use countersign::verification::records::Verdict;
use countersign::verification::requests::{self, NewRequest};
use countersign::{Caller, Platform, Role};
use serde_json::json;

use super::{blocked, feed, person, report, with, workspace};
use crate::{
    TestPlatform,
    journey::{Journey, new_request},
    market::typed,
};

fn ann() -> NewRequest {
    new_request("Ann Sukarno", "ann@example.com")
}

/// The request's events, oldest first.
async fn told(app: &Platform, caller: &Caller, journey: &Journey<'_>) -> Vec<IdentityEvent> {
    let mut events = feed(app, caller, &format!("conversation={}", journey.request)).await;
    events.reverse();
    events
}

fn words(events: &[IdentityEvent]) -> Vec<String> {
    events.iter().map(IdentityEvent::description).collect()
}

#[tokio::test]
async fn each_workspace_hears_of_a_verification_under_its_own_record_of_the_person() {
    let app = TestPlatform::start().await;
    let (bank, staff) = (app.merchant("Bank").await, app.staff(Role::Auditor));
    let record = person(&app, &bank).await;
    let named = NewRequest {
        identity_id: Some(record),
        ..ann()
    };
    let journey = Journey::proven(&app, &bank, named).await;
    journey
        .check_code(&journey.send_code().await.unwrap())
        .await
        .unwrap();
    journey.answer(Answer::Consent).await.unwrap();
    journey.send_passport().await;
    journey.clear("X1").await.unwrap();

    let (merchants, operators) = (
        told(&app, &bank, &journey).await,
        told(&app, &staff, &journey).await,
    );
    let story = [
        "Email code accepted",
        "Identified",
        "Email code accepted",
        "Access now covers 1 account",
        "Identity document accepted",
        "Identified with high assurance",
    ];
    assert_eq!(words(&merchants), story);
    assert_eq!(words(&operators), story);
    assert!(
        merchants
            .iter()
            .all(|event| event.factor_bound_to_principal == Some(record))
    );
    let customer = operators[0].factor_bound_to_principal.unwrap();
    assert_ne!(customer, record);
    let timeline = event_log::list_identity_events(&app, &staff, customer)
        .await
        .unwrap();
    assert!(operators.iter().all(|event| timeline.contains(event)));
}

#[tokio::test]
async fn a_shared_clearance_tells_a_merchant_nothing_of_the_other() {
    let app = TestPlatform::start().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let first = Journey::submitted(&app, &bank, "Ann Sukarno", "ann@example.com").await;
    first.clear_as(typed("Ann Sukarno")).await.unwrap();
    let before = feed(&app, &bank, "").await;
    let second = Journey::proven(&app, &shop, ann()).await;
    second.answer(Answer::Share).await.unwrap();

    assert_eq!(feed(&app, &bank, "").await, before);
    let shops = feed(&app, &shop, "").await;
    assert_eq!(shops[0].description(), "Identified with high assurance");
    for banks in [
        workspace(&bank).uuid(),
        first.request.uuid(),
        first.report.uuid(),
    ] {
        assert!(!json!(shops).to_string().contains(&banks.to_string()));
    }
    let operators = told(&app, &app.staff(Role::Auditor), &second).await;
    assert!(words(&operators).contains(&"Access now covers 2 accounts".into()));

    // The merchant may speak of its customer, but the operator's record of them stays closed.
    let customer = shops[0].factor_bound_to_principal.unwrap();
    let call = with(blocked(), "factorBoundToPrincipal", customer.to_string());
    report(&app, &shop, call).await.unwrap();
    let page = event_log::browse_events(&app, &shop, FeedQuery::default())
        .await
        .unwrap();
    assert!(page.rows.iter().all(|row| row.person.is_none()));
    assert!(page.rows[0].request.is_none());
    let request = page.rows[1].request.as_ref().unwrap();
    assert_eq!(
        (request.id, &*request.name),
        (second.request, "Ann Sukarno")
    );
}

#[tokio::test]
async fn a_rejection_fails_the_document_and_a_withdrawal_ends_the_access() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let journey = Journey::submitted(&app, &bank, "Ann Sukarno", "ann@example.com").await;
    journey
        .decide(journey.decision(Verdict::Rejected, "X1"))
        .await
        .unwrap();
    requests::withdraw_request(&app, &bank, journey.request)
        .await
        .unwrap();
    assert_eq!(
        words(&told(&app, &bank, &journey).await)[3..],
        [
            "Identity document refused",
            "Access no longer covers any account"
        ]
    );
}

#[tokio::test]
async fn wrong_and_late_codes_are_told_but_further_knocking_is_not() {
    let app = TestPlatform::start().await;
    let staff = app.staff(Role::Operations);
    let by_phone = NewRequest {
        email_address: None,
        phone_number: Some("876 555 0123".into()),
        ..ann()
    };
    // The operator's own request has one audience, so nothing is told twice.
    let journey = Journey::start(&app, &staff, by_phone).await;
    let code = journey.send_code().await.unwrap();
    let wrong = if code == "000000" { "000001" } else { "000000" };
    for _ in 0..7 {
        journey.check_code(wrong).await.unwrap_err();
    }
    let code = journey.send_code().await.unwrap();
    app.advance_clock(TimeDelta::minutes(16));
    for _ in 0..2 {
        journey.check_code(&code).await.unwrap_err();
    }

    let events = told(&app, &staff, &journey).await;
    let evidence: Vec<_> = events
        .iter()
        .filter_map(|event| event.evidence_ref.as_deref())
        .collect();
    assert_eq!(
        evidence,
        [
            &["code:wrong"; 5][..],
            &["lockout:per_call:cap=5", "code:expired"]
        ]
        .concat()
    );
    assert_eq!(events[0].factor_type, Some(FactorType::SmsOtp));
}

#[tokio::test]
async fn the_daily_cap_is_told_once_and_leaves_the_last_code_usable() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let journey = Journey::start(&app, &bank, ann()).await;
    let mut code = String::new();
    for _ in 0..10 {
        code = journey.send_code().await.unwrap();
    }
    for _ in 0..3 {
        assert_eq!(journey.send_code().await.unwrap_err().status(), 429);
    }
    journey.check_code(&code).await.unwrap();
    for caller in [&bank, &app.staff(Role::Auditor)] {
        assert_eq!(
            words(&told(&app, caller, &journey).await),
            [
                "Reached the daily limit of 10",
                "Email code accepted",
                "Identified"
            ]
        );
    }
}
