//! Nobody can use up another person's codes or tries, and the limits still bound guesses and messages.

use countersign::journeys::portal;
use countersign::journeys::recovery::{self, RecoveryRequest};
use countersign::verification::authentications;
use countersign::{Caller, Result};

use crate::{
    TestPlatform,
    consent::authentication_of,
    journey::{Journey, new_request},
    recovery::verified,
};

const ANN: &str = "ann@example.com";

pub fn browser(cookie: &str, network: u8) -> Caller {
    Caller {
        device_token: Some(cookie.into()),
        address: Some([192, 0, 2, network].into()),
        ..Caller::default()
    }
}

fn other_than(code: &str) -> String {
    if code == "000000" { "000001" } else { "000000" }.into()
}

async fn messages(app: &TestPlatform) -> i64 {
    let count = sqlx::query_scalar("select count(*) from messages");
    count.fetch_one(&app.db).await.unwrap()
}

/// The code, if one was sent.
async fn sign_in_code(ann: &Journey<'_>, caller: &Caller) -> Option<String> {
    let before = messages(ann.app).await;
    portal::send_sign_in_code(ann.app, caller, ANN.into())
        .await
        .unwrap();
    let is_sent = messages(ann.app).await > before;
    is_sent.then_some(ann.last_message().await[..6].into())
}

async fn sign_in(app: &TestPlatform, caller: &Caller, code: &str) -> Result<String> {
    let outcome = portal::check_sign_in_code(app, caller, ANN.into(), code.into()).await;
    outcome.map(|outcome| outcome.path)
}

/// How many of twelve sign-in codes are sent.
async fn flood(ann: &Journey<'_>, caller: &Caller) -> usize {
    let mut sent = 0;
    for _ in 0..12 {
        sent += usize::from(sign_in_code(ann, caller).await.is_some());
    }
    sent
}

#[tokio::test]
async fn sign_in_codes_that_a_stranger_asks_for_lock_nobody_out_of_a_request() {
    let app = TestPlatform::start().await;
    let ann = Journey::start(&app, &app.merchant("Bank").await, new_request("Ann", ANN)).await;
    let code = ann.send_code().await.unwrap();
    assert_eq!(flood(&ann, &browser("stranger", 1)).await, 10);
    ann.check_code(&code).await.unwrap();
    ann.check_code(&ann.send_code().await.unwrap())
        .await
        .unwrap();
}

#[tokio::test]
async fn one_merchants_link_spends_nothing_of_anothers_or_of_her_own_page() {
    let app = TestPlatform::start().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let (ann, phone) = (
        Journey::start(&app, &bank, new_request("Ann", ANN)).await,
        browser("phone", 1),
    );
    let (for_bank, for_page) = (
        ann.send_code().await.unwrap(),
        sign_in_code(&ann, &phone).await.unwrap(),
    );

    let mut guesses = 0;
    for _ in 0..12 {
        let link = Journey::start(&app, &shop, new_request("Ann", ANN)).await;
        let Ok(code) = link.send_code().await else {
            continue;
        };
        for _ in 0..6 {
            let refusal = link.check_code(&other_than(&code)).await.unwrap_err();
            guesses += usize::from(refusal.to_string().contains("is wrong"));
        }
    }
    assert_eq!(guesses, 50, "a new request buys no new guesses");

    ann.check_code(&for_bank).await.unwrap();
    assert_eq!(sign_in(&app, &phone, &for_page).await.unwrap(), "/me");
    ann.send_code().await.unwrap();
    sign_in_code(&ann, &phone).await.unwrap();
}

#[tokio::test]
async fn a_stranger_neither_voids_her_sign_in_code_nor_spends_its_tries() {
    let app = TestPlatform::start().await;
    let ann = Journey::start(&app, &app.merchant("Bank").await, new_request("Ann", ANN)).await;
    let (phone, stranger) = (browser("phone", 1), browser("stranger", 1));
    let code = sign_in_code(&ann, &phone).await.unwrap();
    assert!(
        sign_in(&app, &stranger, &code).await.is_err(),
        "it is for the browser that asked"
    );

    let wrong = other_than(&sign_in_code(&ann, &stranger).await.unwrap());
    let mut last = 0;
    for _ in 0..25 {
        last = sign_in(&app, &stranger, &wrong).await.unwrap_err().status();
    }
    assert_eq!(last, 429);
    assert_eq!(sign_in(&app, &phone, &code).await.unwrap(), "/me");
}

#[tokio::test]
async fn strangers_share_a_bounded_number_of_sign_in_codes_and_her_own_device_keeps_its_ten() {
    let app = TestPlatform::start().await;
    let ann = verified(&app, &app.merchant("Bank").await, ANN).await;
    let mut sent = Vec::new();
    for (cookie, network) in [("a", 1), ("b", 1), ("c", 1), ("d", 2), ("e", 3)] {
        sent.push(flood(&ann, &browser(cookie, network)).await);
    }
    assert_eq!(sent, [10, 10, 0, 10, 0]);

    let own = browser("old", 1);
    let code = sign_in_code(&ann, &own).await.unwrap();
    assert_eq!(sign_in(&app, &own, &code).await.unwrap(), "/me");
    assert_eq!(flood(&ann, &own).await, 9);
}

#[tokio::test]
async fn recoveries_that_a_stranger_begins_leave_the_contacts_owner_hers() {
    let app = TestPlatform::start().await;
    let mut begun = Vec::new();
    for (cookie, network) in [("a", 1), ("b", 1), ("c", 1), ("hers", 2), ("d", 3)] {
        let mut count = 0;
        for _ in 0..3 {
            let request = RecoveryRequest {
                name: "Ann".into(),
                contact: ANN.into(),
                old_contact: None,
            };
            count += usize::from(
                recovery::begin_recovery(&app, &browser(cookie, network), request)
                    .await
                    .is_ok(),
            );
        }
        begun.push(count);
    }
    assert_eq!(begun, [3, 3, 0, 3, 0]);
}

#[tokio::test]
async fn one_merchants_authentications_spend_none_of_anothers() {
    let app = TestPlatform::start().await;
    for name in ["Shop", "Bank"] {
        let merchant = app.merchant(name).await;
        let ann = Journey::start(&app, &merchant, new_request("Ann", ANN)).await;
        let mut started = 0;
        for _ in 0..21 {
            let attempt = authentications::start_authentication(
                &app,
                &merchant,
                authentication_of(ann.request),
            );
            started += usize::from(attempt.await.is_ok());
        }
        assert_eq!(started, 20, "{name}");
    }
}
