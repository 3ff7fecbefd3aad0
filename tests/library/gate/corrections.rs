//! Corrected fields, and findings that change under a reviewer.

use countersign::ErrorCode;
use countersign::console::casework;
use countersign::journeys::customer;
use countersign::kernel::error::ConcernKind::*;
use countersign::operate::worker;
use countersign::verification::records::{Corrections, DocumentType::*, Verdict};
use countersign::verification::reports::{self, ReportCheck};
use countersign::vision::{CheckName, Verdict::*};

use crate::{
    TestPlatform,
    desk::Desk,
    market::{Market, decision},
    specimens::Person,
};

#[tokio::test]
async fn checks_follow_the_corrected_fields_and_each_correction_is_kept() {
    let desk = Desk::on(TestPlatform::seeing().await).await;
    let app = &desk.app;
    desk.require_approval().await;
    let marcia = Person::new(Passport, 1, "Marcia Ellington");
    let journey = marcia.submits(app, &desk.bank, "Marcia Ellington").await;
    assert_eq!(
        (
            journey.check(CheckName::Age).await.0,
            journey.concerns().await
        ),
        (Passed, vec![])
    );

    let born = (app.today() - chrono::Months::new(14 * 12)).to_string();
    let child = Corrections {
        date_of_birth: Some(born.clone()),
        ..Corrections::default()
    };
    let proposed = reports::decide_report(
        app,
        &desk.reviewer,
        decision(journey.report, Verdict::Cleared, child),
    )
    .await;
    assert_eq!(
        proposed.unwrap_err().code(),
        Some(ErrorCode::AwaitingApproval)
    );
    let proposal = desk.file(journey.case()).await.approval.unwrap().id;
    casework::approve_proposal(app, &desk.admin, proposal)
        .await
        .unwrap();

    assert_eq!(
        journey.check(CheckName::Age).await,
        (Failed, "The holder is 14, which is under 18.".into())
    );
    let [correction] = journey.internal().await.corrections.try_into().unwrap();
    assert_eq!(
        (
            correction.field.as_str(),
            correction.read,
            correction.value,
            correction.by.as_str()
        ),
        (
            "dateOfBirth",
            Some(marcia.holder.born.to_string()),
            Some(born),
            "Lennox Pryce"
        )
    );
}

#[tokio::test]
async fn nobody_clears_against_findings_that_they_were_not_shown() {
    let market = Market::on(TestPlatform::seeing().await).await;
    let (app, staff) = (&market.app, &market.staff);
    let marcia = Person::new(Passport, 1, "Marcia Ellington");
    let journey = marcia.arrives(app, &market.bank, "Marcia Ellington").await;
    for &side in Passport.sides() {
        journey.upload(side, marcia.picture(side)).await.unwrap();
    }
    customer::submit_documents(app, &journey.customer, journey.token.clone())
        .await
        .unwrap();
    let during_analysis = journey.internal().await.assessment.findings_version;
    worker::drain(app).await.unwrap();

    let decide = async |version: &str, last_name: &str| {
        let corrections = Corrections {
            last_name: Some(last_name.into()),
            ..Corrections::default()
        };
        let app = app.with_findings_version(Some(version.into()));
        reports::decide_report(
            &app,
            staff,
            decision(journey.report, Verdict::Cleared, corrections),
        )
        .await
    };
    let stale = decide(&during_analysis, "Ellington").await.unwrap_err();
    assert_eq!(stale.code(), Some(ErrorCode::FindingsChanged));

    let unseen = decide(&stale.stop().unwrap().findings_version, "Rooke")
        .await
        .unwrap_err();
    let stop = unseen.stop().unwrap();
    assert_eq!(
        Vec::from_iter(stop.concerns.iter().map(|one| (one.kind, one.is_new))),
        [(NameMismatch, true)]
    );
    let retyped = ReportCheck {
        corrections: Corrections {
            last_name: Some("Rooke".into()),
            ..Corrections::default()
        },
        with_trn: None,
    };
    let checked = reports::check_report(app, staff, journey.report, retyped)
        .await
        .unwrap();
    assert_eq!(checked.assessment.findings_version, stop.findings_version);
    assert_eq!(journey.audited().await.summary.name, "MARCIA ELLINGTON");

    decide(&stop.findings_version, "Rooke").await.unwrap();
    assert_eq!(
        journey.audited().await.document_info.id_number,
        Some(marcia.holder.number)
    );
}
