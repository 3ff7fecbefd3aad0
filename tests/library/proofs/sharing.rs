//! Who may see a proof: consent, sharing and revocation.

use chrono::TimeDelta;
use countersign::console::casework;
use countersign::journeys::{customer, portal};
use countersign::verification::proofs;
use countersign::verification::records::{RejectionCode, RequestOutcome::*, RequestType::*};
use countersign::verification::reports::Overturning;
use serde_json::json;

use super::{ANN, asking, submission};
use crate::{
    journey::{Journey, query},
    market::{Market, typed},
};

#[tokio::test]
async fn a_merchant_sees_a_proof_from_consent_until_revocation_and_never_its_checks() {
    let market = Market::with_proofs().await;
    let (app, bank) = (&market.app, &market.bank);
    let can_see = async |merchant, journey: &Journey<'_>| {
        let opened = proofs::view_proof(app, merchant, journey.report).await;
        let listed = proofs::list_proofs(app, merchant, query(json!({})))
            .await
            .unwrap()
            .records;
        assert_eq!(
            opened.is_ok(),
            listed.iter().any(|row| row.id == journey.report)
        );
        opened
            .inspect(|proof| assert!(proof.internal.is_none()))
            .is_ok()
    };
    let ann = Journey::proven(app, bank, asking(ANN, &["address"])).await;
    assert!(!can_see(bank, &ann).await);
    ann.answer(customer::Answer::Consent).await.unwrap();
    ann.send_proof(submission(Address)).await.unwrap();
    assert!(can_see(bank, &ann).await && !can_see(&market.shop, &ann).await);
    let found = proofs::list_proofs(app, bank, query(json!({ "keywords": "quarry" }))).await;
    assert_eq!(found.unwrap().records.len(), 1);

    let page = market.signed_in(ann.customer_id().await).await;
    assert_eq!(market.with_access(&page).await, ["Bank"]);
    portal::revoke_access(app, &page, bank.member().unwrap().tenant)
        .await
        .unwrap();
    assert!(!can_see(bank, &ann).await);
    ann.clear_proof(Address).await.unwrap();
    assert_eq!(ann.outcome().await, Revoked);
    assert!(
        !json!(market.told(bank).await)
            .to_string()
            .contains("Quarry")
    );
}

#[tokio::test]
async fn a_shared_proof_falls_with_its_original() {
    let market = Market::with_proofs().await;
    let app = &market.app;
    let original = market.with_address(&market.bank, ANN).await;
    let copy = market
        .consented(&market.shop, asking(ANN, &["address"]))
        .await;
    assert!(
        copy.due()
            .await
            .unwrap()
            .earlier
            .unwrap()
            .summary
            .starts_with("7 Quarry Street")
    );
    customer::share_proof(app, &copy.customer, copy.token.clone(), Address)
        .await
        .unwrap();
    assert_eq!(
        copy.outcome().await,
        Review,
        "nothing has read its date of issue"
    );
    copy.clear_proof(Address).await.unwrap();
    assert_eq!(
        proofs::view_proof(app, &market.shop, copy.report)
            .await
            .unwrap()
            .media
            .len(),
        1
    );
    assert!(
        proofs::view_proof(app, &market.shop, original.report)
            .await
            .is_err()
    );

    let reason = Overturning {
        reason: "A template.".into(),
    };
    casework::overturn_any_report(app, &market.staff, original.report, reason)
        .await
        .unwrap();
    assert_eq!(
        [original.outcome().await, copy.outcome().await],
        [Retracted; 2]
    );
    assert_eq!(
        market.news(&market.shop).await.pop().unwrap(),
        "proof.rejected retracted"
    );
}

#[tokio::test]
async fn sharing_is_instant_until_a_proof_of_the_customer_is_rejected_as_altered() {
    let market = Market::open().await;
    let first = market
        .consented(&market.bank, asking(ANN, &["reference", "income?"]))
        .await;
    for kind in [Reference, Income] {
        first.send_proof(submission(kind)).await.unwrap();
    }
    first.clear_proof(Reference).await.unwrap();
    let share = async || {
        let next = market
            .consented(&market.shop, asking(ANN, &["reference"]))
            .await;
        customer::share_proof(&market.app, &next.customer, next.token.clone(), Reference)
            .await
            .unwrap();
        next.outcome().await
    };
    assert_eq!(share().await, Verified);
    first
        .reject_proof(Income, RejectionCode::Forged)
        .await
        .unwrap();
    assert_eq!(share().await, Review);
}

#[tokio::test]
async fn a_proof_in_another_name_or_too_old_is_not_offered() {
    let market = Market::open().await;
    market.with_address(&market.bank, ANN).await;
    let mut lodger = asking(ANN, &["address"]);
    lodger.name = "Bo Ferris".into();
    let lodger = market.consented(&market.shop, lodger).await;
    assert!(lodger.due().await.unwrap().earlier.is_none());

    market.app.advance_clock(TimeDelta::days(91));
    let later = market
        .consented(&market.shop, asking(ANN, &["address"]))
        .await;
    let shared =
        customer::share_proof(&market.app, &later.customer, later.token.clone(), Address).await;
    assert_eq!(shared.unwrap_err().status(), 409);
}

#[tokio::test]
async fn a_shared_id_does_not_verify_a_request_that_asks_for_more() {
    let market = Market::open().await;
    market.verified(&market.bank, ANN).await;
    let ann = Journey::proven(
        &market.app,
        &market.shop,
        asking(ANN, &["identity", "address"]),
    )
    .await;
    ann.answer(customer::Answer::Share).await.unwrap();
    assert_eq!(
        (ann.outcome().await, ann.due().await.unwrap().kind),
        (Waiting, Address)
    );
    ann.send_proof(submission(Address)).await.unwrap();
    ann.clear_proof(Address).await.unwrap();
    assert_eq!(ann.outcome().await, Verified);
}

#[tokio::test]
async fn a_merge_leaves_a_request_waiting_for_its_proof() {
    let market = Market::open().await;
    let first = market.submitted(&market.shop, ANN).await;
    first.clear_as(typed(ANN)).await.unwrap();
    let mut request = asking(ANN, &["identity", "address"]);
    request.email_address = Some("ann.second@example.com".into());
    let second = market.consented(&market.bank, request).await;
    second.send_passport().await;
    second.send_proof(submission(Address)).await.unwrap();

    market.merge(first.report, second.report).await.unwrap();
    assert_eq!(second.outcome().await, Review);
    second.clear_proof(Address).await.unwrap();
    assert_eq!(second.outcome().await, Verified);
    assert_eq!(
        proofs::view_proof(&market.app, &market.bank, second.proof_id(Address).await)
            .await
            .unwrap()
            .media
            .len(),
        1
    );
}
