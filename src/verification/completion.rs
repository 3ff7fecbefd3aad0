//! Approving a request whose last requirement has been met after its ID was cleared, or that asks for no ID.

use sqlx::PgConnection;

use crate::platform::audit::Action;
use crate::verification::gate::{self, Case, ServiceAnswers};
use crate::verification::notices;
use crate::verification::records::{Report, ReportStatus, Request};
use crate::{Actor, Platform, Result};

/// Approves the requests on `report` that waited for a TRN or for proofs and now have all, unless something has come to
/// block them. A merchant that waited for the TRN hears of the ID's clearance again, with the number.
pub(crate) async fn approve_waiting_requests(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
) -> Result<()> {
    let awaits_screening =
        report.status == ReportStatus::Skipped && report.details.screened.is_none();
    if !report.status.leaves_nothing_to_do() || awaits_screening {
        return Ok(());
    }
    for mut request in Request::awaiting(conn, report).await? {
        let (has_trn, has_proofs) = (report.details.trn.is_some(), !request.proofs.is_empty());
        if !(has_trn || has_proofs) || !request.is_met_by(report) {
            continue;
        }
        let case = Case::new(report, [&request]);
        let judgement = gate::judge(conn, platform, &case, &ServiceAnswers::default()).await?;
        let Some(pass) = judgement.pass_again() else {
            continue;
        };
        pass.approve(conn, platform, &mut request).await?;
        if !has_proofs || (has_trn && request.details.requirements.has_trn()) {
            notices::publish(conn, platform, report, &request, None).await?;
        }
        let mut detail = "The TRN that it waited for is verified.";
        if has_proofs {
            notices::tell_of_completion(conn, platform, &request).await?;
            detail = "All that it required is cleared.";
        }
        request
            .entry(Actor::System, Action::RequestCompleted)
            .with_detail(detail)
            .record(conn, platform)
            .await?;
    }
    Ok(())
}
