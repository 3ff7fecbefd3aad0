//! What the gate blocks and warns of, on a reviewer's clearance and on a rule's.

mod corrections;
mod register;
mod screening;

use countersign::console::casework;
use countersign::journeys::customer::Answer;
use countersign::journeys::{recovery, rules};
use countersign::kernel::error::ConcernKind::*;
use countersign::people::identities::IdentityStatus;
use countersign::verification::policy::ApprovalReason;
use countersign::verification::records::{Corrections, RequestOutcome, Verdict};
use countersign::verification::requests::NewRequest;
use countersign::verification::{approvals, reports};
use countersign::{ErrorCode, Role};
use serde_json::json;

use crate::{
    TestPlatform,
    desk::Desk,
    journey::{Journey, new_request},
    market::{blocks, decision, typed},
    people::person,
};

async fn switch_on_a_clearing_rule(app: &TestPlatform) {
    let admin = app.staff(Role::Admin);
    let definition = serde_json::from_value(json!({ "name": "Clean", "effect": "clear" })).unwrap();
    let rule = rules::create_rule(app, &admin, definition).await.unwrap();
    rules::switch_rule(app, &admin, rule, true).await.unwrap();
}

#[tokio::test]
async fn nobody_clears_for_a_denied_identity_even_with_a_second_approval() {
    let desk = Desk::open().await;
    let app = &desk.app;
    desk.require_approval().await;
    let record = app.add(&desk.bank, person("Ann", "Lee")).await.identity_id;
    let request = NewRequest {
        identity_id: Some(record),
        ..new_request("Bo Ferris", "ann@example.com")
    };
    let journey = Journey::proven(app, &desk.bank, request).await;
    journey.answer(Answer::Consent).await.unwrap();
    journey.send_passport().await;
    let clearance = decision(journey.report, Verdict::Cleared, typed("Ann Lee"));
    let proposed = reports::decide_report(app, &desk.reviewer, clearance.clone()).await;
    assert_eq!(
        proposed.unwrap_err().code(),
        Some(ErrorCode::AwaitingApproval)
    );
    let proposal = desk.file(journey.case()).await.approval.unwrap();
    assert_eq!(
        proposal.grounds,
        [ApprovalReason::FailedCheck],
        "the name differs from the request's"
    );

    app.set_status(record, IdentityStatus::Denied)
        .await
        .unwrap();
    assert_eq!(
        blocks(casework::approve_proposal(app, &desk.admin, proposal.id).await),
        [IdentityBarred]
    );
    approvals::decline_proposal(app, &desk.admin, proposal.id, None)
        .await
        .unwrap();
    assert_eq!(
        blocks(reports::decide_report(app, &desk.reviewer, clearance).await),
        [IdentityBarred]
    );
    assert_eq!(journey.outcome().await, RequestOutcome::Review);
}

#[tokio::test]
async fn a_recovery_passes_the_same_gate() {
    let desk = Desk::open().await;
    let app = &desk.app;
    app.list(&["1,Zoltar Vexmoor,,"]).await;
    desk.set_policy(|policy| policy.second_approval = vec![ApprovalReason::FailedCheck])
        .await;
    let case = crate::recovery::Claim::begin(app, "new@example.com", None)
        .await
        .case;
    let resolve = async |corrections| {
        let order = recovery::RecoveryDecision {
            identity_verification_id: case.identity_verification_id,
            resolution_type: "different_user".into(),
            recovery_session_id: case.recovery_session_id,
            decision: Some(corrections),
        };
        recovery::resolve_recovery(app, &desk.reviewer, order).await
    };
    assert_eq!(blocks(resolve(typed("Zoltar Vexmoor")).await), [OpenHit]);

    let expired = Corrections {
        expiration_date: Some("2020-01-01".into()),
        ..typed("Ann Sukarno")
    };
    assert_eq!(
        resolve(expired).await.unwrap_err().code(),
        Some(ErrorCode::AwaitingApproval)
    );
    let proposal = desk
        .file(case.recovery_session_id.uuid().into())
        .await
        .approval
        .unwrap();
    casework::approve_proposal(app, &desk.admin, proposal.id)
        .await
        .unwrap();
    let story = desk.story(case.recovery_session_id.uuid().into()).await;
    assert!(
        story
            .iter()
            .any(|line| line.starts_with("Cleared") && line.contains("the document has expired")),
        "{story:?}"
    );
}
