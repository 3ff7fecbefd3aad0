//! Deleting an identity, and the legal hold that stops it.

use countersign::console::{identity_page, privacy};
use countersign::journeys::customer::{Answer, Step};
use countersign::journeys::tickets::{self, TicketQuestion};
use countersign::kernel::error::ConcernKind;
use countersign::people::identities::delete_identity;
use countersign::people::registers::Register;
use countersign::verification::authentications::{self, NewAuthentication};
use countersign::verification::records::{RejectionCode, RequestOutcome};
use countersign::{Caller, ErrorCode, Role};

use crate::{
    TestPlatform,
    erasure::count,
    journey::Journey,
    market::{Market, blocks, typed},
    people::person,
    recovery::{Claim, verified},
    registers::import,
    tickets::licence,
    trn::driver,
};

/// Texts the holder of licence 900000001 their tickets, and gives the link's token.
pub async fn ticket_link(app: &TestPlatform) -> String {
    import(
        app,
        Register::Tickets,
        "licence,ticket,status,fine\n900000001,A,unpaid,3000\n",
    )
    .await;
    let question = TicketQuestion {
        phone_number: Some("876 555 0123".into()),
        ..licence("900000001")
    };
    let sent = tickets::send_ticket_sms(app, &app.staff(Role::TrafficTickets), question).await;
    sent.unwrap().token.unwrap()
}

pub async fn state_of_link(app: &TestPlatform, token: &str) -> &'static str {
    let visitor = Caller::default();
    let printout = tickets::view_printout(app, &visitor, token.into())
        .await
        .unwrap();
    match (
        printout,
        tickets::has_link_expired(app, &visitor, token.into())
            .await
            .unwrap(),
    ) {
        (Some(_), _) => "open",
        (None, false) => "ended",
        (None, true) => "expired",
    }
}

#[tokio::test]
async fn the_ticket_team_neither_finds_nor_texts_a_deleted_customer() {
    let app = TestPlatform::start().await;
    let ann = driver(&app, &app.merchant("Bank").await, "ann", "900000001").await;
    let token = ticket_link(&app).await;
    assert_eq!(state_of_link(&app, &token).await, "open");
    delete_identity(&app, &app.staff(Role::Operations), ann.customer_id().await)
        .await
        .unwrap();

    let officer = app.staff(Role::TrafficTickets);
    let by_report = TicketQuestion {
        identity_verification_result_id: Some(ann.report),
        ..TicketQuestion::default()
    };
    for mut question in [licence("900000001"), by_report] {
        question.phone_number = Some("876 555 0123".into());
        let refusals = [
            tickets::find_tickets(&app, &officer, question.clone())
                .await
                .unwrap_err(),
            tickets::send_ticket_email(&app, &officer, question.clone())
                .await
                .unwrap_err(),
            tickets::send_ticket_sms(&app, &officer, question)
                .await
                .unwrap_err(),
        ];
        assert_eq!(refusals.map(|refusal| refusal.status()), [404; 3]);
    }
    assert_eq!(state_of_link(&app, &token).await, "ended");
}

#[tokio::test]
async fn a_deleted_customer_cannot_act_and_is_not_written_to() {
    let market = Market::open().await;
    let app = &market.app;
    let earlier = market.verified(&market.bank, "Ann Lee").await;
    let asked = market.asked(&market.shop, "Ann Lee").await;
    let in_review = market.submitted(&market.shop, "Bo Quill").await;
    for journey in [&earlier, &in_review] {
        delete_identity(app, &market.staff, journey.customer_id().await)
            .await
            .unwrap();
    }
    let messages = count(app, "messages").await;

    assert!(matches!(asked.step().await, Step::Withdrawn));
    assert_eq!(asked.answer(Answer::Share).await.unwrap_err().status(), 409);
    assert_eq!(in_review.outcome().await, RequestOutcome::Withdrawn);
    assert_eq!(
        blocks(in_review.clear_as(typed("Bo Quill")).await),
        [ConcernKind::CustomerBarred]
    );
    in_review.reject_for(RejectionCode::ALL[0]).await.unwrap();
    let again = NewAuthentication {
        request_id: earlier.request,
        require_liveness: None,
        expiration: None,
    };
    let refusal = authentications::start_authentication(app, &market.bank, again).await;
    assert_eq!(refusal.unwrap_err().status(), 409);
    earlier.send_code().await.ok();
    assert_eq!(count(app, "messages").await, messages);
    assert_eq!(earlier.outcome().await, RequestOutcome::Verified);
}

#[tokio::test]
async fn deleting_one_of_two_merged_records_leaves_the_person_to_be_verified() {
    let market = Market::open().await;
    let first = Journey::submitted(&market.app, &market.bank, "Ann Lee", "ann@example.com").await;
    let second = Journey::submitted(&market.app, &market.shop, "Ann Lee", "lee@example.com").await;
    market.merge(first.report, second.report).await.unwrap();
    delete_identity(&market.app, &market.staff, first.customer_id().await)
        .await
        .unwrap();

    first.clear_as(typed("Ann Lee")).await.unwrap();
    assert_eq!(second.outcome().await, RequestOutcome::Verified);
}

#[tokio::test]
async fn a_hold_stops_a_deletion_and_every_page_knows_whose_it_is() {
    let market = Market::open().await;
    let (app, bank, admin) = (&market.app, &market.bank, market.app.staff(Role::Admin));
    app.list(&["1,Viktor Marchetti,,"]).await;
    let id = app
        .add(bank, person("Viktor", "Marchetti"))
        .await
        .identity_id;
    let shows_hold = async || {
        identity_page::view_identity(app, bank, id)
            .await
            .unwrap()
            .on_legal_hold
    };
    assert!(!shows_hold().await);

    for (holder, is_operators) in [(bank, false), (&admin, true)] {
        privacy::place_hold(app, holder, id, "Inquiry".into())
            .await
            .unwrap();
        for caller in [bank, &admin] {
            let refusal = delete_identity(app, caller, id).await.unwrap_err();
            assert_eq!(refusal.code(), Some(ErrorCode::LegalHold));
        }
        let hold = privacy::view_privacy(app, bank, id)
            .await
            .unwrap()
            .legal_hold;
        assert_eq!(hold.unwrap().placed_by_operator, is_operators);
        assert!(shows_hold().await);
    }
    assert_eq!(count(app, "open_cases where kind = 'hit'").await, 1);
    privacy::release_hold(app, &admin, id).await.unwrap();
    delete_identity(app, bank, id).await.unwrap();
}

#[tokio::test]
async fn a_hold_covers_a_recovery_case_that_begins_after_it() {
    let app = TestPlatform::start().await;
    let admin = app.staff(Role::Admin);
    let ann = verified(&app, &app.merchant("Bank").await, "ann@example.com")
        .await
        .customer_id()
        .await;
    privacy::place_hold(&app, &admin, ann, "Inquiry".into())
        .await
        .unwrap();
    let claim = Claim::begin(&app, "new@example.com", Some("ann@example.com")).await;
    let claimant = claim.journey.customer_id().await;

    let refusals = [
        delete_identity(&app, &admin, claimant).await.unwrap_err(),
        privacy::erase_identity(&app, &admin, claimant)
            .await
            .unwrap_err(),
    ];
    assert_eq!(
        refusals.map(|refusal| refusal.code()),
        [Some(ErrorCode::LegalHold); 2]
    );
    let hold = privacy::view_privacy(&app, &admin, claimant)
        .await
        .unwrap()
        .legal_hold;
    assert_eq!(hold.unwrap().placed_on, Some(ann));
}
