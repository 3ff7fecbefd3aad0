//! What became of a request's messages, sending its link again, and correcting its contact.

use chrono::TimeDelta;
use countersign::console::privacy;
use countersign::journeys::customer::{self, Answer, Step};
use countersign::journeys::portal;
use countersign::operate::{health, worker};
use countersign::platform::messaging::DeliveryState;
use countersign::verification::authentications::{self, AuthenticationStatus, NewAuthentication};
use countersign::verification::records::RequestOutcome;
use countersign::verification::requests::{self, ContactCorrection, Corrected, Expiration};
use countersign::{Caller, Result, Role};
use serde_json::json;

use crate::{
    TestPlatform,
    journey::{Journey, faulty_fields, new_request, query},
    market::Market,
    messaging::with_smtp,
    platform::hours_to_wait,
};

impl Journey<'_> {
    /// As `purpose state`, newest first.
    async fn messages(&self, merchant: &Caller) -> Vec<String> {
        let view = requests::view_request(self.app, merchant, self.request).await;
        let messages = view.unwrap().messages.into_iter();
        let void = |is_void| if is_void { " void" } else { "" };
        messages
            .map(|one| format!("{} {}{}", one.purpose, one.state, void(one.voided)))
            .collect()
    }

    async fn correct(&self, merchant: &Caller, email: &str) -> Result<Corrected> {
        let correction = ContactCorrection {
            email_address: Some(email.into()),
            phone_number: None,
        };
        requests::correct_contact(self.app, merchant, self.request, correction).await
    }

    fn follow(&mut self, corrected: &Corrected) {
        self.token = corrected
            .verification_url
            .rsplit('/')
            .next()
            .unwrap()
            .into();
    }
}

#[tokio::test]
async fn a_request_shows_each_message_as_waiting_refused_or_sent() {
    let (app, server) = with_smtp().await;
    let bank = app.merchant("Bank").await;
    let journey = Journey::start(&app, &bank, new_request("Ann Roe", "ann@example.com")).await;
    assert_eq!(journey.messages(&bank).await, ["link waiting"]);
    server.refuse_once("550 No such user ann@example.com");
    worker::drain(&app).await.unwrap();
    let view = requests::view_request(&app, &bank, journey.request)
        .await
        .unwrap();
    assert_eq!(
        view.messages[0].cause.as_deref(),
        Some("The SMTP server refused the message (550)")
    );

    requests::resend_link(&app, &bank, journey.request)
        .await
        .unwrap();
    worker::drain(&app).await.unwrap();
    assert_eq!(server.accepted().len(), 1);
    server.refuse_once("550 Mailbox full");
    customer::send_code(&app, &journey.customer, journey.token.clone())
        .await
        .unwrap();
    worker::drain(&app).await.unwrap();
    assert_eq!(
        journey.messages(&bank).await,
        ["code refused", "link sent", "link refused"]
    );
    let screen = customer::view_step(&app, &journey.customer, journey.token.clone()).await;
    assert_eq!(screen.unwrap().code_delivery, Some(DeliveryState::Refused));
}

#[tokio::test]
async fn a_message_that_still_waits_never_reaches_the_wrong_contact() {
    let (app, server) = with_smtp().await;
    let bank = app.merchant("Bank").await;
    let journey = Journey::start(&app, &bank, new_request("Ann Roe", "wrong@example.com")).await;
    journey.correct(&bank, "ann@example.com").await.unwrap();
    let resent = health::retry_messages(&app, &app.staff(Role::Admin)).await;
    assert_eq!(resent, Ok(0));
    worker::drain(&app).await.unwrap();
    let mails = server.accepted();
    assert!(
        mails.len() == 1 && mails[0].contains("<ann@example.com>"),
        "{mails:?}"
    );
    assert_eq!(
        journey.messages(&bank).await,
        ["link sent", "link refused void"]
    );
}

#[tokio::test]
async fn a_corrected_contact_voids_the_link_its_code_and_its_session() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let mut journey = Journey::proven(app, bank, new_request("Ann Roe", "wrong@example.com")).await;
    let code = journey.send_code().await.unwrap();

    let corrected = journey.correct(bank, "Ann@Example.com").await.unwrap();
    assert!(
        journey
            .last_message()
            .await
            .contains(&corrected.verification_url)
    );
    assert_eq!(
        journey.answer(Answer::Consent).await.unwrap_err().status(),
        404
    );
    journey.follow(&corrected);
    assert_eq!(
        journey.answer(Answer::Consent).await.unwrap_err().status(),
        403
    );
    assert_eq!(journey.check_code(&code).await.unwrap_err().status(), 400);
    assert!(matches!(
        journey.step().await,
        Step::Code { sent: false, .. }
    ));
    for (word, found) in [("wrong@example.com", 0), ("ann@example.com", 1)] {
        let list = requests::list_requests(app, bank, query(json!({ "keywords": word })));
        assert_eq!(list.await.unwrap().records.len(), found, "{word}");
    }

    // The ids that the merchant was first given still lead to the result.
    let code = journey.send_code().await.unwrap();
    journey.customer.customer_token = Some(journey.check_code(&code).await.unwrap());
    journey.answer(Answer::Consent).await.unwrap();
    assert_eq!(
        journey
            .correct(bank, "other@example.com")
            .await
            .unwrap_err()
            .status(),
        409
    );
    journey.send_passport().await;
    journey
        .clear_as(crate::market::typed("Ann Roe"))
        .await
        .unwrap();
    assert_eq!(
        market.told(bank).await[0]["resultId"],
        json!(journey.report)
    );
    assert_eq!(journey.messages(bank).await[0], "decision held");
}

#[tokio::test]
async fn a_correction_leaves_nothing_of_the_person_under_the_wrong_contact() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    let journey = Journey::start(
        app,
        &market.bank,
        new_request("Ann Roe", "wrong@example.com"),
    )
    .await;
    journey
        .correct(&market.bank, "ann@example.com")
        .await
        .unwrap();
    privacy::erase_identity(app, &admin, journey.customer_id().await)
        .await
        .unwrap();
    let left = "select (select count(*) from identities where erased_at is null) + (select count(*) from messages)";
    assert_eq!(
        sqlx::query_scalar::<_, i64>(left)
            .fetch_one(&app.db)
            .await
            .unwrap(),
        0
    );
}

#[tokio::test]
async fn a_correction_passes_the_request_between_known_customers_and_harms_neither() {
    let market = Market::open().await;
    let (app, bank, shop) = (&market.app, &market.bank, &market.shop);
    let (bob, ann) = (
        market.verified(shop, "Bob Poe").await,
        market.verified(shop, "Ann Roe").await,
    );
    let mut journey =
        Journey::start(app, bank, new_request("Ann Roe", "bob.poe@example.com")).await;
    assert_eq!(
        journey
            .correct(shop, "a@example.com")
            .await
            .unwrap_err()
            .status(),
        404
    );
    for refused in ["bob.poe@example.com", "no address"] {
        let error = journey.correct(bank, refused).await.unwrap_err();
        assert_eq!(faulty_fields(error), ["emailAddress"]);
    }

    journey.follow(&journey.correct(bank, "ann.roe@example.com").await.unwrap());
    for (person, waiting) in [(&bob, 0), (&ann, 1)] {
        let customer = market.signed_in(person.customer_id().await).await;
        let overview = portal::view_overview(app, &customer).await.unwrap();
        assert_eq!(
            (overview.actions.len(), person.outcome().await),
            (waiting, RequestOutcome::Verified)
        );
    }
    let code = journey.send_code().await.unwrap();
    journey.customer.customer_token = Some(journey.check_code(&code).await.unwrap());
    journey.answer(Answer::Share).await.unwrap();
    assert_eq!(journey.outcome().await, RequestOutcome::Verified);
}

#[tokio::test]
async fn a_correction_ends_an_authentication_link_that_went_to_the_wrong_contact() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    market.verified(&market.shop, "Bob Poe").await;
    let journey = Journey::start(app, bank, new_request("Ann Roe", "bob.poe@example.com")).await;
    let input = NewAuthentication {
        request_id: journey.request,
        require_liveness: None,
        expiration: None,
    };
    let started = authentications::start_authentication(app, bank, input).await;
    journey.correct(bank, "ann@example.com").await.unwrap();

    let view = authentications::view_authentication(app, bank, started.unwrap().result_id).await;
    assert_eq!(view.unwrap().summary.status, AuthenticationStatus::Expired);
    assert_eq!(
        journey.messages(bank).await,
        ["link held", "authentication held void", "link held void"]
    );
}

#[tokio::test]
async fn a_link_is_sent_five_times_a_day_and_only_while_it_works() {
    let app = TestPlatform::calling_loopback().await;
    let bank = app.merchant("Bank").await;
    let journey = Journey::start(&app, &bank, new_request("Ann Roe", "ann@example.com")).await;
    let resend = || requests::resend_link(&app, &bank, journey.request);
    for _ in 0..3 {
        resend().await.unwrap();
    }
    journey.correct(&bank, "roe@example.com").await.unwrap();
    assert_eq!(hours_to_wait(resend()).await, 24);
    assert_eq!(
        hours_to_wait(journey.correct(&bank, "ann@example.com")).await,
        24
    );
    assert_eq!(journey.messages(&bank).await.len(), 5);

    app.advance_clock(TimeDelta::hours(25));
    assert!(resend().await.unwrap_err().to_string().contains("Extend"));
    let extend = requests::extend_request(&app, &bank, journey.request, Expiration::default());
    extend.await.unwrap();
    resend().await.unwrap();
    requests::withdraw_request(&app, &bank, journey.request)
        .await
        .unwrap();
    assert_eq!(resend().await.unwrap_err().status(), 409);
}

#[tokio::test]
async fn revoking_withdraws_that_merchants_unanswered_requests_too() {
    let market = Market::open().await;
    let (app, bank, shop) = (&market.app, &market.bank, &market.shop);
    let verified = market.verified(bank, "Ann Roe").await;
    let again = || new_request("Ann Roe", "ann.roe@example.com");
    let (of_bank, of_shop) = (
        Journey::start(app, bank, again()).await,
        Journey::start(app, shop, again()).await,
    );
    let ann = market.signed_in(verified.customer_id().await).await;

    let refusal = portal::revoke_access(app, &ann, shop.member().unwrap().tenant).await;
    assert_eq!(refusal.unwrap_err().status(), 409);
    portal::revoke_access(app, &ann, bank.member().unwrap().tenant)
        .await
        .unwrap();
    assert!(matches!(of_bank.step().await, Step::Withdrawn));
    assert_eq!(of_bank.outcome().await, RequestOutcome::Revoked);
    assert_eq!(of_shop.outcome().await, RequestOutcome::Waiting);
    assert!(verified.messages(bank).await.is_empty());
}
