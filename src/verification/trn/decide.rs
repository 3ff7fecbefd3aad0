//! Clearing, rejecting and deleting a TRN report.

use sqlx::PgConnection;

use super::{TrnCorrections, TrnDecided, TrnDecision, ValidateTrn, link, require_staff};
use crate::kernel::ids::ReportId;
use crate::kernel::language::Language;
use crate::kernel::validate;
use crate::platform::jobs;
use crate::tenancy::branding::Letter;
use crate::verification::approvals::{self, ApprovedProposal, Proposal, ProposedCall};
use crate::verification::completion;
use crate::verification::policy::ApprovalReason;
use crate::verification::records::{
    DUPLICATE, LONGEST_REASON, Record, Report, ReportStatus, Request, Reviewed, TrnReport, Verdict,
    fields::{self, Editor},
};
use crate::{Actor, Caller, Error, Member, Platform, Privilege, Result, say};

/// The register advises: a reviewer may clear against it, and the audit entry then says so.
pub async fn decide_trn_report(
    platform: &Platform,
    caller: &Caller,
    decision: TrnDecision,
) -> Result<TrnDecided> {
    let reviewer = require_staff(caller, Privilege::DecideReports)?;
    decide(platform, reviewer, decision, None).await
}

/// `approved` is the proposal that the reviewer is approving.
pub(crate) async fn decide(
    platform: &Platform,
    reviewer: &Member,
    decision: TrnDecision,
    approved: Option<&ApprovedProposal>,
) -> Result<TrnDecided> {
    let mut tx = platform.db.begin().await?;
    let (by, scope) = (reviewer.actor, reviewer.verification_scope());
    let mut report = TrnReport::lock(&mut tx, platform, scope, decision.report_id).await?;
    report.require_undecided(&mut tx, platform, by).await?;
    correct(&mut report, &decision.corrections, platform)?;

    let (mut reasons, mut remarks) = (Vec::new(), Vec::new());
    let check = report.details.check();
    let is_unanswered = check
        .as_ref()
        .is_none_or(|check| !check.is_adverse() && check.origin.is_none());
    if decision.status == Verdict::Cleared {
        if link::is_anothers(&mut tx, platform, report.customer.id, &report.details.trn).await? {
            if decision.override_duplicate != Some(true) {
                return Ok(TrnDecided {
                    success: Some(true),
                    message: Some(DUPLICATE.into()),
                    duplicate: true,
                });
            }
            reasons.push(ApprovalReason::Override);
            remarks.push("Duplicate override: another customer has this TRN.");
        }
        // Being quicker than the register, or retyping the number, is no way round a second approval.
        if check.as_ref().is_none_or(|check| check.is_adverse()) {
            reasons.push(ApprovalReason::FailedCheck);
        }
        if check.is_some_and(|check| check.is_adverse()) {
            remarks.push("Cleared against the register.");
        }
        remarks.extend(is_unanswered.then_some("Cleared without an answer from the register."));
    }
    let mut changes = vec!["Clear this TRN.".to_owned()];
    changes.extend(remarks.iter().map(ToString::to_string));
    let typed = approvals::describe_corrections(&decision.corrections, |value| !value.is_empty());
    changes.extend(typed);
    let proposal = Proposal {
        case: report.id.uuid(),
        reasons,
        call: ProposedCall::of(ProposedCall::Trn, &decision)?,
        changes,
        findings_version: None,
    };
    let mut tx =
        approvals::require_second_approval(tx, platform, reviewer, approved, proposal).await?;

    let language = Request::language_of(&mut tx, platform, &report.customer).await?;
    let letter = match decision.status {
        Verdict::Cleared => {
            if is_unanswered {
                jobs::enqueue(&mut tx, ValidateTrn { id: report.id }).await?;
            }
            clear(&mut tx, platform, by, &mut report, &remarks.join(" ")).await?;
            copy_trn_to_reports(&mut tx, platform, &report).await?;
            language
                .during(|| Letter::new(say!("mail-trn-cleared-subject"), say!("mail-trn-cleared")))
        }
        Verdict::Rejected => {
            let reason = decision.rejection_reason.as_deref();
            let reason = validate::optional_text("rejectionReason", reason, LONGEST_REASON)?;
            let reason_or_built_in = || reason.clone().unwrap_or_else(|| say!("trn-rejection"));
            report.details.rejection_reason = Some(reason_or_built_in());
            report.details.has_built_in_reason = reason.is_none();
            report
                .advance(&mut tx, platform, ReportStatus::Rejected, by, None)
                .await?;
            let detail = "The customer is asked to try again.";
            report.audit_decision(&mut tx, platform, by, detail).await?;
            language.during(|| {
                Letter::new(say!("mail-trn-rejected-subject"), reason_or_built_in())
                    .paragraph(say!("mail-trn-retry"))
                    .link(Language::current().in_address(&platform.url("/me")))
            })
        }
    };
    if let Some(to) = report.details.contact.primary() {
        letter
            .send(
                &mut tx,
                platform,
                platform.operator,
                &report.customer.key,
                to,
            )
            .await?;
    }
    tx.commit().await?;
    Ok(TrnDecided::default())
}

fn correct(report: &mut TrnReport, typed: &TrnCorrections, platform: &Platform) -> Result<()> {
    let (bio, mut trn) = (&mut report.details.bio, Some(report.details.trn.clone()));
    let mut edit = Editor::default();
    edit.biography(bio, typed.biography(), platform.today());
    let number = &typed.document_number;
    edit.set("documentNumber", &mut trn, number, fields::trn);
    edit.finish()?;
    report.details.trn =
        trn.ok_or_else(|| Error::invalid("decision.documentNumber", "Enter the TRN."))?;
    Ok(())
}

pub(super) async fn clear(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    report: &mut TrnReport,
    remark: &str,
) -> Result<()> {
    report
        .advance(conn, platform, ReportStatus::Cleared, by, None)
        .await?;
    report.audit_decision(conn, platform, by, remark).await
}

/// Puts the TRN on each of the customer's ID reports, and completes the requests that waited for it.
pub(crate) async fn copy_trn_to_reports(
    conn: &mut PgConnection,
    platform: &Platform,
    cleared: &TrnReport,
) -> Result<()> {
    for mut report in Report::all_of(conn, &cleared.customer).await? {
        if !report.status.has_own_pictures()
            || report.details.trn.as_ref() == Some(&cleared.details.trn)
        {
            continue;
        }
        report.details.trn = Some(cleared.details.trn.clone());
        report.save(conn, platform).await?;
        completion::approve_waiting_requests(conn, platform, &report).await?;
    }
    Ok(())
}

/// Masks the report and keeps its data. ID reports keep a TRN that it gave them. Deleting it again changes nothing.
pub async fn delete_trn_report(platform: &Platform, caller: &Caller, id: ReportId) -> Result<()> {
    let reviewer = require_staff(caller, Privilege::DecideReports)?;
    let mut tx = platform.db.begin().await?;
    let mut report = TrnReport::lock(&mut tx, platform, reviewer.verification_scope(), id).await?;
    if report.status == ReportStatus::Deleted {
        return Ok(());
    }
    report.source = None;
    let (next, by) = (ReportStatus::Deleted, reviewer.actor);
    report.advance(&mut tx, platform, next, by, None).await?;
    report.audit_decision(&mut tx, platform, by, "").await?;
    Ok(tx.commit().await?)
}
