use chrono::TimeDelta;
use countersign::Privilege;
use countersign::tenancy::accounts::UserStatus;

use super::*;

const COLLEAGUE: &str = "lennox.pryce@example.com";

#[tokio::test]
async fn only_the_latest_invitation_works_and_only_once() {
    let ((test, admin), visitor) = (set_up().await, Caller::default());
    let invite = |role| accounts::invite_user(&test, &admin, invitation(COLLEAGUE, role, None));
    let (first, second) = (
        invite(Role::Auditor).await.unwrap(),
        invite(Role::Operations).await.unwrap(),
    );
    assert_eq!(first.user_id, second.user_id);
    assert_eq!(
        accounts::list_users(&test, &admin, None).await.unwrap()[1].status,
        UserStatus::Invited
    );

    let accept = |link| accounts::accept_invitation(&test, &visitor, token(link), PASSWORD.into());
    assert_eq!(accept(&first.link).await.unwrap_err().status(), 404);
    let colleague = caller_of(&test, accept(&second.link).await.unwrap()).await;
    assert_eq!(colleague.member().unwrap().roles, [Role::Operations]);
    assert_eq!(accept(&second.link).await.unwrap_err().status(), 404);
    assert_eq!(
        invite(Role::Admin).await.unwrap_err().fields()[0].field,
        "email"
    );
}

#[tokio::test]
async fn an_invitation_lapses_and_cannot_take_over_an_account() {
    let ((test, admin), visitor) = (set_up().await, Caller::default());
    let merchant = new_merchant(&test, &admin, "bank").await;
    let invited = accounts::invite_user(
        &test,
        &merchant,
        invitation(EMAIL, Role::MerchantViewer, None),
    )
    .await
    .unwrap();
    let accepted = accounts::accept_invitation(
        &test,
        &visitor,
        token(&invited.link),
        "another password".into(),
    )
    .await;
    assert_eq!(accepted.unwrap_err().status(), 409);
    assert!(sign_in(&test, EMAIL, PASSWORD).await.is_ok());

    assert_eq!(
        accounts::view_invitation(&test, &visitor, token(&invited.link))
            .await
            .unwrap()
            .tenant_name,
        "bank"
    );
    test.advance_clock(TimeDelta::days(7));
    assert!(
        accounts::view_invitation(&test, &visitor, token(&invited.link))
            .await
            .is_err()
    );
}

#[tokio::test]
async fn roles_suit_the_tenant_and_never_exceed_the_giver() {
    let (test, admin) = set_up().await;
    let merchant = new_merchant(&test, &admin, "bank").await;
    for (inviter, role) in [
        (&admin, Role::MerchantViewer),
        (&merchant, Role::TrafficTickets),
    ] {
        let refusal = accounts::invite_user(&test, inviter, invitation(COLLEAGUE, role, None))
            .await
            .unwrap_err();
        assert_eq!(refusal.fields()[0].field, "roles");
    }
    for roles in [vec![], vec![Role::MerchantAdmin, Role::Admin]] {
        assert_eq!(
            accounts::change_roles(&test, &admin, user_id(&merchant), roles)
                .await
                .unwrap_err()
                .status(),
            400
        );
    }

    let mut narrow = admin.clone();
    narrow.member.as_mut().unwrap().privileges = [Privilege::ManageUsers].into();
    let invited =
        accounts::invite_user(&test, &narrow, invitation(COLLEAGUE, Role::Admin, None)).await;
    assert_eq!(invited.unwrap_err().status(), 403);
    assert_eq!(
        accounts::disable_user(&test, &narrow, user_id(&admin))
            .await
            .unwrap_err()
            .status(),
        403
    );
}

#[tokio::test]
async fn another_tenants_team_is_not_found() {
    let (test, admin) = set_up().await;
    let (bank, shop) = (
        new_merchant(&test, &admin, "bank").await,
        new_merchant(&test, &admin, "shop").await,
    );
    let (tenant, user) = (Some(shop.member().unwrap().tenant), user_id(&shop));
    let refusals = [
        accounts::list_users(&test, &bank, tenant).await.map(drop),
        accounts::invite_user(
            &test,
            &bank,
            invitation(COLLEAGUE, Role::MerchantAdmin, tenant),
        )
        .await
        .map(drop),
        accounts::change_roles(&test, &bank, user, vec![Role::MerchantViewer]).await,
        accounts::disable_user(&test, &bank, user).await,
        accounts::enable_user(&test, &bank, user).await,
    ];
    assert_eq!(
        refusals.map(|refusal| refusal.unwrap_err().status()),
        [404; 5]
    );
    assert_eq!(
        accounts::list_users(&test, &admin, tenant).await.unwrap()[0].email,
        "shop@example.com"
    );
    assert_eq!(
        accounts::list_tenants(&test, &bank)
            .await
            .unwrap_err()
            .status(),
        403
    );
    let twin = accounts::create_tenant(
        &test,
        &admin,
        NewTenant {
            name: " BANK ".into(),
        },
    )
    .await;
    assert_eq!(twin.unwrap_err().fields()[0].field, "name");
}

#[tokio::test]
async fn a_disabled_user_is_shut_out_until_enabled() {
    let (test, admin) = set_up().await;
    let colleague = join(&test, &admin, invitation(COLLEAGUE, Role::Operations, None)).await;
    accounts::disable_user(&test, &admin, user_id(&colleague))
        .await
        .unwrap();
    assert!(sign_in(&test, COLLEAGUE, PASSWORD).await.is_err());
    accounts::enable_user(&test, &admin, user_id(&colleague))
        .await
        .unwrap();
    assert!(!is_signed_in(&test, &colleague).await);

    let session = sign_in(&test, COLLEAGUE, PASSWORD).await.unwrap();
    accounts::change_roles(&test, &admin, user_id(&colleague), vec![Role::Auditor])
        .await
        .unwrap();
    assert_eq!(
        caller_of(&test, session).await.member.unwrap().privileges,
        Role::Auditor.privileges()
    );
}

#[tokio::test]
async fn the_last_administrator_stays() {
    let (test, admin) = set_up().await;
    let demoted = accounts::change_roles(&test, &admin, user_id(&admin), vec![Role::Auditor]).await;
    assert_eq!(demoted.unwrap_err().status(), 409);

    let second = join(&test, &admin, invitation(COLLEAGUE, Role::Admin, None)).await;
    let (one, other) = tokio::join!(
        accounts::disable_user(&test, &admin, user_id(&second)),
        accounts::disable_user(&test, &second, user_id(&admin))
    );
    assert_ne!(one.is_ok(), other.is_ok());
    assert_eq!(one.and(other).unwrap_err().status(), 409);
}
