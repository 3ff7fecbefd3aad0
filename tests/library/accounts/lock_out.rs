//! A stranger who knows a user's address cannot lock them out, and can still guess only so often.

use super::{passwords::reset_token, *};
use crate::code_limits::browser;

async fn status(test: &TestPlatform, caller: &Caller, password: &str) -> u16 {
    let input = SignIn {
        email: EMAIL.into(),
        password: password.into(),
    };
    let session = accounts::sign_in(test, caller, input).await;
    session.map_or_else(|error| error.status(), |_| 200)
}

/// How many of twelve guesses are judged, each with a new cookie.
async fn guesses_from(test: &TestPlatform, network: u8) -> usize {
    let mut judged = 0;
    for guess in 0..12 {
        let stranger = browser(&format!("stranger {guess}"), network);
        judged += usize::from(status(test, &stranger, "a wrong guess").await == 400);
    }
    judged
}

#[tokio::test]
async fn wrong_passwords_lock_out_no_other_network_and_never_a_known_browser() {
    let (test, admin) = set_up().await;
    assert_eq!(guesses_from(&test, 1).await, 10);
    assert_eq!(status(&test, &browser("desk", 2), PASSWORD).await, 200);

    let mut judged = Vec::new();
    for network in [1, 3, 4, 5] {
        judged.push(guesses_from(&test, network).await);
    }
    assert_eq!(judged, [0, 10, 10, 0], "her sign-in bought them no guesses");
    assert_eq!(status(&test, &browser("desk", 1), PASSWORD).await, 200);

    let laptop = browser("laptop", 1);
    assert_eq!(status(&test, &laptop, PASSWORD).await, 429);
    let link = reset_token(&test, &admin).await;
    accounts::reset_password(&test, &laptop, &link, PASSWORD.into())
        .await
        .unwrap();
    assert_eq!(status(&test, &laptop, PASSWORD).await, 200);
    assert_eq!(
        status(&test, &browser("desk", 3), PASSWORD).await,
        429,
        "a reset forgets the other browsers"
    );

    for _ in 0..10 {
        assert_eq!(status(&test, &laptop, "a wrong guess").await, 400);
    }
    assert_eq!(status(&test, &laptop, PASSWORD).await, 429);
}

#[tokio::test]
async fn a_strangers_reset_requests_void_no_link_and_leave_the_user_their_own() {
    let (test, admin) = set_up().await;
    let desk = browser("desk", 1);
    assert_eq!(status(&test, &desk, PASSWORD).await, 200);
    let link = reset_token(&test, &admin).await;

    let mut sent = Vec::new();
    for network in 1..=4 {
        let mut count = 0;
        for _ in 0..4 {
            let stranger = browser("stranger", network);
            count += usize::from(
                accounts::request_password_reset(&test, &stranger, EMAIL)
                    .await
                    .is_ok(),
            );
        }
        sent.push(count);
    }
    assert_eq!(sent, [3, 3, 2, 0], "nine in all, with hers");
    accounts::check_reset_link(&test, &desk, &link)
        .await
        .unwrap();
    accounts::request_password_reset(&test, &desk, EMAIL)
        .await
        .unwrap();
}
