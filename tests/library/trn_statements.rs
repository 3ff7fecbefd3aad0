//! What the pages are told about a Taxpayer Registration Number (TRN): the register's verdict, and who else has it.

use countersign::Role;
use countersign::console::casework;
use countersign::journeys::customer::{self, Answer};
use countersign::kernel::error::{ConcernKind, NumberHolder};
use countersign::people::registers::{Register, ValidationStatus};
use countersign::verification::records::Verdict;
use countersign::verification::reports::{self, MergeRequest, ReportCheck};
use countersign::verification::requests::TrnRequirement;
use countersign::verification::trn;

use crate::{
    TestPlatform,
    journey::{Journey, new_request},
    registers::import,
    trn::{card, driver, rows},
};

async fn sends_card<'a>(app: &'a TestPlatform, name: &str, number: &str) -> Journey<'a> {
    let mut request = new_request(name, &format!("{name}@example.com"));
    request.trn = Some(TrnRequirement::Asked(true));
    let journey = Journey::proven(app, &app.merchant(name).await, request).await;
    journey.answer(Answer::Consent).await.unwrap();
    journey.send_passport().await;
    customer::submit_trn(app, &journey.customer, journey.token.clone(), card(number))
        .await
        .unwrap();
    journey
}

#[tokio::test]
async fn a_mismatch_is_called_one_in_the_timeline_and_in_the_list_after_deletion() {
    let app = TestPlatform::start().await;
    let staff = app.staff(Role::Operations);
    import(
        &app,
        Register::Trn,
        "trn,first_name,surname\n900000002,Winston,Other\n",
    )
    .await;
    sends_card(&app, "Bo", "900000002").await;
    let id = rows(&app).await[0].id;
    let file = casework::view_case_file(&app, &staff, id.uuid().into())
        .await
        .unwrap();
    let asked = file
        .timeline
        .iter()
        .find(|event| event.kind == "trn.validated");
    assert_eq!(
        asked.unwrap().note.as_deref(),
        Some("In the register, under details that differ.")
    );

    trn::delete_trn_report(&app, &staff, id).await.unwrap();
    let view = trn::view_trn_report(&app, &staff, id).await.unwrap();
    assert!(view.register.is_none() && view.trn_details.is_none());
    for row in [rows(&app).await.remove(0), view.summary] {
        assert_eq!(
            (row.validation, row.differs, &*row.document_number),
            (Some(ValidationStatus::Completed), true, "****2")
        );
    }
}

#[tokio::test]
async fn a_duplicate_trn_leads_to_the_other_customer_and_never_to_the_case_itself() {
    let app = TestPlatform::start().await;
    let (bank, staff) = (app.merchant("Bank").await, app.staff(Role::Operations));
    let ann = driver(&app, &bank, "ann", "900000001").await;
    let anns = [NumberHolder {
        report_id: ann.report.to_string(),
        is_trn_report: false,
    }];

    let bo = sends_card(&app, "Bo", "900000001").await;
    let mut corrections = bo.decision(Verdict::Cleared, "U1").corrections;
    corrections.trn = Some("900000001".into());
    let typed = ReportCheck {
        corrections,
        with_trn: None,
    };
    let checked = reports::check_report(&app, &staff, bo.report, typed)
        .await
        .unwrap();
    let mut concerns = checked.assessment.concerns.into_iter();
    assert_eq!(
        concerns
            .find(|concern| concern.kind == ConcernKind::Duplicate)
            .unwrap()
            .holders,
        anns
    );

    let bos_card = rows(&app).await[0].id;
    let view = async || trn::view_trn_report(&app, &staff, bos_card).await.unwrap();
    assert_eq!(view().await.holders, anns);

    // Once the two are one person, nobody else has the number.
    let merge = MergeRequest {
        report_id: ann.report,
        face_matches: None,
        face_to_merge: Some(bo.report),
        faces_to_delete: None,
    };
    reports::merge_reports(&app, &staff, merge).await.unwrap();
    let merged = view().await;
    assert!(merged.summary.status.is_undecided() && merged.holders.is_empty());
    assert!(!merged.warnings.contains(&trn::ANOTHERS_TRN.into()));
}
