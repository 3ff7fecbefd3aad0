//! TRN reports, from an ID or from a card.

use axum::http::StatusCode;
use countersign::console::dashboard;
use countersign::journeys::customer::{self, Answer, Step};
use countersign::kernel::ids::ReportId;
use countersign::operate::worker;
use countersign::people::registers::{Agreement, Register, ValidationStatus};
use countersign::platform::listing::ListQuery;
use countersign::platform::webhooks::{self, Subscription};
use countersign::verification::records::{ReportStatus, RequestStatus, TrnDocument, Verdict};
use countersign::verification::reports;
use countersign::verification::requests::{self, NewRequest, TrnRequirement};
use countersign::verification::trn::{
    self, TrnCorrections, TrnDecided, TrnDecision, TrnRow, TrnSubmission, Validated,
};
use countersign::{Caller, Result, Role};
use serde_json::{Value, json};

use crate::{
    TestPlatform,
    journey::{Journey, new_request, picture, query},
    receiver::Receiver,
    registers::import,
};

const REGISTER: &str = "trn,first_name,surname,date_of_birth,status\n900000001,Ann,Sukarno,1990-05-15,Active\n900000002,Ann,Other,1980-01-01,Suspended\n";

pub async fn clear_licence(journey: &Journey<'_>, number: &str) -> reports::Decided {
    let mut decision = journey.decision(Verdict::Cleared, number);
    let typed = &mut decision.corrections;
    (typed.document_type, typed.first_name, typed.date_of_birth) = (
        Some("driverLicence".into()),
        Some("Ann".into()),
        Some("1990-05-15".into()),
    );
    (typed.line1, typed.town, typed.parish) = (
        Some("4 Fern Row".into()),
        Some("Mona".into()),
        Some("St. Andrew".into()),
    );
    journey.decide(decision).await.unwrap()
}

/// Ann Sukarno, cleared with a driver licence. `user` begins her email address.
pub async fn driver<'a>(
    app: &'a TestPlatform,
    merchant: &Caller,
    user: &str,
    licence: &str,
) -> Journey<'a> {
    let journey =
        Journey::submitted(app, merchant, "Ann Sukarno", &format!("{user}@example.com")).await;
    assert!(!clear_licence(&journey, licence).await.duplicate);
    journey
}

pub async fn validate(app: &TestPlatform, report_id: ReportId, trn: &str) -> Validated {
    trn::validate_trn(
        app,
        &app.staff(Role::Operations),
        trn::TrnQuestion {
            trn: trn.into(),
            report_id,
        },
    )
    .await
    .unwrap()
}

/// Newest first, after the register has been asked.
pub async fn rows(app: &TestPlatform) -> Vec<TrnRow> {
    worker::drain(app).await.unwrap();
    trn::list_trn_reports(app, &app.staff(Role::Auditor), ListQuery::default())
        .await
        .unwrap()
        .records
}

pub fn card(trn: &str) -> TrnSubmission {
    TrnSubmission {
        document_type: TrnDocument::Card,
        trn: trn.into(),
        picture: picture(),
    }
}

async fn decide(app: &TestPlatform, status: Verdict, overriding: bool) -> Result<TrnDecided> {
    let report_id = rows(app).await[0].id;
    let decision = TrnDecision {
        report_id,
        corrections: TrnCorrections::default(),
        status,
        override_duplicate: Some(overriding),
        rejection_reason: Some("It is torn.".into()),
    };
    trn::decide_trn_report(app, &app.staff(Role::Operations), decision).await
}

#[tokio::test]
async fn a_cleared_licence_yields_a_validated_trn_report() {
    let app = TestPlatform::start().await;
    let (bank, shop, reviewer) = (
        app.merchant("Bank").await,
        app.merchant("Shop").await,
        app.staff(Role::Operations),
    );
    import(&app, Register::Trn, REGISTER).await;
    let ann = driver(&app, &bank, "ann", "900 000 001").await;

    let [row] = rows(&app).await.try_into().unwrap();
    assert_eq!(
        (row.status, row.validation, row.differs),
        (
            ReportStatus::Cleared,
            Some(ValidationStatus::Completed),
            false
        )
    );
    let view = trn::view_trn_report(&app, &reviewer, row.id).await.unwrap();
    assert_eq!(
        (view.source_report_id, view.media.len()),
        (Some(ann.report), 1)
    );
    assert_eq!(
        view.review_notes.unwrap(),
        "TRN verification processed from driverLicence."
    );
    let checked = validate(&app, ann.report, "id-check").await;
    assert_eq!(
        (
            checked.success,
            checked.trn_report.id,
            checked.reported_date_of_birth
        ),
        (true, row.id, "1990-05-15".parse().ok())
    );
    assert_eq!(
        trn::view_trn_report(&app, &bank, row.id)
            .await
            .unwrap_err()
            .status(),
        403
    );

    for (caller, count) in [(&reviewer, 1), (&bank, 1), (&shop, 0)] {
        let summary = dashboard::dashboard_summary(&app, caller).await.unwrap();
        assert_eq!(
            (
                summary.recently_verified_trns.len() as i64,
                summary.counts.total_trn_results
            ),
            (count, count)
        );
    }
    let search = async || {
        trn::list_trn_reports(&app, &reviewer, query(json!({ "keywords": "sukar" })))
            .await
            .unwrap()
            .paging
            .record_count
    };
    assert_eq!(search().await, 1);
    reports::delete_report(&app, &reviewer, ann.report)
        .await
        .unwrap();
    let deleted = rows(&app).await.remove(0);
    assert_eq!(
        (
            deleted.status,
            deleted.document_number.as_str(),
            search().await
        ),
        (ReportStatus::Deleted, "****1", 0)
    );
}

#[tokio::test]
async fn a_licence_that_the_register_speaks_against_is_cleared_without_its_trn() {
    let app = TestPlatform::start().await;
    import(&app, Register::Trn, REGISTER).await;
    let journey = Journey::submitted(
        &app,
        &app.merchant("Bank").await,
        "Ann Sukarno",
        "ann@example.com",
    )
    .await;
    sqlx::query("update reports set document_type = 'driverLicence'")
        .execute(&app.db)
        .await
        .unwrap();
    assert!(validate(&app, journey.report, "900-000-002").await.success);
    clear_licence(&journey, "900000002").await;
    assert_eq!(journey.audited().await.summary.unique_id_number, None);

    let row = rows(&app).await.remove(0);
    assert_eq!((row.status, row.differs), (ReportStatus::Flagged, true));
    let check = trn::view_trn_report(&app, &app.staff(Role::Operations), row.id)
        .await
        .unwrap()
        .register
        .unwrap();
    let differing: Vec<_> = check
        .comparison
        .iter()
        .filter(|field| field.agreement == Agreement::Differs)
        .map(|field| field.label.as_str())
        .collect();
    assert_eq!(differing, ["Last name", "Date of birth", "Status"]);

    decide(&app, Verdict::Cleared, false).await.unwrap();
    assert_eq!(
        journey.audited().await.summary.unique_id_number.unwrap(),
        "900-000-002"
    );
    let remark: String =
        sqlx::query_scalar("select detail from audit_entries where action = 'trn.cleared'")
            .fetch_one(&app.db)
            .await
            .unwrap();
    assert_eq!(remark, "Cleared against the register.");
}

#[tokio::test]
async fn a_request_waits_for_its_trn_and_a_clearance_completes_it() {
    let app = TestPlatform::calling_loopback().await;
    let (bank, receiver) = (
        app.merchant("Bank").await,
        Receiver::start(|_| StatusCode::NO_CONTENT).await,
    );
    driver(&app, &app.merchant("Shop").await, "first", "900000001").await;
    webhooks::subscribe(
        &app,
        &bank,
        Subscription {
            url: receiver.url.clone(),
            topics: None,
        },
    )
    .await
    .unwrap();
    let asking = NewRequest {
        trn: Some(TrnRequirement::Asked(true)),
        ..new_request("Bo Sukarno", "bo@example.com")
    };
    let bo = Journey::proven(&app, &bank, asking).await;
    let send = async |trn: &str| {
        customer::submit_trn(&app, &bo.customer, bo.token.clone(), card(trn)).await
    };
    let status = async || {
        requests::view_request(&app, &bank, bo.request)
            .await
            .unwrap()
            .summary
            .status
    };
    bo.answer(Answer::Consent).await.unwrap();
    assert_eq!(send("900000003").await.unwrap_err().status(), 409);
    bo.send_passport().await;
    assert!(matches!(bo.step().await, Step::Trn { rejection: None }));

    bo.clear("U1").await.unwrap();
    assert!(bo.last_message().await.contains("also asked for your TRN"));
    assert_eq!(status().await, RequestStatus::AwaitingClearance);
    assert!(
        send("90000000")
            .await
            .unwrap_err()
            .to_string()
            .ends_with("This has 8.")
    );

    send("900000001").await.unwrap();
    assert_eq!(
        (
            rows(&app).await[0].status,
            send("900000003").await.unwrap_err().status()
        ),
        (ReportStatus::Flagged, 409)
    );
    assert!(
        decide(&app, Verdict::Cleared, false)
            .await
            .unwrap()
            .duplicate
    );
    decide(&app, Verdict::Rejected, false).await.unwrap();
    assert!(
        matches!(bo.step().await, Step::Trn { rejection: Some(reason) } if reason == "It is torn.")
    );

    send("TRN 900.000.003").await.unwrap();
    assert!(matches!(bo.step().await, Step::Waiting));
    assert!(
        !decide(&app, Verdict::Cleared, false)
            .await
            .unwrap()
            .duplicate
    );
    assert_eq!(
        decide(&app, Verdict::Rejected, false)
            .await
            .unwrap_err()
            .status(),
        409
    );
    assert_eq!(status().await, RequestStatus::Approved);
    assert!(matches!(bo.step().await, Step::Cleared));
    let told: Vec<Value> = receiver
        .received()
        .iter()
        .map(|call| serde_json::from_str::<Value>(&call.body).unwrap()["trn"].take())
        .collect();
    assert_eq!(told, [Value::Null, json!("900-000-003")]);
}

#[tokio::test]
async fn an_id_is_not_cleared_with_the_trn_of_another_customer() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    driver(&app, &bank, "ann", "900000001").await;
    let bo = Journey::submitted(&app, &bank, "Bo", "bo@example.com").await;
    let mut decision = bo.decision(Verdict::Cleared, "U1");
    decision.corrections.trn = Some("900000001".into());
    assert!(bo.decide(decision.clone()).await.unwrap().duplicate);
    decision.override_duplicate = Some(true);
    assert!(!bo.decide(decision).await.unwrap().duplicate);
}
