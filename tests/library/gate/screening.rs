//! Watchlists and the compliance service, before a clearance.

use axum::http::StatusCode;
use countersign::journeys::customer;
use countersign::kernel::error::ConcernKind::*;
use countersign::operate::worker;
use countersign::people::identities::IdentityStatus;
use countersign::people::screening::{HitStatus, HitVerdict, lists::ListFile};
use countersign::platform::providers::ComplianceService;
use countersign::verification::records::{
    Corrections, DocumentType::*, RejectionCode, ReportStatus, RequestOutcome,
};
use countersign::vision::{CheckName, Verdict::*};
use countersign::{ErrorCode, Role};

use super::switch_on_a_clearing_rule;
use crate::{
    TestPlatform,
    market::{Market, blocks, typed},
    platform::allow_loopback,
    receiver::Receiver,
    specimens::{Person, shared},
};

#[tokio::test]
async fn a_listed_name_on_a_document_is_shown_before_the_decision_and_stops_it() {
    let market = Market::on(TestPlatform::seeing().await).await;
    let (app, name) = (&market.app, "Osiel Cardenas Guillen");
    match Some(shared("watchlists/ofac-2021")).filter(|folder| folder.is_dir()) {
        Some(folder) => {
            let file = |name: &str| ListFile {
                name: name.into(),
                bytes: std::fs::read(folder.join(name)).unwrap(),
            };
            app.import(
                &app.staff(Role::Admin),
                vec![file("sdn.csv"), file("alt.csv")],
            )
            .await;
        }
        None => app.list(&["6857,Osiel Cardenas Guillen,,"]).await,
    }
    switch_on_a_clearing_rule(app).await;
    let osiel = Person::new(Passport, 1, name)
        .submits(app, &market.bank, name)
        .await;
    worker::drain(app).await.unwrap();

    let (verdict, evidence) = osiel.check(CheckName::Screening).await;
    assert!(
        verdict == Failed && evidence.contains("OSIEL CARDENAS GUILLEN resembles"),
        "{evidence}"
    );
    assert_eq!(osiel.audited().await.summary.status, ReportStatus::Flagged);
    assert!(blocks(osiel.clear_as(Corrections::default()).await).contains(&OpenHit));
    let authenticity = osiel.internal().await.analysis.document_authenticity;
    assert!(
        !authenticity.status.is_failure(),
        "a hit says nothing of the document"
    );
    let customer = osiel.customer_id().await;
    assert_eq!(
        app.status(customer).await,
        IdentityStatus::Pending,
        "a name that may be misread denies nobody"
    );
    assert_eq!(market.news(&market.bank).await, [""; 0]);

    for hit in market.hits(customer).await {
        market.settle(&hit, HitVerdict::Dismissed).await;
    }
    assert_eq!(osiel.check(CheckName::Screening).await.0, Passed);
    osiel.clear_as(Corrections::default()).await.unwrap();
    assert_eq!(market.news(&market.bank).await, ["cleared verified"]);
    assert_eq!(app.status(customer).await, IdentityStatus::Active);
}

#[tokio::test]
async fn a_typed_name_is_screened_and_a_blocked_clearance_changes_nothing() {
    let market = Market::open().await;
    let app = &market.app;
    app.list(&["1,Zoltar Vexmoor,1961-03-14,"]).await;
    let asked_as_him = market.submitted(&market.bank, "Zoltar Vexmoor").await;
    let customer = asked_as_him.customer_id().await;
    worker::drain(app).await.unwrap();
    assert!(
        market.hits(customer).await.is_empty(),
        "the merchant's word is never screened"
    );

    let listed = Corrections {
        date_of_birth: Some("1961-03-14".into()),
        ..typed("Zoltar Vexmoor")
    };
    assert_eq!(
        blocks(asked_as_him.clear_as(listed.clone()).await),
        [OpenHit]
    );
    let report = asked_as_him.audited().await;
    assert_eq!(
        (report.summary.status, report.document_info.id_number),
        (ReportStatus::Submitted, None)
    );
    assert_eq!(app.status(customer).await, IdentityStatus::Pending);

    let [hit] = market.hits(customer).await.try_into().unwrap();
    assert_eq!(hit.report_id, Some(asked_as_him.report));
    market.settle(&hit, HitVerdict::Confirmed).await;
    assert_eq!(app.status(customer).await, IdentityStatus::Denied);
    assert_eq!(
        blocks(asked_as_him.clear_as(typed("Ann Lee")).await),
        [ConfirmedHit, CustomerBarred]
    );
    asked_as_him
        .reject_for(RejectionCode::Ineligible)
        .await
        .unwrap();
    assert!(
        !asked_as_him
            .last_message()
            .await
            .to_lowercase()
            .contains("list")
    );
}

#[tokio::test]
async fn a_correction_ends_a_hit_on_a_misread_name_and_a_new_try_does_not() {
    let market = Market::open().await;
    market.app.list(&["1,Zoltar Vexmoor,,"]).await;
    let misread = market.submitted(&market.bank, "Walter Moore").await;
    blocks(misread.clear_as(typed("Zoltar Vexmoor")).await);
    misread.clear_as(typed("Walter Moore")).await.unwrap();
    let [hit] = market
        .hits(misread.customer_id().await)
        .await
        .try_into()
        .unwrap();
    assert_eq!(hit.status, HitStatus::Lapsed);
    assert!(
        misread
            .audit_trail()
            .await
            .last()
            .unwrap()
            .contains("Watchlist hit before the correction")
    );

    let evader = market.submitted(&market.bank, "Ann Lee").await;
    blocks(evader.clear_as(typed("Zoltar Vexmoor")).await);
    evader.reject_for(RejectionCode::Other).await.unwrap();
    customer::try_again(&market.app, &evader.customer, evader.token.clone())
        .await
        .unwrap();
    evader.send_passport().await;
    assert_eq!(blocks(evader.clear_as(typed("Ann Lee")).await), [OpenHit]);
}

#[tokio::test]
async fn a_dismissal_does_not_hold_for_a_name_that_comes_closer() {
    let market = Market::open().await;
    market.app.list(&["1,Zoltar Vexmoor,1961-03-14,"]).await;
    let journey = market.submitted(&market.bank, "Zoltar Vexmore").await;
    blocks(journey.clear_as(typed("Zoltar Vexmore")).await);
    let customer = journey.customer_id().await;
    market
        .settle(&market.hits(customer).await[0], HitVerdict::Dismissed)
        .await;

    let exact = Corrections {
        date_of_birth: Some("1961-03-14".into()),
        ..typed("Zoltar Vexmoor")
    };
    assert_eq!(blocks(journey.clear_as(exact).await), [OpenHit]);
    assert_eq!(market.hits(customer).await[0].earlier_decisions.len(), 1);
}

#[tokio::test]
async fn a_merchants_own_list_counts_for_its_own_requests_alone() {
    let market = Market::open().await;
    let (app, bank, shop) = (&market.app, &market.bank, &market.shop);
    app.list(&[]).await;
    app.list_for(shop, &["1,Ann Lee,,"]).await;
    let for_bank = market.verified(bank, "Ann Lee").await;
    let for_shop = market.shared(shop, "Ann Lee").await;
    assert_eq!(for_shop.outcome().await, RequestOutcome::Review);
    assert_eq!(
        blocks(for_shop.clear_as(Corrections::default()).await),
        [OpenHit]
    );

    let customer = for_bank.customer_id().await;
    market
        .settle(&market.hits(customer).await[0], HitVerdict::Confirmed)
        .await;
    worker::drain(app).await.unwrap();
    assert_eq!(
        blocks(for_shop.clear_as(Corrections::default()).await),
        [ConfirmedHit]
    );
    assert_eq!(app.status(customer).await, IdentityStatus::Active);
    assert_eq!(
        market.shared(bank, "Ann Lee").await.outcome().await,
        RequestOutcome::Verified
    );

    // The bank lists her later, under the same list name and id.
    app.list_for(bank, &["1,Ann Lee,,"]).await;
    worker::drain(app).await.unwrap();
    let later = market.hits(customer).await.remove(0);
    assert_eq!(
        (later.status, for_bank.outcome().await),
        (HitStatus::Open, RequestOutcome::Verified)
    );
    market.settle(&later, HitVerdict::Confirmed).await;
    assert_eq!(
        market.news(bank).await[2..],
        ["rejected retracted listed"; 2]
    );
}

#[tokio::test]
async fn with_no_list_the_check_says_so_and_a_service_that_is_down_is_a_503() {
    let market = Market::open().await;
    let unlisted = market.verified(&market.bank, "Ann Lee").await;
    let (verdict, evidence) = unlisted.check(CheckName::Screening).await;
    assert!(
        verdict == NotChecked && evidence.starts_with("No watchlist is loaded"),
        "{evidence}"
    );

    let service = Receiver::start(|_| StatusCode::BAD_GATEWAY).await;
    let client = ComplianceService::new(&service.url, None).unwrap();
    let market = Market::on(
        TestPlatform::with(|settings| {
            allow_loopback(settings);
            settings.compliance_service = Some(client);
        })
        .await,
    )
    .await;
    let journey = market.submitted(&market.bank, "Ann Lee").await;
    let outage = journey.clear_as(typed("Ann Lee")).await.unwrap_err();
    assert_eq!(
        (outage.status(), outage.code()),
        (503, Some(ErrorCode::ComplianceUnavailable))
    );
    service.reply_once(r#"{"outcome": "DENIED"}"#);
    assert_eq!(
        blocks(journey.clear_as(typed("Ann Lee")).await),
        [ComplianceDenial]
    );
    service.reply_once(r#"{"outcome": "REVIEW"}"#);
    journey.clear_as(typed("Ann Lee")).await.unwrap();
    assert!(
        journey
            .audit_trail()
            .await
            .last()
            .unwrap()
            .contains("Review by the compliance service")
    );
}

#[tokio::test]
async fn a_list_that_arrives_during_a_decision_blocks_it_or_opens_a_hit_afterwards() {
    let market = Market::open().await;
    let app = &market.app;
    // A worker's first start registers the names of all jobs, which can deadlock with a call that enqueues two new ones.
    worker::drain(app).await.unwrap();
    for (round, name) in ["Ann Lee", "Bo Ferris", "Cy Quarrie", "Di Holloway"]
        .into_iter()
        .enumerate()
    {
        let journey = market.submitted(&market.bank, name).await;
        let list = async {
            tokio::time::sleep(std::time::Duration::from_millis(8 * round as u64)).await;
            let file = ListFile {
                name: format!("{round}.csv"),
                bytes: format!("name\n{name}\n").into(),
            };
            app.import(&app.staff(Role::Admin), vec![file]).await;
        };
        let (decided, ()) = tokio::join!(journey.clear_as(typed(name)), list);
        worker::drain(app).await.unwrap();
        let [hit] = market
            .hits(journey.customer_id().await)
            .await
            .try_into()
            .unwrap();
        assert_eq!(hit.status, HitStatus::Open);
        let expected = if decided.is_ok() {
            RequestOutcome::Verified
        } else {
            RequestOutcome::Review
        };
        assert_eq!(journey.outcome().await, expected);
    }
}
