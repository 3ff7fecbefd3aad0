//! Where each part of a request stands.

use super::{RequestType, RequirementView, documents};
use crate::Platform;
use crate::verification::records::{Asked, Mode, Report, ReportStatus, Request, RequestOutcome};

/// `whole` is the request's outcome, and `is_visible` says whether the caller may see its reports.
pub(super) fn of(
    platform: &Platform,
    request: &Request,
    report: &Report,
    whole: RequestOutcome,
    is_visible: bool,
) -> Vec<RequirementView> {
    let now = platform.now();
    let view = |asked: Asked| {
        let (result_id, status, (attempt, is_final), accepts_documents) = match asked.kind {
            RequestType::Identity => (
                request.promised_report_id,
                report.status,
                (report.attempt, !report.may_try_again()),
                documents::accepts_documents(request, report, now).is_ok(),
            ),
            kind => {
                let (proof, mut due) = (request.proof(kind)?, request.due_proofs(report, now));
                (
                    proof.id.into(),
                    proof.status,
                    (proof.attempt, proof.is_final),
                    request.mode == Mode::InPerson && due.any(|due| due.kind == kind),
                )
            }
        };
        let outcome = match is_visible {
            true => outcome(
                whole,
                status,
                (attempt, is_final),
                request.expires_at <= now,
            ),
            false => whole,
        };
        Some(RequirementView {
            asked,
            outcome,
            result_id,
            result_status: is_visible.then_some(status),
            accepts_documents,
        })
    };
    request
        .details
        .requirements
        .asked()
        .into_iter()
        .filter_map(view)
        .collect()
}

fn outcome(
    whole: RequestOutcome,
    status: ReportStatus,
    (attempt, is_final): (i32, bool),
    has_link_ended: bool,
) -> RequestOutcome {
    use RequestOutcome::*;
    match status {
        _ if matches!(whole, Refused | Withdrawn | Revoked | Retracted | Lapsed) => whole,
        ReportStatus::Cleared => Verified,
        ReportStatus::Skipped => Refused,
        ReportStatus::Deleted => Withdrawn,
        ReportStatus::Expired => Lapsed,
        ReportStatus::Rejected if is_final => Rejected,
        ReportStatus::New | ReportStatus::Rejected if whole == Rejected => Withdrawn,
        ReportStatus::New | ReportStatus::Rejected if has_link_ended => Expired,
        ReportStatus::New if attempt == 1 => Waiting,
        ReportStatus::New | ReportStatus::Rejected => Retry,
        _ => Review,
    }
}
