//! Clearing and rejecting a proof.

use sqlx::PgConnection;

use super::{company, notice};
use crate::verification::approvals::{self, ApprovedProposal, Proposal, ProposedCall};
use crate::verification::completion;
use crate::verification::gate::{self, Pass, ReportDigest, Review};
use crate::verification::policy::reasons::{self, Worded};
use crate::verification::records::{
    LONGEST_LIFE, Proof, Record, RejectionCode, ReportStatus, Request, RetryScope, Reviewed,
    Verdict, outcome,
};
use crate::verification::reports::{self, Decided, Decision, second_look};
use crate::{Actor, Member, Platform, Result, TenantScope};

/// `approved` is the proposal that the reviewer is approving.
pub(crate) async fn decide(
    platform: &Platform,
    reviewer: &Member,
    decision: Decision,
    approved: Option<&ApprovedProposal>,
) -> Result<Decided> {
    let (by, scope, is_clearance) = (
        reviewer.actor,
        reviewer.verification_scope(),
        decision.status == Verdict::Cleared,
    );
    if is_clearance {
        let (seen, request) = Proof::lock_with_request(
            &mut *platform.db.acquire().await?,
            platform,
            scope,
            decision.report_id,
        )
        .await?;
        screen_without_id(platform, scope, &request).await?;
        company::consult_again(platform, scope, &seen, &request).await?;
    }
    let mut tx = platform.db.begin().await?;
    let (proof, request) =
        Proof::lock_with_request(&mut tx, platform, scope, decision.report_id).await?;
    proof.require_undecided(&mut tx, platform, by).await?;
    let judgement = gate::judge_proof(&mut tx, platform, &proof, &request).await?;
    let report_digest = &ReportDigest::of_proof(platform, &proof);
    let proposal = Proposal {
        case: proof.id.uuid(),
        reasons: Vec::new(),
        call: ProposedCall::of(ProposedCall::Proof, &decision)?,
        changes: vec![format!("{} this report.", decision.status.label())],
        findings_version: None,
    };
    if is_clearance {
        let pass;
        (tx, pass) = judgement
            .pass_reviewed(
                tx,
                platform,
                Review {
                    reviewer,
                    approved,
                    report_digest,
                    proposal,
                },
            )
            .await?;
        let mut remarks = judgement.remarks();
        remarks.extend(approved.map(|_| "On a second approval.".into()));
        clear(&mut tx, platform, proof, &pass, by, &remarks.join(" ")).await?;
    } else {
        report_digest.require_seen(platform, judgement.concerns())?;
        tx = approvals::require_second_approval(tx, platform, reviewer, approved, proposal).await?;
        let why = (
            decision.rejection_code,
            decision.rejection_reason.as_deref(),
        );
        let worded = reasons::word(&mut tx, platform, (&proof).into(), why, None).await?;
        reject(&mut tx, platform, proof, request, by, worded).await?;
    }
    tx.commit().await?;
    Ok(Decided {
        success: true,
        message: None,
        duplicate: false,
    })
}

/// Call it before a clearance, with no transaction open. Where an ID is asked for, its own clearance screens the customer.
pub(crate) async fn screen_without_id(
    platform: &Platform,
    scope: TenantScope,
    request: &Request,
) -> Result<()> {
    match request.details.requirements.has_identity() {
        true => Ok(()),
        false => reports::screen_requested_name(platform, scope, request.report_id).await,
    }
}

/// Approves the request too, if this was the last that it waited for. `remark` goes in the audit log.
pub(crate) async fn clear(
    conn: &mut PgConnection,
    platform: &Platform,
    mut proof: Proof,
    pass: &Pass,
    by: Actor,
    remark: &str,
) -> Result<()> {
    pass.clear_proof(conn, platform, &mut proof).await?;
    proof.audit_decision(conn, platform, by, remark).await?;
    let report = Request::peek(conn, platform, proof.request)
        .await?
        .report(conn)
        .await?;
    completion::approve_waiting_requests(conn, platform, &report).await?;
    let request = Request::peek(conn, platform, proof.request).await?;
    notice::publish(conn, platform, &proof, &request, false).await
}

async fn reject(
    conn: &mut PgConnection,
    platform: &Platform,
    mut proof: Proof,
    mut request: Request,
    by: Actor,
    worded: Worded,
) -> Result<()> {
    (proof.details.rejection, proof.details.rejection_code) =
        (Some(worded.wording), Some(worded.code));
    proof.is_final = worded.sequel == RetryScope::Final;
    if !proof.is_final {
        let end = request.expires_at.max(platform.now() + LONGEST_LIFE);
        request.extend_to(conn, platform, end).await?;
    }
    proof
        .advance(conn, platform, ReportStatus::Rejected, by, None)
        .await?;
    proof
        .audit_decision(conn, platform, by, &format!("{}.", worded.code.label()))
        .await?;
    if worded.code == RejectionCode::Forged {
        second_look::request_second_look(
            conn,
            platform,
            by,
            (proof.id, request.customer.id),
            "was rejected as altered",
        )
        .await?;
    }
    outcome::tell_companies(conn, platform, &[request.id.uuid()]).await?;
    notice::publish(conn, platform, &proof, &request, false).await?;
    let request = Request::peek(conn, platform, request.id).await?;
    notice::tell_of_rejection(conn, platform, &proof, &request).await
}
