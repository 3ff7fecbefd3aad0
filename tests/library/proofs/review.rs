//! Proofs in the queue: their checks, rules, second approval and the taking back of a clearance.

use chrono::{Days, TimeDelta};
use countersign::console::privacy::{self, DataKind};
use countersign::console::{casework, dashboard};
use countersign::journeys::{customer, rules};
use countersign::kernel::error::ConcernKind;
use countersign::operate::worker;
use countersign::people::screening::HitVerdict;
use countersign::verification::proofs::ProofSubmission;
use countersign::verification::records::{
    Corrections, ReportStatus, RequestOutcome::*, RequestType::*, Verdict,
};
use countersign::verification::reports::Overturning;
use countersign::vision::{self, CheckName, picture, specimen};
use countersign::{ErrorCode, Role};
use serde_json::json;

use super::{ANN, asking, submission};
use crate::{
    TestPlatform,
    desk::Desk,
    flows::input,
    journey::Journey,
    market::{Market, blocks, decision, typed},
};

/// Sends a bill that is made out to `addressee` and is `days` old, as proof that `name` lives at 7 Quarry Street.
async fn sends_bill<'a>(
    desk: &'a Desk,
    name: &str,
    addressee: [&str; 3],
    days: u64,
) -> Journey<'a> {
    let journey = Journey::proven(&desk.app, &desk.bank, asking(name, &["address"])).await;
    journey.answer(customer::Answer::Consent).await.unwrap();
    let bill = specimen::paper(
        "Water bill",
        &addressee,
        &[],
        desk.app.today() - Days::new(days),
    );
    let front = picture::jpeg(&bill, 90).unwrap();
    journey
        .send_proof(ProofSubmission {
            front,
            ..submission(Address)
        })
        .await
        .unwrap();
    for _ in ["the checks", "the rules"] {
        worker::drain(&desk.app).await.unwrap();
    }
    journey
}

#[tokio::test]
async fn a_rule_clears_only_a_clean_proof_of_its_type_and_a_failed_check_needs_a_second_person() {
    let desk = Desk::on(TestPlatform::seeing().await).await;
    let (app, admin) = (&desk.app, &desk.admin);
    let switch_on = async |kind| {
        let rule = json!({ "name": kind, "effect": "clear", "type": kind, "samplePercent": 100 });
        let rule = rules::create_rule(app, admin, input(rule)).await.unwrap();
        rules::switch_rule(app, admin, rule, true).await.unwrap();
    };
    switch_on("identity").await;
    let ann = sends_bill(&desk, ANN, ["Mrs A. Lee", "7 Quarry St", "Mona"], 10).await;
    let analysis = ann.proof(Address).await.internal.unwrap().analysis;
    assert!(
        analysis
            .checks
            .iter()
            .all(|check| check.status == vision::Verdict::Passed),
        "{:?}",
        analysis.checks
    );
    for name in [
        CheckName::NameShown,
        CheckName::AddressShown,
        CheckName::Recent,
    ] {
        assert!(
            analysis.marks.iter().any(|mark| mark.check == name),
            "{name:?} is not outlined"
        );
    }
    assert_eq!(ann.outcome().await, Review);

    switch_on("address").await;
    let bo = sends_bill(
        &desk,
        "Bo Ferris",
        ["Bo Ferris", "7 Quarry Street", "Mona"],
        10,
    )
    .await;
    let cy = sends_bill(
        &desk,
        "Cy Quarrie",
        ["Di Holloway", "17 Quarry Street", "Mona"],
        120,
    )
    .await;
    assert_eq!(
        (bo.outcome().await, cy.proof(Address).await.summary.status),
        (Verified, ReportStatus::Flagged)
    );
    for name in [
        CheckName::NameShown,
        CheckName::AddressShown,
        CheckName::Recent,
    ] {
        assert_eq!(
            cy.proof_check(Address, name).await.0,
            vision::Verdict::Failed,
            "{name:?}"
        );
    }
    assert_eq!(
        desk.queue(json!({})).await.len(),
        3,
        "two proofs, and a spot check"
    );

    desk.require_approval().await;
    let clearance = decision(cy.report, Verdict::Cleared, Corrections::default());
    let proposed = casework::decide_any_report(app, &desk.reviewer, clearance).await;
    assert_eq!(
        (proposed.unwrap_err().code(), cy.outcome().await),
        (Some(ErrorCode::AwaitingApproval), Review)
    );
    let proposal = desk.file(cy.case()).await.approval.unwrap().id;
    casework::approve_proposal(app, admin, proposal)
        .await
        .unwrap();
    assert_eq!(cy.outcome().await, Verified);

    let wrong = input(json!({ "isRight": false, "note": "A template." }));
    rules::judge_sample(app, &desk.reviewer, bo.case(), wrong)
        .await
        .unwrap();
    assert_eq!(bo.outcome().await, Retracted);
}

#[tokio::test]
async fn overturning_a_proof_retracts_the_request_only_if_that_required_it() {
    let market = Market::with_proofs().await;
    let (app, bank) = (&market.app, &market.bank);
    let ann = market
        .consented(bank, asking(ANN, &["identity", "address", "income?"]))
        .await;
    ann.send_passport().await;
    ann.clear_as(typed(ANN)).await.unwrap();
    for kind in [Address, Income] {
        ann.send_proof(submission(kind)).await.unwrap();
        ann.clear_proof(kind).await.unwrap();
    }
    for (kind, outcome) in [(Income, Verified), (Address, Retracted)] {
        let reason = Overturning {
            reason: "A template.".into(),
        };
        casework::overturn_any_report(app, &market.staff, ann.proof_id(kind).await, reason)
            .await
            .unwrap();
        assert_eq!(ann.outcome().await, outcome);
    }
    assert_eq!(
        market.news(bank).await[3..],
        [
            "proof.rejected verified",
            "rejected retracted overturned",
            "proof.rejected retracted"
        ]
    );
    assert!(
        !json!(market.told(bank).await)
            .to_string()
            .contains("template")
    );
    let figures = dashboard::dashboard_summary(app, &market.staff)
        .await
        .unwrap()
        .proofs;
    assert_eq!(
        Vec::from_iter(figures.iter().map(|one| (one.kind, one.rejected))),
        [(Address, 1), (Income, 1)]
    );
    assert!(
        dashboard::dashboard_summary(app, &market.shop)
            .await
            .unwrap()
            .proofs
            .is_empty()
    );
}

#[tokio::test]
async fn a_listed_customer_is_not_verified_by_an_address_and_loses_one_that_was() {
    let market = Market::open().await;
    let ann = market.with_address(&market.bank, "Annika Leeward").await;
    let bo = market
        .consented(&market.bank, asking("Bo Ferris", &["address"]))
        .await;
    bo.send_proof(submission(Address)).await.unwrap();
    market
        .app
        .list(&["1,Annika Leeward,,", "2,Bo Ferris,,"])
        .await;
    assert_eq!(
        blocks(bo.clear_proof(Address).await),
        [ConcernKind::OpenHit]
    );
    let again = market
        .consented(&market.shop, asking("Annika Leeward", &["address"]))
        .await;
    customer::share_proof(&market.app, &again.customer, again.token.clone(), Address)
        .await
        .unwrap();
    assert_eq!(
        blocks(again.clear_proof(Address).await),
        [ConcernKind::OpenHit]
    );

    let hits = market.hits(ann.customer_id().await).await;
    assert_eq!(
        (hits[0].report_id, hits[0].request_id),
        (None, Some(ann.request))
    );
    market.settle(&hits[0], HitVerdict::Confirmed).await;
    assert_eq!(
        (ann.outcome().await, bo.outcome().await),
        (Retracted, Review)
    );
}

#[tokio::test]
async fn deleting_a_required_proof_masks_it_and_ends_its_request() {
    let market = Market::open().await;
    let ann = market.with_address(&market.bank, ANN).await;
    let bo = market
        .consented(&market.bank, asking("Bo Ferris", &["address"]))
        .await;
    bo.send_proof(submission(Address)).await.unwrap();
    for (journey, outcome) in [(&ann, Retracted), (&bo, Withdrawn)] {
        casework::delete_any_report(&market.app, &market.staff, journey.report)
            .await
            .unwrap();
        let proof = journey.proof(Address).await;
        assert!(proof.media.is_empty() && proof.summary.stated.0.is_empty());
        assert_eq!(journey.outcome().await, outcome);
    }
}

#[tokio::test]
async fn retention_removes_the_pages_of_a_decided_proof_and_spares_one_that_waits() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    let ann = market.with_address(&market.bank, ANN).await;
    let bo = market
        .consented(&market.bank, asking("Bo Ferris", &["address"]))
        .await;
    bo.send_proof(submission(Address)).await.unwrap();
    app.advance_clock(TimeDelta::days(40));
    for kind in [DataKind::Pictures, DataKind::Abandoned] {
        privacy::set_retention_period(app, &admin, kind, Some(30))
            .await
            .unwrap();
    }
    privacy::sweep_retention(app).await.unwrap();
    assert_eq!(
        [
            ann.proof(Address).await.media.len(),
            bo.proof(Address).await.media.len()
        ],
        [0, 1]
    );
    assert_eq!(ann.outcome().await, Verified);
}
