use chrono::TimeDelta;
use countersign::platform::listing::ListQuery;
use countersign::platform::{messaging, retry_after};
use countersign::tenancy::accounts::PasswordChange;
use tokio::task::JoinSet;

use super::*;

const NEW_PASSWORD: &str = "cedar kettle harbour";

pub async fn reset_token(test: &TestPlatform, admin: &Caller) -> String {
    accounts::request_password_reset(test, &Caller::default(), EMAIL)
        .await
        .unwrap();
    let outbox = messaging::list_outbox(test, admin, ListQuery::default())
        .await
        .unwrap();
    let body = outbox.records[0].body.as_ref().unwrap();
    token(
        body.lines()
            .find(|line| line.contains("/reset-password/"))
            .unwrap(),
    )
    .to_owned()
}

/// Signs in with a wrong password at each address at once, and counts the attempts that were judged.
async fn judged(
    test: &TestPlatform,
    caller: &Caller,
    emails: impl Iterator<Item = String>,
) -> usize {
    let mut attempts = JoinSet::new();
    for email in emails {
        let (platform, caller) = (test.platform.clone(), caller.clone());
        let input = SignIn {
            email,
            password: "not the password".into(),
        };
        attempts.spawn(async move {
            accounts::sign_in(&platform, &caller, input)
                .await
                .unwrap_err()
                .status()
        });
    }
    let statuses = attempts.join_all().await;
    assert!(
        statuses.iter().all(|status| [400, 429].contains(status)),
        "{statuses:?}"
    );
    statuses.iter().filter(|status| **status == 400).count()
}

#[tokio::test]
async fn an_unknown_address_is_refused_like_a_wrong_password() {
    let (test, _) = set_up().await;
    let wrong = sign_in(&test, EMAIL, NEW_PASSWORD).await.unwrap_err();
    assert_eq!(
        sign_in(&test, "nobody@example.com", PASSWORD)
            .await
            .unwrap_err(),
        wrong
    );
    assert_eq!(sign_in(&test, "\0", "").await.unwrap_err(), wrong);

    let session = sign_in(&test, " Imogen.Quarrie@Example.com ", PASSWORD)
        .await
        .unwrap();
    let caller = caller_of(&test, session).await;
    assert_eq!(caller.member().unwrap().name, "Imogen Quarrie");
    accounts::sign_out(&test, &caller).await.unwrap();
    assert!(!is_signed_in(&test, &caller).await);
}

#[tokio::test]
async fn parallel_attempts_stop_at_the_limit_of_the_account() {
    let (test, _) = set_up().await;
    for email in [EMAIL, "nobody@example.com"] {
        assert_eq!(
            judged(
                &test,
                &Caller::default(),
                std::iter::repeat_n(email.to_owned(), 25)
            )
            .await,
            10
        );
    }
    test.advance_clock(TimeDelta::minutes(5));
    let (refused, wait) = retry_after::watch(sign_in(&test, EMAIL, PASSWORD)).await;
    assert_eq!(refused.unwrap_err().status(), 429);
    let wait = i64::try_from(wait.unwrap()).unwrap();
    assert!(wait <= 600, "{wait}");
    test.advance_clock(TimeDelta::seconds(wait));
    assert!(sign_in(&test, EMAIL, PASSWORD).await.is_ok());
}

#[tokio::test]
async fn attempts_on_many_accounts_stop_at_the_limit_of_the_network() {
    let test = TestPlatform::start().await;
    let from = |address: &str| Caller {
        address: address.parse().ok(),
        ..Caller::default()
    };
    let emails = |count| (0..count).map(|n| format!("user{n}@example.com"));
    assert_eq!(judged(&test, &from("2001:db8::1"), emails(55)).await, 50);
    assert_eq!(judged(&test, &from("2001:db8::2"), emails(1)).await, 0);
    assert_eq!(judged(&test, &from("2001:db8:0:1::1"), emails(1)).await, 1);
}

#[tokio::test]
async fn a_session_ends_when_idle_and_when_old() {
    let (test, idle) = set_up().await;
    let busy = caller_of(&test, sign_in(&test, EMAIL, PASSWORD).await.unwrap()).await;
    for hour in 1..=12 {
        test.advance_clock(TimeDelta::hours(1));
        assert_eq!(is_signed_in(&test, &busy).await, hour < 12, "hour {hour}");
        if hour == 2 {
            assert!(!is_signed_in(&test, &idle).await);
        }
    }
}

#[tokio::test]
async fn changing_a_password_needs_the_old_one_and_ends_other_sessions() {
    let (test, here) = set_up().await;
    let elsewhere = caller_of(&test, sign_in(&test, EMAIL, PASSWORD).await.unwrap()).await;
    let change = |current: &str, new: &str| {
        let input = PasswordChange {
            current_password: current.into(),
            new_password: new.into(),
        };
        accounts::change_password(&test, &here, input)
    };
    assert_eq!(
        change("a wrong guess", NEW_PASSWORD)
            .await
            .unwrap_err()
            .fields()[0]
            .field,
        "currentPassword"
    );
    assert_eq!(
        change(PASSWORD, "aaaabbbbcccc").await.unwrap_err().fields()[0].field,
        "newPassword"
    );
    change(PASSWORD, NEW_PASSWORD).await.unwrap();
    assert!(is_signed_in(&test, &here).await && !is_signed_in(&test, &elsewhere).await);
    assert!(sign_in(&test, EMAIL, PASSWORD).await.is_err());
    assert!(sign_in(&test, EMAIL, NEW_PASSWORD).await.is_ok());
}

#[tokio::test]
async fn a_reset_link_works_once_ends_sessions_and_lifts_a_lock() {
    let ((test, admin), visitor) = (set_up().await, Caller::default());
    let (earlier, latest) = (
        reset_token(&test, &admin).await,
        reset_token(&test, &admin).await,
    );
    assert!(
        accounts::view_invitation(&test, &visitor, &latest)
            .await
            .is_err()
    );
    judged(&test, &visitor, std::iter::repeat_n(EMAIL.to_owned(), 10)).await;

    let reset = || accounts::reset_password(&test, &visitor, &latest, NEW_PASSWORD.into());
    let (one, other) = tokio::join!(reset(), reset());
    assert_ne!(one.is_ok(), other.is_ok());
    let spent = accounts::check_reset_link(&test, &visitor, &earlier).await;
    assert!(spent.is_err(), "using one link ends the others");
    assert!(!is_signed_in(&test, &admin).await);
    assert!(sign_in(&test, EMAIL, NEW_PASSWORD).await.is_ok());

    let lapsed = reset_token(&test, &admin).await;
    test.advance_clock(TimeDelta::hours(1));
    assert_eq!(
        accounts::check_reset_link(&test, &visitor, &lapsed)
            .await
            .unwrap_err()
            .status(),
        404
    );
}

#[tokio::test]
async fn reset_requests_answer_alike_for_known_and_unknown_addresses() {
    let ((test, admin), visitor) = (set_up().await, Caller::default());
    for attempt in 1..=4 {
        let known = accounts::request_password_reset(&test, &visitor, EMAIL).await;
        assert_eq!(
            accounts::request_password_reset(&test, &visitor, "nobody@example.com").await,
            known
        );
        assert_eq!(known.is_ok(), attempt <= 3);
    }
    let outbox = messaging::list_outbox(&test, &admin, ListQuery::default())
        .await
        .unwrap();
    assert_eq!(
        outbox
            .records
            .iter()
            .map(|message| &message.to)
            .collect::<Vec<_>>(),
        [EMAIL; 3]
    );
}
