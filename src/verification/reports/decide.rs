//! Clearing and rejecting a report.

use sqlx::{PgConnection, Postgres, Transaction};

use super::clear::{Clearance, audit_decision};
use super::{Decided, Decision, Rejection, draft::Draft, overturn, reject, second_look};
use crate::kernel::error::ConcernKind;
use crate::kernel::ids::ReportId;
use crate::kernel::validate;
use crate::verification::approvals::{self, ApprovedProposal, Proposal, ProposedCall};
use crate::verification::gate::{self, Review, ServiceAnswers};
use crate::verification::notices;
use crate::verification::records::{
    DUPLICATE, LONGEST_REASON, RejectionCode, Report, Reviewed, Verdict, recovery_claim,
};
use crate::verification::trn::link;
use crate::{Caller, Error, Member, Platform, Privilege, Result};

/// How a decision comes about, where that is not simply a reviewer's word.
#[derive(Default)]
pub(crate) struct DecisionOptions<'a> {
    /// The proposal that the reviewer is approving.
    pub approved: Option<&'a ApprovedProposal>,
    /// What a rejected customer is told, in place of the code's wording.
    pub words: Option<String>,
}

/// Decides a submitted report. The customer and the merchants are told by jobs, so an outage of
/// theirs cannot fail the decision. Of two reviewers who decide at once, the second gets a conflict.
///
/// On a clearance that waits for a second look, clearing upholds it and rejecting overturns it.
pub async fn decide_report(
    platform: &Platform,
    caller: &Caller,
    decision: Decision,
) -> Result<Decided> {
    let reviewer = caller.require(Privilege::DecideReports)?;
    decide(platform, reviewer, decision, DecisionOptions::default()).await
}

/// Rejects a report in exactly these words, such as a language model's draft that staff have read.
pub async fn reject_in_words(
    platform: &Platform,
    caller: &Caller,
    report_id: ReportId,
    rejection: Rejection,
) -> Result<Decided> {
    let reviewer = caller.require(Privilege::DecideReports)?;
    let words = validate::optional_text("message", Some(&rejection.message), LONGEST_REASON)?;
    let words =
        words.ok_or_else(|| Error::invalid("message", "Write what the customer is to be told."))?;
    let decision = Decision {
        report_id,
        corrections: rejection.corrections,
        status: Verdict::Rejected,
        with_trn: None,
        override_duplicate: None,
        rejection_code: rejection.rejection_code,
        rejection_reason: None,
    };
    let options = DecisionOptions {
        approved: None,
        words: Some(words),
    };
    decide(platform, reviewer, decision, options).await
}

pub(crate) async fn decide(
    platform: &Platform,
    reviewer: &Member,
    decision: Decision,
    options: DecisionOptions<'_>,
) -> Result<Decided> {
    let mut answers = ServiceAnswers::default();
    let (mut tx, draft) = loop {
        let mut tx = platform.db.begin().await?;
        let mut draft = load(&mut tx, platform, reviewer, &decision, options.approved).await?;
        if decision.status == Verdict::Rejected {
            return rejected(tx, platform, reviewer, draft, decision, options).await;
        }
        recovery_claim::refuse_if_open(&mut tx, draft.report.id).await?;
        if draft.report.status.is_undecided() {
            let adopts_stated = decision.with_trn == Some(true);
            draft.choose_trn(&mut tx, adopts_stated).await?;
        }
        if let Some(tx) = answers.cover(tx, platform, &draft.case()).await? {
            break (tx, draft);
        }
    };

    let judgement = gate::judge(&mut tx, platform, &draft.case(), &answers).await?;
    let is_second_look = !draft.report.status.is_undecided();
    if !judgement.is_blocked() && !is_second_look {
        if judgement.has(ConcernKind::Duplicate) && decision.override_duplicate != Some(true) {
            return Ok(Decided {
                success: true,
                message: Some(DUPLICATE.into()),
                duplicate: true,
            });
        }
        // Without a name, a report whose analysis has just ended is first shown again.
        draft
            .report_digest
            .require_seen(platform, judgement.concerns())?;
        draft.require_name()?;
    }
    let summary = if is_second_look {
        "Uphold this clearance."
    } else {
        "Clear this report."
    };
    let review = Review {
        reviewer,
        approved: options.approved,
        report_digest: &draft.report_digest,
        proposal: proposal(&draft, decision, summary)?,
    };
    let (mut tx, pass) = judgement.pass_reviewed(tx, platform, review).await?;

    let mut remarks = judgement.remarks();
    remarks.extend(options.approved.map(|_| "On a second approval.".into()));
    let clearance = Clearance {
        pass: &pass,
        answers: &answers,
        by: reviewer.actor,
        remarks,
    };
    match is_second_look {
        true => second_look::uphold(&mut tx, platform, draft.report, &clearance).await?,
        false => clearance.carry_out(&mut tx, platform, draft).await?,
    }
    decided(tx).await
}

/// Locks the report, and corrects it in memory.
async fn load(
    conn: &mut PgConnection,
    platform: &Platform,
    reviewer: &Member,
    decision: &Decision,
    approved: Option<&ApprovedProposal>,
) -> Result<Draft> {
    let report = Report::lock_for(conn, platform, reviewer, decision.report_id).await?;
    let is_undecided = report.status.is_undecided();
    if !report.needs_second_look() {
        report
            .require_undecided(conn, platform, reviewer.actor)
            .await?;
    }
    let mut draft = Draft::of(conn, platform, report).await?;
    let typist = approved.map_or(reviewer.actor, |approved| approved.proposer);
    draft.correct(platform, &decision.corrections, typist)?;
    if !is_undecided && !draft.corrected.is_empty() {
        return Err(Error::invalid(
            "decision",
            "The fields of a cleared report cannot be changed. Uphold it as it is, or overturn it.",
        ));
    }
    Ok(draft)
}

fn proposal(draft: &Draft, decision: Decision, summary: &str) -> Result<Proposal> {
    // Fields that were not changed would overwrite whatever an analysis fills in before the approval.
    let corrections = decision.corrections.only(&draft.corrected)?;
    let typed = approvals::describe_corrections(&corrections, |_| true);
    let decision = Decision {
        corrections,
        ..decision
    };
    Ok(Proposal {
        case: draft.report.id.uuid(),
        reasons: Vec::new(),
        call: ProposedCall::of(ProposedCall::Report, &decision)?,
        changes: [summary.to_owned()].into_iter().chain(typed).collect(),
        findings_version: None,
    })
}

async fn rejected(
    mut tx: Transaction<'static, Postgres>,
    platform: &Platform,
    reviewer: &Member,
    mut draft: Draft,
    decision: Decision,
    options: DecisionOptions<'_>,
) -> Result<Decided> {
    if platform.findings_version.is_some() {
        let judgement =
            gate::judge(&mut tx, platform, &draft.case(), &ServiceAnswers::default()).await?;
        draft
            .report_digest
            .require_seen(platform, judgement.concerns())?;
    }
    let proposal = proposal(&draft, decision.clone(), "Reject this report.")?;
    let mut tx =
        approvals::require_second_approval(tx, platform, reviewer, options.approved, proposal)
            .await?;
    let label = decision.rejection_code.map(|code| code.label().to_owned());
    if !draft.report.status.is_undecided() {
        let reason = options.words.or(decision.rejection_reason).or(label);
        let reason = overturn::reason("rejectionReason", reason.as_deref())?;
        overturn::overturn(&mut tx, platform, reviewer.actor, draft.report, &reason).await?;
        return decided(tx).await;
    }

    let report = &mut draft.report;
    reject::reject(
        &mut tx,
        platform,
        reviewer,
        report,
        &decision,
        options.words,
    )
    .await?;
    link::close_with(&mut tx, platform, report).await?;
    for request in &mut draft.requests {
        reject::tell_of_rejection(&mut tx, platform, report, request).await?;
    }
    notices::tell_customers(&mut tx, platform, report, &draft.requests).await?;
    if decision.rejection_code == Some(RejectionCode::Forged) {
        let (by, fate) = (reviewer.actor, "was rejected as altered");
        second_look::request_second_look(
            &mut tx,
            platform,
            by,
            (report.id, report.customer.id),
            fate,
        )
        .await?;
    }
    audit_decision(&mut tx, platform, reviewer.actor, &draft, label.as_slice()).await?;
    decided(tx).await
}

async fn decided(tx: Transaction<'static, Postgres>) -> Result<Decided> {
    tx.commit().await?;
    Ok(Decided {
        success: true,
        message: None,
        duplicate: false,
    })
}
