//! Renaming an organisation, and closing a merchant.

use countersign::console::closing::{self, Closing};
use countersign::journeys::customer::{self, Answer, Step};
use countersign::journeys::portal;
use countersign::operate::worker;
use countersign::tenancy::accounts::{self, NewApiKey, Setup, SignIn};
use countersign::verification::authentications;
use countersign::verification::records::{RequestOutcome, RequestStatus};
use countersign::verification::requests::{self, BatchOptions};
use countersign::{Caller, Privilege, Role};
use serde_json::json;

use crate::{
    TestPlatform,
    accounts::{invitation, join},
    desk::user,
    journey::{faulty_fields, query},
    market::Market,
};

const PASSWORD: &str = "lantern pebble ninety owls";

fn token(link: &str) -> &str {
    link.rsplit('/').next().unwrap()
}

#[tokio::test]
async fn the_first_start_names_the_organisation() {
    let app = TestPlatform::start().await;
    let (link, visitor) = (
        accounts::setup_link(&app).await.unwrap().unwrap(),
        Caller::default(),
    );
    let set_up = |organisation: &str| {
        let admin = Setup {
            name: "Ada".into(),
            email: "ada@example.com".into(),
            password: PASSWORD.into(),
        };
        accounts::complete_setup_for(
            &app,
            &visitor,
            token(&link),
            Some(organisation.into()),
            admin,
        )
    };
    assert_eq!(
        faulty_fields(set_up(" ").await.unwrap_err()),
        ["organisation"]
    );
    set_up("Harbour Checks").await.unwrap();
    let restarted = app.beside().await.unwrap();
    assert_eq!(
        portal::operator_name(&restarted, &visitor).await.unwrap(),
        "Harbour Checks"
    );
}

#[tokio::test]
async fn a_new_name_reaches_the_customer_and_the_log_keeps_the_old_one() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    let ann = market.verified(&market.bank, "Ann Roe").await;
    let bank = market.bank.member().unwrap().tenant;
    for taken_or_blank in ["shop", " "] {
        let refused = accounts::rename_tenant(app, &admin, bank, taken_or_blank.into()).await;
        assert_eq!(faulty_fields(refused.unwrap_err()), ["name"]);
    }
    accounts::rename_tenant(app, &admin, bank, "Harbour Bank".into())
        .await
        .unwrap();
    accounts::rename_tenant(app, &admin, app.operator, "Checkers".into())
        .await
        .unwrap();
    let alike = accounts::rename_tenant(app, &admin, app.operator, "Harbour \u{a0}Bank".into());
    assert_eq!(faulty_fields(alike.await.unwrap_err()), ["name"]);

    let screen = customer::view_step(app, &ann.customer, ann.token.clone())
        .await
        .unwrap();
    assert_eq!(
        (&*screen.merchant, &*screen.operator),
        ("Harbour Bank", "Checkers")
    );
    let own_page = market.signed_in(ann.customer_id().await).await;
    assert_eq!(market.with_access(&own_page).await, ["Harbour Bank"]);
    let renamed = query(json!({ "filters": { "action": "tenant.renamed" } }));
    let log = accounts::list_audit(app, &market.bank, renamed)
        .await
        .unwrap();
    assert_eq!(
        log.records[0].detail.as_deref(),
        Some("From “Bank” to “Harbour Bank”.")
    );
}

#[tokio::test]
async fn nobody_can_act_for_a_closed_merchant() {
    let app = TestPlatform::start().await;
    let (admin, bank, visitor) = (
        app.staff(Role::Admin),
        app.merchant("Bank").await,
        Caller::default(),
    );
    let id = bank.member().unwrap().tenant;
    let invitee = |email| invitation(email, Role::MerchantAdmin, Some(id));
    let invite = |email| accounts::invite_user(&app, &admin, invitee(email));
    let link = invite("wren@example.com").await.unwrap().link;
    accounts::accept_invitation(&app, &visitor, token(&link), PASSWORD.into())
        .await
        .unwrap();
    let signed_in = join(&app, &admin, invitee("lennox@example.com")).await;
    let unanswered = invite("late@example.com").await.unwrap().link;
    let key = NewApiKey {
        name: "Program".into(),
        privileges: vec![Privilege::ListRequests],
    };
    let key = accounts::create_api_key(&app, &bank, key)
        .await
        .unwrap()
        .secret;
    let ways_in = async || {
        let login = SignIn {
            email: "wren@example.com".into(),
            password: PASSWORD.into(),
        };
        let session = signed_in.session_token.as_ref().unwrap();
        [
            accounts::sign_in(&app, &visitor, login).await.is_ok(),
            accounts::authenticate_session(&app, session)
                .await
                .unwrap()
                .is_some(),
            accounts::authenticate_key(&app, &key)
                .await
                .unwrap()
                .is_some(),
            accounts::view_invitation(&app, &visitor, token(&unanswered))
                .await
                .is_ok(),
        ]
    };
    assert_eq!(ways_in().await, [true; 4]);

    let closed = closing::close_merchant(&app, &admin, id).await.unwrap();
    assert_eq!((closed.users, closed.api_keys), (3, 1));
    assert_eq!(ways_in().await, [false; 4]);
    for refused in [
        invite("new@example.com").await.map(drop),
        accounts::enable_user(&app, &admin, user(&signed_in)).await,
        closing::close_merchant(&app, &admin, id).await.map(drop),
        closing::close_merchant(&app, &admin, app.operator)
            .await
            .map(drop),
    ] {
        assert_eq!(refused.unwrap_err().status(), 409);
    }
    assert_eq!(
        accounts::list_users(&app, &admin, Some(id))
            .await
            .unwrap()
            .len(),
        3
    );
}

#[tokio::test]
async fn closing_ends_a_merchants_requests_and_access_and_leaves_the_rest_alone() {
    let market = Market::open().await;
    let (app, bank, admin) = (&market.app, &market.bank, market.app.staff(Role::Admin));
    let id = bank.member().unwrap().tenant;
    let ann = market.verified(bank, "Ann Roe").await;
    let anns_other = market.shared(&market.shop, "Ann Roe").await;
    let (bo, cy) = (
        market.submitted(bank, "Bo Lyle").await,
        market.asked(bank, "Cy Dunn").await,
    );
    let selfie = || serde_json::from_value(json!({ "requestId": ann.request })).unwrap();
    let started = authentications::start_authentication(app, bank, selfie())
        .await
        .unwrap();
    let told = market.told(bank).await.len();
    let batch = requests::preview_batch(app, bank, "name,email\nDi,di@example.com\n".into());
    requests::send_batch(app, bank, batch.await.unwrap().id, BatchOptions::default())
        .await
        .unwrap();

    let expected = Closing {
        users: 0,
        api_keys: 0,
        webhooks: 1,
        open_requests: 2,
        shared_reports: 2,
    };
    assert_eq!(
        closing::preview_closing(app, &admin, id).await.unwrap(),
        expected
    );
    assert_eq!(
        closing::close_merchant(app, &admin, id).await.unwrap(),
        expected
    );

    // The links end before the job has run.
    assert_eq!(cy.answer(Answer::Consent).await.unwrap_err().status(), 409);
    for journey in [&ann, &bo, &cy] {
        assert!(matches!(journey.step().await, Step::MerchantClosed));
    }
    let link = token(&started.authentication_url).into();
    let step = authentications::view_authentication_step(app, &Caller::default(), link).await;
    assert_eq!(
        step.unwrap().status,
        authentications::AuthenticationStatus::Expired
    );
    let again = authentications::start_authentication(app, &admin, selfie()).await;
    assert_eq!(again.unwrap_err().status(), 409);

    worker::drain(app).await.unwrap();
    for journey in [&ann, &bo, &cy] {
        assert_eq!(journey.outcome().await, RequestOutcome::Withdrawn);
    }
    assert_eq!(ann.row().await.status, RequestStatus::Approved);
    assert_eq!(anns_other.outcome().await, RequestOutcome::Verified);
    let own_page = market.signed_in(ann.customer_id().await).await;
    assert_eq!(market.with_access(&own_page).await, ["Shop"]);
    let kept = requests::list_requests(app, &admin, query(json!({})))
        .await
        .unwrap();
    assert_eq!(kept.records.len(), 4);

    bo.clear("B1").await.unwrap();
    assert_eq!(market.told(bank).await.len(), told);
}
