//! Authenticator apps, recovery codes, and a user's own sign-ins.

use chrono::TimeDelta;
use countersign::tenancy::accounts;
use countersign::{Caller, Role};
use totp_rs::{Algorithm, Secret, TOTP};

use super::{EMAIL, PASSWORD, caller_of, invitation, is_signed_in, join, set_up, sign_in, user_id};
use crate::TestPlatform;

async fn app_of(test: &TestPlatform, caller: &Caller) -> TOTP {
    let secret = Secret::Encoded(accounts::begin_totp(test, caller).await.unwrap().secret);
    TOTP::new_unchecked(Algorithm::SHA1, 6, 0, 30, secret.to_bytes().unwrap())
}

fn code(test: &TestPlatform, app: &TOTP) -> String {
    app.generate(test.now().timestamp() as u64)
}

async fn by_password(test: &TestPlatform, email: &str) -> Caller {
    caller_of(test, sign_in(test, email, PASSWORD).await.unwrap()).await
}

#[tokio::test]
async fn a_password_alone_opens_nothing_and_no_code_works_twice() {
    let (test, admin) = set_up().await;
    let app = app_of(&test, &admin).await;
    let first = code(&test, &app);
    let recovery = accounts::enter_totp(&test, &admin, first.clone())
        .await
        .unwrap();
    assert!(recovery.len() == 10 && is_signed_in(&test, &admin).await);

    let thief = by_password(&test, EMAIL).await;
    assert!(thief.member.is_none());
    assert_eq!(
        accounts::begin_totp(&test, &thief)
            .await
            .err()
            .unwrap()
            .status(),
        409
    );
    assert_eq!(
        accounts::disable_totp(&test, &thief, recovery[0].clone())
            .await
            .unwrap_err()
            .status(),
        401
    );
    assert_eq!(
        accounts::enter_totp(&test, &thief, first)
            .await
            .unwrap_err()
            .status(),
        400
    );

    test.advance_clock(TimeDelta::seconds(30));
    for typed in [code(&test, &app), recovery[0].to_uppercase()] {
        let owner = by_password(&test, EMAIL).await;
        accounts::enter_totp(&test, &owner, typed.clone())
            .await
            .unwrap();
        assert!(is_signed_in(&test, &owner).await);
        assert!(accounts::enter_totp(&test, &thief, typed).await.is_err());
    }
    for _ in 0..10 {
        accounts::enter_totp(&test, &thief, "guess".into())
            .await
            .unwrap_err();
    }
    assert_eq!(
        accounts::enter_totp(&test, &thief, recovery[1].clone())
            .await
            .unwrap_err()
            .status(),
        429
    );
    assert!(!is_signed_in(&test, &thief).await);
}

#[tokio::test]
async fn an_administrator_requires_an_app_and_resets_a_lost_one() {
    let (test, admin) = set_up().await;
    let lennox = join(
        &test,
        &admin,
        invitation("lennox@example.com", Role::Operations, None),
    )
    .await;
    accounts::require_totp(&test, &admin, None, true)
        .await
        .unwrap();
    assert!(!is_signed_in(&test, &lennox).await);
    let app = app_of(&test, &lennox).await;
    accounts::enter_totp(&test, &lennox, code(&test, &app))
        .await
        .unwrap();
    assert!(is_signed_in(&test, &lennox).await);

    // Neither the administrator, nor their key, nor a key made with that key resets their own.
    let mut holder = admin.clone();
    for _ in 0..3 {
        let order = accounts::NewApiKey {
            name: "Provisioning".into(),
            privileges: Role::Admin.privileges().into_iter().collect(),
        };
        let own = accounts::reset_totp(&test, &holder, user_id(&admin)).await;
        assert_eq!(own.unwrap_err().status(), 409);
        let key = accounts::create_api_key(&test, &holder, order)
            .await
            .unwrap();
        let member = accounts::authenticate_key(&test, &key.secret)
            .await
            .unwrap();
        holder = member.unwrap().into();
    }

    accounts::reset_totp(&test, &holder, user_id(&lennox))
        .await
        .unwrap();
    assert!(!is_signed_in(&test, &lennox).await);
    let again = by_password(&test, "lennox@example.com").await;
    assert!(again.member.is_none() && app_of(&test, &again).await.secret != app.secret);
}

#[tokio::test]
async fn a_user_ends_their_own_sign_ins_and_nobody_elses() {
    let (test, admin) = set_up().await;
    let lennox = join(
        &test,
        &admin,
        invitation("lennox@example.com", Role::Operations, None),
    )
    .await;
    let (laptop, phone) = (
        by_password(&test, EMAIL).await,
        by_password(&test, EMAIL).await,
    );
    let listed = accounts::list_sign_ins(&test, &laptop).await.unwrap();
    assert_eq!(
        listed.iter().map(|one| one.is_current).collect::<Vec<_>>(),
        [true, false, false]
    );
    assert_eq!(
        accounts::end_sign_in(&test, &lennox, Some(listed[0].id))
            .await
            .unwrap_err()
            .status(),
        404
    );

    accounts::end_sign_in(&test, &admin, Some(listed[0].id))
        .await
        .unwrap();
    assert!(!is_signed_in(&test, &laptop).await && is_signed_in(&test, &phone).await);
    accounts::end_sign_in(&test, &admin, None).await.unwrap();
    assert!(
        !is_signed_in(&test, &phone).await
            && is_signed_in(&test, &admin).await
            && is_signed_in(&test, &lennox).await
    );
}
