//! What takes a verification back, who is told, and what undoes a denial.

use countersign::ErrorCode;
use countersign::console::privacy;
use countersign::journeys::customer::{self, Answer, Step};
use countersign::journeys::{badges, portal};
use countersign::operate::worker;
use countersign::people::identities::{IdentityStatus::*, NewIdentity};
use countersign::people::onboarding;
use countersign::people::screening::{HitStatus, HitVerdict};
use countersign::verification::records::{
    self, Corrections, ReportStatus, RequestOutcome::*, RequestStatus, RetractionCause,
};
use countersign::verification::reports::{self, Overturning};
use countersign::verification::requests::{self, NewRequest, ReferenceQuestion, TrnRequirement};
use countersign::verification::trn::{self, TrnDecision};
use serde_json::json;

use crate::{
    journey::{Journey, faulty_fields, new_request},
    market::{Market, email_of, typed},
    people::person,
    specimens::events_of,
};

#[tokio::test]
async fn a_confirmed_hit_retracts_the_verification_for_every_merchant() {
    let market = Market::open().await;
    let (app, bank, shop) = (&market.app, &market.bank, &market.shop);
    let (first, second) = (
        market.verified(bank, "Ann Lee").await,
        market.shared(shop, "Ann Lee").await,
    );
    let customer = first.customer_id().await;
    let page = market.signed_in(customer).await;
    badges::set_badge(app, &page, Some(Default::default()))
        .await
        .unwrap();
    market.told(bank).await;
    app.list(&["1,Ann Lee,,"]).await;
    assert_eq!(
        first.outcome().await,
        Verified,
        "a later hit waits for staff"
    );
    market
        .settle(&market.hits(customer).await[0], HitVerdict::Confirmed)
        .await;

    for (journey, merchant) in [(&first, bank), (&second, shop)] {
        let row = journey.row().await;
        assert_eq!(
            (row.status, row.outcome, row.retraction_cause),
            (
                RequestStatus::Withdrawn,
                Retracted,
                Some(RetractionCause::Denied)
            )
        );
        let [_, told] = market.told(merchant).await.try_into().unwrap();
        let fields = [
            "event",
            "final",
            "retracted",
            "retractionCause",
            "outcome",
            "resultId",
            "rejectionReason",
        ];
        assert_eq!(
            json!(fields.map(|field| &told[field])),
            json!([
                "rejected",
                true,
                true,
                "denied",
                "retracted",
                journey.report,
                "This verification no longer stands."
            ])
        );
        let reference = ReferenceQuestion {
            reference_number: "Ann Lee".into(),
        };
        let refusal = requests::verify_reference(app, merchant, reference)
            .await
            .unwrap_err();
        assert!(
            refusal.code() == Some(ErrorCode::ReferenceNotVerified)
                && refusal.to_string().ends_with("was retracted")
        );
        assert!(
            events_of(app, merchant.member().unwrap().tenant)
                .await
                .contains(&"factor_failed document".into())
        );
        assert!(matches!(journey.step().await, Step::Withdrawn));
    }
    let audited: i64 =
        sqlx::query_scalar("select count(*) from audit_entries where action = 'request.retracted'")
            .fetch_one(&app.db)
            .await
            .unwrap();
    assert_eq!(audited, 2);
    assert!(
        badges::view_public_report(app, &Default::default(), customer.uuid().into())
            .await
            .is_err()
    );
    assert!(portal::view_overview(app, &page).await.unwrap().reports[0].is_suspended);
    assert_eq!(
        market
            .asked(shop, "Ann Lee")
            .await
            .answer(Answer::Share)
            .await
            .unwrap_err()
            .status(),
        409
    );
    crate::lists::assert_kept(app).await;
}

#[tokio::test]
async fn a_retracted_request_stays_so_and_the_report_can_be_shared_once_the_customer_is_active() {
    let market = Market::open().await;
    let (app, bank, shop) = (&market.app, &market.bank, &market.shop);
    app.list(&[]).await;
    let (ann, revoked) = (
        market.verified(bank, "Ann Lee").await,
        market.shared(shop, "Ann Lee").await,
    );
    let customer = ann.customer_id().await;
    portal::revoke_access(
        app,
        &market.signed_in(customer).await,
        shop.member().unwrap().tenant,
    )
    .await
    .unwrap();
    worker::drain(app).await.unwrap();
    for status in [Blocked, InReview, Active] {
        app.set_status(customer, status).await.unwrap();
    }
    assert_eq!(
        market.news(bank).await,
        ["cleared verified", "rejected retracted blocked"]
    );
    assert_eq!(
        (revoked.outcome().await, market.news(shop).await.len()),
        (Revoked, 1)
    );
    assert_eq!(
        (ann.outcome().await, ann.audited().await.summary.status),
        (Retracted, ReportStatus::Cleared)
    );
    assert_eq!(ann.view(bank).await.unwrap_err().status(), 404);
    assert_eq!(
        market.shared(bank, "Ann Lee").await.outcome().await,
        Verified
    );
}

#[tokio::test]
async fn deleting_or_overturning_a_cleared_report_retracts_it_once() {
    let market = Market::open().await;
    let (app, bank, staff) = (&market.app, &market.bank, &market.staff);
    let (deleted, overturned) = (
        market.verified(bank, "Ann Lee").await,
        market.verified(bank, "Bo Ferris").await,
    );
    for _ in 0..2 {
        reports::delete_report(app, staff, deleted.report)
            .await
            .unwrap();
    }
    let overturn = async |reason: &str| {
        reports::overturn_report(
            app,
            staff,
            overturned.report,
            Overturning {
                reason: reason.into(),
            },
        )
        .await
    };
    assert_eq!(faulty_fields(overturn(" ").await.unwrap_err()), ["reason"]);
    let (one, other) = tokio::join!(
        overturn("A stolen passport."),
        overturn("A stolen passport.")
    );
    assert!(one.is_ok() != other.is_ok());

    assert_eq!(
        market.news(bank).await[2..],
        [
            "rejected retracted deleted",
            "rejected retracted overturned"
        ]
    );
    let seen_by_bank = overturned.view(bank).await.unwrap();
    assert_eq!(seen_by_bank.summary.status, ReportStatus::Rejected);
    assert!(
        !json!([seen_by_bank, market.told(bank).await])
            .to_string()
            .contains("stolen")
    );
    assert_eq!(
        overturned
            .internal()
            .await
            .history
            .last()
            .unwrap()
            .note
            .as_deref(),
        Some("Overturned: A stolen passport.")
    );
    assert!(
        customer::try_again(app, &overturned.customer, overturned.token.clone())
            .await
            .is_err()
    );
}

#[tokio::test]
async fn a_merchants_later_block_retracts_nothing_and_holds_up_only_what_still_waits() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    app.list(&[]).await;
    let record = app.add(bank, person("Ann", "Lee")).await.identity_id;
    let request = NewRequest {
        identity_id: Some(record),
        ..new_request("Ann Lee", &email_of("Ann Lee"))
    };
    let verified = Journey::proven(app, bank, request.clone()).await;
    verified.answer(Answer::Consent).await.unwrap();
    verified.send_passport().await;
    verified.clear_as(typed("Ann Lee")).await.unwrap();
    let wants_trn = Journey::proven(
        app,
        bank,
        NewRequest {
            trn: Some(TrnRequirement::Asked(true)),
            ..request
        },
    )
    .await;
    wants_trn.answer(Answer::Share).await.unwrap();
    assert_eq!(wants_trn.outcome().await, Waiting);
    customer::submit_trn(
        app,
        &wants_trn.customer,
        wants_trn.token.clone(),
        crate::trn::card("900000001"),
    )
    .await
    .unwrap();
    assert_eq!(wants_trn.outcome().await, Review);

    app.set_status(record, Blocked).await.unwrap();
    let clearance = TrnDecision {
        report_id: crate::trn::rows(app).await[0].id,
        corrections: Default::default(),
        status: records::Verdict::Cleared,
        override_duplicate: None,
        rejection_reason: None,
    };
    trn::decide_trn_report(app, &market.staff, clearance)
        .await
        .unwrap();
    assert_eq!(
        (verified.outcome().await, wants_trn.outcome().await),
        (Verified, Review)
    );
    app.set_status(record, InReview).await.unwrap();
    worker::drain(app).await.unwrap();
    assert_eq!(wants_trn.outcome().await, Verified);
}

#[tokio::test]
async fn nobody_becomes_active_beside_a_confirmed_hit() {
    let market = Market::open().await;
    let app = &market.app;
    app.list(&["1,Ann Lee,,"]).await;
    let ann = app
        .add(&market.bank, person("Ann", "Lee"))
        .await
        .identity_id;
    app.set_status(ann, Frozen).await.unwrap();
    market
        .settle(&market.hits(ann).await[0], HitVerdict::Confirmed)
        .await;
    app.set_status(ann, InReview).await.unwrap();
    let refusal = app.set_status(ann, Active).await.unwrap_err();
    assert_eq!(
        (refusal.code(), app.status(ann).await),
        (Some(ErrorCode::InvalidStatusTransition), InReview)
    );
}

#[tokio::test]
async fn dismissing_the_hit_undoes_a_denial_that_a_list_alone_made_and_no_other() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    app.list(&["1,Ann Lee,1980-02-01,", "2,Bo Ferris,,"]).await;
    let namesake = NewIdentity {
        date_of_birth: Some("1980-02-01".into()),
        ..person("Ann", "Lee")
    };
    let (by_list, by_staff) = (
        app.add(bank, namesake).await.identity_id,
        app.add(bank, person("Bo", "Ferris")).await.identity_id,
    );
    app.set_status(by_staff, Denied).await.unwrap();
    // Her hit outlasts its entry, or nothing could be dismissed.
    app.list(&["2,Bo Ferris,,"]).await;
    onboarding::refresh_compliance(app, bank, by_list)
        .await
        .unwrap();
    assert_eq!(app.status(by_list).await, Denied);

    for id in [by_list, by_staff] {
        market
            .settle(&market.hits(id).await[0], HitVerdict::Dismissed)
            .await;
    }
    assert_eq!(app.statuses(by_list).await, [Denied, Active]);
    assert_eq!(app.status(by_staff).await, Denied);
}

#[tokio::test]
async fn a_hit_that_opens_again_keeps_its_earlier_decision() {
    let market = Market::open().await;
    let app = &market.app;
    app.list(&["1,Ann Lee,,First edition"]).await;
    let ann = app
        .add(&market.bank, person("Ann", "Lee"))
        .await
        .identity_id;
    market
        .settle(&market.hits(ann).await[0], HitVerdict::Dismissed)
        .await;
    app.list(&["1,Ann Lee,,Second edition"]).await;

    let [hit] = market.hits(ann).await.try_into().unwrap();
    let [earlier] = hit.earlier_decisions.try_into().unwrap();
    assert_eq!(
        (hit.status, earlier.status),
        (HitStatus::Open, HitStatus::Dismissed)
    );
    assert_eq!(
        (
            earlier.comment.as_deref(),
            earlier.matched.entry.remarks.as_deref()
        ),
        (Some("Compared."), Some("First edition"))
    );
    let export = privacy::export_person(app, &market.bank, ann)
        .await
        .unwrap();
    assert_eq!(
        export["hit_decisions"][0]["details"]["comment"],
        "Compared."
    );
    privacy::erase_identity(app, &market.bank, ann)
        .await
        .unwrap();
}

#[tokio::test]
async fn a_sweep_passes_over_a_damaged_row_and_reports_it() {
    let market = Market::open().await;
    let app = &market.app;
    app.list(&[]).await;
    let mut journeys = Vec::new();
    for name in [
        "Ann Lee",
        "Bo Ferris",
        "Cy Quarrie",
        "Di Holloway",
        "Ed Thorne",
    ] {
        let journey = market.submitted(&market.bank, name).await;
        journey
            .clear_as(Corrections {
                expiration_date: Some(app.today().to_string()),
                ..typed(name)
            })
            .await
            .unwrap();
        journeys.push((journey.report.uuid(), journey.customer_id().await));
    }
    worker::drain(app).await.unwrap();
    let (report, customer) = journeys[0];
    for damage in [
        "update reports set details = 'x' where id = $1",
        "update identities set details = 'x' where id = $2",
    ] {
        let damage = sqlx::query(sqlx::AssertSqlSafe(format!("{damage} and $1 <> $2")));
        damage
            .bind(report)
            .bind(customer.uuid())
            .execute(&app.db)
            .await
            .unwrap();
    }
    app.advance_clock(chrono::TimeDelta::days(2));

    assert_eq!(
        [
            reports::expire_lapsed(app).await,
            reports::expire_lapsed(app).await
        ],
        [Ok(4), Ok(0)]
    );
    app.list(&["1,Ed Thorne,,"]).await;
    assert_eq!(market.hits(journeys[4].1).await.len(), 1);
    let reported: Vec<uuid::Uuid> = sqlx::query_scalar("select subject_id from audit_entries where action = 'record.passed_over' order by created_at")
        .fetch_all(&app.db)
        .await
        .unwrap();
    assert_eq!(reported, [report, customer.uuid()]);
}
