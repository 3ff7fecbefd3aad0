//! Second approval.

use countersign::console::casework;
use countersign::journeys::customer;
use countersign::journeys::recovery::{self, RecoveryDecision};
use countersign::kernel::ids::SubjectId;
use countersign::operate::worker;
use countersign::tenancy::accounts::{self, NewApiKey};
use countersign::verification::cases::{self, Stage};
use countersign::verification::policy::ApprovalReason;
use countersign::verification::records::{self, ReportStatus, Verdict};
use countersign::verification::reports::{self, Decision, MergeRequest};
use countersign::verification::trn::{self, TrnDecision};
use countersign::verification::{approvals, requests};
use countersign::{ErrorCode, Privilege, Result};
use serde_json::json;

use crate::{desk::Desk, journey::Journey, recovery::Claim};

#[track_caller]
fn assert_proposed<T: std::fmt::Debug>(outcome: Result<T>) {
    assert_eq!(
        outcome.unwrap_err().code(),
        Some(ErrorCode::AwaitingApproval)
    );
}

async fn approve(desk: &Desk, case: SubjectId) -> Result<()> {
    casework::approve_proposal(
        &desk.app,
        &desk.admin,
        desk.file(case).await.approval.unwrap().id,
    )
    .await
}

#[tokio::test]
async fn an_override_changes_nothing_until_another_person_approves_it() {
    let desk = Desk::open().await;
    let (app, first, second) = (
        &desk.app,
        Journey::submitted(&desk.app, &desk.bank, "Sukarno", "ann@example.com").await,
        Journey::submitted(&desk.app, &desk.bank, "Sukarno", "bo@example.com").await,
    );
    desk.require_approval().await;
    first.clear("A1").await.unwrap();
    let overriding = Decision {
        override_duplicate: Some(true),
        ..second.decision(Verdict::Cleared, "A1")
    };
    assert_proposed(reports::decide_report(app, &desk.reviewer, overriding.clone()).await);

    let report = second.audited().await;
    assert_eq!(
        (report.summary.status, report.document_info.id_number),
        (ReportStatus::Submitted, None)
    );
    let approval = desk.file(second.case()).await.approval.unwrap();
    assert_eq!(
        (approval.grounds, approval.proposed_by.as_str()),
        (vec![ApprovalReason::Override], "Lennox Pryce")
    );
    assert!(
        approval.changes.contains(&"Id number: A1.".into()),
        "{:?}",
        approval.changes
    );
    assert_eq!(desk.queue(json!({})).await[0].stage, Stage::Approval);
    assert_eq!(
        (
            desk.next(&desk.reviewer).await,
            desk.next(&desk.admin).await
        ),
        (None, Some(second.case()))
    );

    assert_eq!(
        casework::approve_proposal(app, &desk.reviewer, approval.id)
            .await
            .unwrap_err()
            .status(),
        403
    );
    assert_eq!(
        second.clear("B2").await.unwrap_err().status(),
        409,
        "another decision is no way round it"
    );
    let (one, other) = tokio::join!(
        casework::approve_proposal(app, &desk.admin, approval.id),
        casework::approve_proposal(app, &desk.admin, approval.id)
    );
    assert!(one.is_ok() != other.is_ok());
    assert_eq!(
        second.audited().await.document_info.id_number.as_deref(),
        Some("A1")
    );
    assert!(second.audit_trail().await.iter().any(
        |entry| entry.starts_with("report.cleared") && entry.contains("On a second approval.")
    ));
    assert!(desk.queue(json!({})).await.is_empty());
}

#[tokio::test]
async fn an_api_key_neither_approves_nor_lets_its_maker_approve() {
    let desk = Desk::open().await;
    let (app, journey) = (&desk.app, desk.submitted("ann").await);
    desk.require_approval().await;
    let key = NewApiKey {
        name: "Script".into(),
        privileges: vec![Privilege::DecideReports],
    };
    let secret = accounts::create_api_key(app, &desk.admin, key)
        .await
        .unwrap()
        .secret;
    let key = accounts::authenticate_key(app, &secret)
        .await
        .unwrap()
        .unwrap()
        .into();
    let mut expired = journey.decision(Verdict::Cleared, "A1");
    expired.corrections.expiration_date = Some("2020-01-01".into());
    assert_proposed(reports::decide_report(app, &key, expired.clone()).await);

    let id = desk.file(journey.case()).await.approval.unwrap().id;
    for caller in [&key, &desk.admin] {
        assert_eq!(
            casework::approve_proposal(app, caller, id)
                .await
                .unwrap_err()
                .status(),
            403
        );
    }
    approvals::decline_proposal(app, &desk.reviewer, id, Some("It has expired.".into()))
        .await
        .unwrap();
    assert_eq!(
        casework::approve_proposal(app, &desk.reviewer, id)
            .await
            .unwrap_err()
            .status(),
        409
    );
    assert_eq!(desk.queue(json!({})).await[0].stage, Stage::Review);

    assert_proposed(reports::decide_report(app, &desk.reviewer, expired).await);
    reports::delete_report(app, &desk.reviewer, journey.report)
        .await
        .unwrap();
    assert!(
        desk.queue(json!({})).await.is_empty(),
        "the proposal went with its report"
    );
}

#[tokio::test]
async fn a_merge_a_trn_and_a_recovery_wait_too() {
    let desk = Desk::open().await;
    let app = &desk.app;
    let (primary, other) = (
        crate::trn::driver(app, &desk.bank, "ann", "900000001").await,
        desk.submitted("bo").await,
    );
    desk.require_approval().await;

    let merge = MergeRequest {
        report_id: primary.report,
        face_matches: None,
        face_to_merge: Some(other.report),
        faces_to_delete: None,
    };
    assert_proposed(reports::merge_reports(app, &desk.reviewer, merge).await);
    assert_eq!(
        other.audited().await.summary.status,
        ReportStatus::Submitted
    );
    approve(&desk, primary.case()).await.unwrap();
    assert_eq!(
        other.audited().await.summary.status,
        ReportStatus::Duplicated
    );

    let mut asked = crate::journey::new_request("Cy", "cy@example.com");
    asked.trn = Some(requests::TrnRequirement::Asked(true));
    let third = crate::journey::Journey::proven(app, &desk.bank, asked).await;
    third.answer(customer::Answer::Consent).await.unwrap();
    third.send_passport().await;
    customer::submit_trn(
        app,
        &third.customer,
        third.token.clone(),
        crate::trn::card("900000001"),
    )
    .await
    .unwrap();
    let report_id = crate::trn::rows(app).await[0].id;
    let decision = TrnDecision {
        report_id,
        corrections: Default::default(),
        status: Verdict::Cleared,
        override_duplicate: Some(true),
        rejection_reason: None,
    };
    assert_proposed(trn::decide_trn_report(app, &desk.reviewer, decision).await);
    approve(&desk, report_id.uuid().into()).await.unwrap();
    assert_eq!(crate::trn::rows(app).await[0].status, ReportStatus::Cleared);

    let case = Claim::begin(app, "new@example.com", Some("ann@example.com"))
        .await
        .case;
    let order = RecoveryDecision {
        identity_verification_id: case.identity_verification_id,
        resolution_type: "same_user".into(),
        recovery_session_id: case.recovery_session_id,
        decision: None,
    };
    assert_proposed(recovery::resolve_recovery(app, &desk.reviewer, order).await);
    let resolution = async || {
        recovery::view_session(app, &desk.admin, case.recovery_session_id)
            .await
            .unwrap()
            .resolution_type
    };
    assert_eq!(resolution().await, None);
    approve(&desk, case.recovery_session_id.uuid().into())
        .await
        .unwrap();
    assert_eq!(resolution().await, Some(recovery::Resolution::SameUser));
}

#[tokio::test]
async fn a_proposal_keeps_the_escalation_and_carries_no_blank_of_the_form() {
    let desk = Desk::on(crate::TestPlatform::seeing().await).await;
    let app = &desk.app;
    let person =
        crate::specimens::Person::new(records::DocumentType::Passport, 1, "Marcia Ellington");
    let journey = person.arrives(app, &desk.bank, "Marcia Ellington").await;
    for &side in records::DocumentType::Passport.sides() {
        journey.upload(side, person.picture(side)).await.unwrap();
    }
    customer::submit_documents(app, &journey.customer, journey.token.clone())
        .await
        .unwrap();
    desk.require_approval().await;
    cases::escalate_case(app, &desk.reviewer, journey.case(), "Odd.".into())
        .await
        .unwrap();
    let mut early = journey.decision(Verdict::Cleared, "A1");
    early.corrections.last_name = Some("Ellington".into());
    early.corrections.expiration_date = Some(String::new());
    assert_proposed(reports::decide_report(app, &desk.reviewer, early).await);
    assert!(desk.queue(json!({})).await[0].is_escalated);

    worker::drain(app).await.unwrap();
    approve(&desk, journey.case()).await.unwrap();
    assert!(
        journey
            .audited()
            .await
            .document_info
            .expiration_date
            .is_some()
    );
}
