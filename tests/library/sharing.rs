//! Sharing a clearance, and what a merge does to clearances and grants.

use countersign::Role;
use countersign::journeys::customer::{self, Answer, Step};
use countersign::journeys::{badges, portal};
use countersign::kernel::error::ConcernKind::*;
use countersign::operate::worker;
use countersign::people::identities::{self, IdentityStatus, StatusChange};
use countersign::people::screening::HitVerdict;
use countersign::verification::cases::{self, Stage};
use countersign::verification::records::{
    Corrections, DocumentType::Passport, RejectionCode, ReportStatus, RequestOutcome::*, Verdict,
};
use countersign::verification::reports::{self, Decision, Overturning, ReportCheck};
use countersign::verification::requests::{self, NewRequest, ReferenceQuestion};

use crate::{
    TestPlatform,
    journey::{Journey, new_request},
    market::{Market, blocks, decision, email_of, typed},
    specimens::Person,
};

#[tokio::test]
async fn a_share_in_another_name_goes_to_a_reviewer_who_sees_why() {
    let market = Market::open().await;
    let (app, bank, shop) = (&market.app, &market.bank, &market.shop);
    let maria = market.verified(bank, "Maria Lopez").await;
    let robert = async || {
        let request = new_request("Robert Different", &email_of("Maria Lopez"));
        let journey = Journey::proven(
            app,
            shop,
            NewRequest {
                reference_number: Some("R".into()),
                ..request
            },
        )
        .await;
        journey.answer(Answer::Share).await.unwrap();
        journey
    };

    let first = robert().await;
    assert_eq!(
        (first.outcome().await, first.concerns().await),
        (Review, vec![NameMismatch])
    );
    assert!(matches!(first.step().await, Step::Waiting));
    let copy = first.view(shop).await.unwrap().summary;
    assert_eq!(
        (copy.status, copy.media.len()),
        (ReportStatus::Submitted, 2)
    );
    assert_eq!(first.internal().await.shared_from, Some(maria.report));
    let reference = ReferenceQuestion {
        reference_number: "R".into(),
    };
    assert!(
        requests::verify_reference(app, shop, reference)
            .await
            .is_err()
    );
    first
        .reject_for(RejectionCode::DetailsMismatch)
        .await
        .unwrap();
    assert_eq!(
        (first.outcome().await, maria.outcome().await),
        (Retry, Verified)
    );

    let second = robert().await;
    second.clear_as(Corrections::default()).await.unwrap();
    assert_eq!(maria.internal().await.relying_merchants, ["Bank", "Shop"]);
    let reason = Overturning {
        reason: "The portrait was pasted in.".into(),
    };
    reports::overturn_report(app, &market.staff, maria.report, reason)
        .await
        .unwrap();
    assert_eq!(
        market.news(shop).await,
        [
            "rejected retry",
            "cleared verified",
            "rejected retracted overturned"
        ]
    );
    crate::lists::assert_kept(app).await;
}

#[tokio::test]
async fn a_share_is_instant_only_while_nothing_speaks_against_it() {
    let market = Market::open().await;
    let (app, shop) = (&market.app, &market.shop);
    let ann = market.verified(&market.bank, "Ann Lee").await;
    market.told(shop).await;
    assert_eq!(
        market.shared(shop, "Ann Lee").await.outcome().await,
        Verified,
        "although no list is loaded"
    );

    app.list(&["1,Ann Lee,,"]).await;
    let held = market.shared(shop, "Ann Lee").await;
    assert_eq!(
        (held.outcome().await, held.concerns().await),
        (Review, vec![OpenHit])
    );
    market
        .settle(
            &market.hits(ann.customer_id().await).await[0],
            HitVerdict::Dismissed,
        )
        .await;
    assert_eq!(
        market.shared(shop, "Ann Lee").await.outcome().await,
        Verified
    );
}

#[tokio::test]
async fn a_like_face_holds_a_share_unless_a_reviewer_has_seen_it() {
    let market = Market::on(TestPlatform::seeing().await).await;
    let app = &market.app;
    let submits = async |name: &str, number: &str| {
        let mut twin = Person::new(Passport, 1, name);
        twin.holder = twin.holder.numbered(Passport.into(), number);
        let journey = twin.arrives(app, &market.bank, name).await;
        for &side in Passport.sides() {
            journey.upload(side, twin.picture(side)).await.unwrap();
        }
        customer::submit_documents(app, &journey.customer, journey.token.clone())
            .await
            .unwrap();
        journey
    };

    submits("Ann Lee", "U1000001").await;
    worker::drain(app).await.unwrap();
    let unseen = submits("Bo Ferris", "U2000002").await;
    unseen.clear_as(typed("Bo Ferris")).await.unwrap();
    let seen = submits("Cy Quarrie", "U3000003").await;
    worker::drain(app).await.unwrap();
    assert!(seen.concerns().await.contains(&SharedFace));
    seen.clear_as(Corrections::default()).await.unwrap();

    assert!(unseen.concerns().await.contains(&SharedFace));
    assert_eq!(
        market
            .shared(&market.shop, "Cy Quarrie")
            .await
            .outcome()
            .await,
        Verified
    );
    assert_eq!(
        market
            .shared(&market.shop, "Bo Ferris")
            .await
            .outcome()
            .await,
        Review
    );
}

#[tokio::test]
async fn an_altered_document_sends_the_earlier_clearance_back_to_a_reviewer() {
    let market = Market::open().await;
    let (app, shop) = (&market.app, &market.shop);
    let earlier = market.verified(&market.bank, "Ann Lee").await;
    let customer = earlier.customer_id().await;
    badges::set_badge(
        app,
        &market.signed_in(customer).await,
        Some(Default::default()),
    )
    .await
    .unwrap();
    let has_badge = async || {
        badges::view_public_report(app, &Default::default(), customer.uuid().into())
            .await
            .is_ok()
    };
    let forge = async || {
        market
            .submitted(shop, "Ann Lee")
            .await
            .reject_for(RejectionCode::Forged)
            .await
            .unwrap()
    };
    assert!(has_badge().await);

    forge().await;
    let again = market.asked(shop, "Ann Lee").await;
    assert!(matches!(
        again.step().await,
        Step::Consent { clearance: None }
    ));
    assert_eq!(again.answer(Answer::Share).await.unwrap_err().status(), 409);
    assert!(!has_badge().await);
    let queue = cases::list_queue(app, &app.staff(Role::Auditor), Default::default())
        .await
        .unwrap();
    assert_eq!(
        Vec::from_iter(queue.records.iter().map(|case| (case.id, case.stage))),
        [(earlier.case(), Stage::Recheck)]
    );
    assert_eq!(earlier.concerns().await, [FinalRejection]);

    earlier.clear_as(Corrections::default()).await.unwrap();
    again.answer(Answer::Share).await.unwrap();
    assert!(has_badge().await && again.outcome().await == Verified);

    forge().await;
    earlier.reject_for(RejectionCode::Forged).await.unwrap();
    assert_eq!(
        [earlier.outcome().await, again.outcome().await],
        [Retracted; 2]
    );
}

#[tokio::test]
async fn after_a_merge_each_customer_stays_verified_sees_every_grant_and_can_end_it() {
    for gails_is_primary in [true, false] {
        let market = Market::open().await;
        let (app, bank, shop) = (&market.app, &market.bank, &market.shop);
        let gail = market.verified(bank, "Gail Brown").await;
        let gayle = market.submitted(shop, "Gayle Brown").await;
        let ids = [gail.customer_id().await, gayle.customer_id().await];
        if !gails_is_primary {
            let clearance = decision(gayle.report, Verdict::Cleared, typed("Gail Brown"));
            gayle
                .decide(Decision {
                    override_duplicate: Some(true),
                    ..clearance
                })
                .await
                .unwrap();
        }
        let merged = market.merge(gayle.report, gail.report).await.unwrap();
        assert_eq!(merged.primary_id, gails_is_primary.then_some(gail.report));
        assert_eq!([gail.outcome().await, gayle.outcome().await], [Verified; 2]);

        let pages = [
            market.signed_in(ids[0]).await,
            market.signed_in(ids[1]).await,
        ];
        for page in &pages {
            let overview = portal::view_overview(app, page).await.unwrap();
            assert!(
                overview
                    .reports
                    .iter()
                    .any(|report| report.status == ReportStatus::Cleared)
            );
            assert!(overview.badge_is_published.is_some());
            assert_eq!(market.with_access(page).await, ["Bank", "Shop"]);
        }
        for (page, merchant, journey) in [(&pages[0], bank, &gail), (&pages[1], shop, &gayle)] {
            journey.view(merchant).await.unwrap();
            portal::revoke_access(app, page, merchant.member().unwrap().tenant)
                .await
                .unwrap();
            assert_eq!(journey.view(merchant).await.unwrap_err().status(), 404);
            assert_eq!(journey.outcome().await, Revoked);
        }
        assert_eq!(
            market.shared(bank, "Gail Brown").await.outcome().await,
            Verified
        );
        assert_eq!(
            market.shared(shop, "Gayle Brown").await.outcome().await,
            Verified
        );

        app.set_status(ids[1], IdentityStatus::InReview)
            .await
            .unwrap();
        app.set_status(ids[1], IdentityStatus::Frozen)
            .await
            .unwrap();
        assert_eq!(
            market.news(bank).await.last().unwrap(),
            "rejected retracted frozen"
        );
        crate::lists::assert_kept(app).await;
    }
}

#[tokio::test]
async fn a_merge_never_lowers_a_clearance_and_revives_no_ended_request() {
    let market = Market::open().await;
    let (app, bank, shop) = (&market.app, &market.bank, &market.shop);
    let gail = market.verified(bank, "Gail Brown").await;
    let gayle = market.submitted(shop, "Gayle Brown").await;
    market.merge(gayle.report, gail.report).await.unwrap();
    assert_eq!(
        gayle
            .reject_for(RejectionCode::Forged)
            .await
            .unwrap_err()
            .status(),
        409
    );

    let rejected = market.submitted(shop, "Gale Brown").await;
    rejected
        .reject_for(RejectionCode::Ineligible)
        .await
        .unwrap();
    market.merge(gail.report, rejected.report).await.unwrap();
    assert_eq!(rejected.outcome().await, Rejected);
    assert_eq!(
        rejected.view(shop).await.unwrap().summary.status,
        ReportStatus::Duplicated
    );

    let denied = market.submitted(shop, "Gaile Brown").await;
    app.set_status(denied.customer_id().await, IdentityStatus::Denied)
        .await
        .unwrap();
    assert_eq!(
        blocks(market.merge(gail.report, denied.report).await),
        [CustomerBarred]
    );
    assert_eq!(
        (gail.outcome().await, denied.outcome().await),
        (Verified, Review)
    );
    assert_eq!(market.news(bank).await, ["cleared verified"]);
}

#[tokio::test]
async fn an_overturn_rejects_the_copy_that_still_waits_and_is_named_when_the_number_returns() {
    let market = Market::open().await;
    let (app, shop) = (&market.app, &market.shop);
    let nora = market.verified(&market.bank, "Nora Vexley").await;
    let held = Journey::proven(
        app,
        shop,
        new_request("Robert Different", &email_of("Nora Vexley")),
    )
    .await;
    held.answer(Answer::Share).await.unwrap();
    let reason = Overturning {
        reason: "Forged.".into(),
    };
    reports::overturn_report(app, &market.staff, nora.report, reason)
        .await
        .unwrap();
    assert_eq!(
        held.clear_as(Corrections::default())
            .await
            .unwrap_err()
            .status(),
        409
    );
    assert_eq!(market.news(shop).await, ["rejected rejected"]);

    let frozen = StatusChange {
        next_status: IdentityStatus::Frozen,
        comment: Some("Fraud.".into()),
        actor_id: None,
    };
    identities::change_status(
        app,
        &app.staff(Role::Admin),
        nora.customer_id().await,
        frozen,
    )
    .await
    .unwrap();
    let again = market.submitted(shop, "Norah Vexley").await;
    let check = ReportCheck {
        corrections: typed("Nora Vexley"),
        with_trn: None,
    };
    let checked = reports::check_report(app, &market.staff, again.report, check)
        .await
        .unwrap();
    let said = serde_json::to_string(&checked).unwrap();
    assert!(
        said.contains("That customer is frozen. Staff overturned a clearance with it."),
        "{said}"
    );
}

#[tokio::test]
async fn a_rejection_for_one_merchants_own_list_holds_up_no_share_with_another() {
    let market = Market::open().await;
    let (bank, shop) = (&market.bank, &market.shop);
    let fiona = market.verified(bank, "Fiona Marsh").await;
    market.app.list_for(shop, &["1,Fiona Marsh,,"]).await;
    let held = market.shared(shop, "Fiona Marsh").await;
    market
        .settle(
            &market.hits(fiona.customer_id().await).await[0],
            HitVerdict::Confirmed,
        )
        .await;
    held.reject_for(RejectionCode::Ineligible).await.unwrap();
    assert_eq!(
        market.shared(bank, "Fiona Marsh").await.outcome().await,
        Verified
    );
}
