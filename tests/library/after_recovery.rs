//! What requests, searches and ticket links say once a customer has a new contact.

use chrono::TimeDelta;
use countersign::Caller;
use countersign::console::search::search;
use countersign::journeys::customer::Step;
use countersign::verification::records::SubjectKind;
use countersign::verification::{reports, requests};
use serde_json::json;

use crate::{
    deletion::{state_of_link, ticket_link},
    journey::{Journey, new_request, query},
    market::Market,
    recovery::{Claim, verified},
    trn::driver,
};

#[tokio::test]
async fn requests_and_searches_lead_staff_to_the_new_contact_and_merchants_learn_only_of_the_loss()
{
    let market = Market::open().await;
    let (app, staff) = (&market.app, &market.staff);
    let ann = verified(app, &market.bank, "old@example.com").await;
    let unanswered = Journey::start(app, &market.shop, new_request("Ann", "old@example.com")).await;
    let seen = async |caller: &Caller, journey: &Journey<'_>| {
        let view = requests::view_request(app, caller, journey.request)
            .await
            .unwrap();
        (
            view.customer_info.email_address.unwrap(),
            view.contact_replaced,
        )
    };
    assert_eq!(seen(staff, &ann).await, ("old@example.com".into(), false));
    let claim = Claim::begin(app, "new@example.com", Some("old@example.com")).await;
    claim.resolve("same_user").await.unwrap();

    assert_eq!(seen(staff, &ann).await, ("new@example.com".into(), true));
    assert_eq!(
        seen(&market.bank, &ann).await,
        ("old@example.com".into(), true)
    );
    assert_eq!(
        seen(&market.shop, &unanswered).await,
        ("old@example.com".into(), false)
    );
    for (journey, shown) in [(&unanswered, 'o'), (&ann, 'n')] {
        let step = journey.step().await;
        assert!(
            matches!(&step, Step::Code { contact, .. } if contact.starts_with(shown)),
            "{step:?}"
        );
    }
    let contact = ann.audited().await.personal_info.contact;
    assert_eq!(contact.email_address.as_deref(), Some("new@example.com"));
    let own = requests::view_request(app, staff, claim.journey.request)
        .await
        .unwrap();
    assert_eq!(
        own.recovery_session_id,
        Some(claim.case.recovery_session_id)
    );

    let by_new = || query(json!({ "keywords": "new@example.com" }));
    let listed = requests::list_requests(app, staff, by_new())
        .await
        .unwrap()
        .records;
    assert_eq!(
        Vec::from_iter(listed.iter().map(|row| row.id)),
        [unanswered.request, ann.request]
    );
    let listed = reports::list_reports(app, staff, by_new())
        .await
        .unwrap()
        .records;
    assert!(listed.iter().any(|row| row.id == ann.report));
    let found = search(app, staff, "new@example.com".into()).await.unwrap();
    let of_kind = |kind| {
        Vec::from_iter(
            found
                .iter()
                .filter(|one| one.kind == kind)
                .map(|one| one.id.uuid()),
        )
    };
    assert_eq!(
        of_kind(SubjectKind::Request),
        [unanswered.request.uuid(), ann.request.uuid()]
    );
    assert_eq!(
        of_kind(SubjectKind::Identity),
        [ann.customer_id().await.uuid()]
    );
    assert!(of_kind(SubjectKind::Id).contains(&ann.report.uuid()));

    assert!(
        search(app, &market.bank, "new@example.com".into())
            .await
            .unwrap()
            .is_empty()
    );
    assert!(
        requests::list_requests(app, &market.bank, by_new())
            .await
            .unwrap()
            .records
            .is_empty()
    );
}

#[tokio::test]
async fn a_ticket_link_that_was_ended_is_not_said_to_have_expired() {
    let market = Market::open().await;
    let app = &market.app;
    let ann = driver(app, &market.bank, "ann", "900000001").await;
    let before = ticket_link(app).await;
    let claim = Claim::begin(app, "new@example.com", Some("ann@example.com")).await;
    claim.resolve("same_user").await.unwrap();
    assert_eq!(state_of_link(app, &before).await, "ended");

    let after = ticket_link(app).await;
    assert_eq!(state_of_link(app, &after).await, "open");
    reports::delete_report(app, &market.staff, ann.report)
        .await
        .unwrap();
    assert_eq!(state_of_link(app, &after).await, "ended");
    app.advance_clock(TimeDelta::hours(24));
    assert_eq!(state_of_link(app, &after).await, "expired");
}
