//! Taking a clearance back.

use sqlx::PgConnection;

use super::{Overturning, reject, second_look};
use crate::kernel::ids::ReportId;
use crate::kernel::validate;
use crate::people::identities;
use crate::platform::audit::{Action, Entry};
use crate::verification::records::{
    LONGEST_REASON, RejectionCode, Report, ReportStatus, Request, RetractionCause, RetryScope,
    Reviewed,
};
use crate::verification::trn::link;
use crate::verification::{notices, retraction};
use crate::{Actor, Caller, Error, Platform, Privilege, Result};
use crate::{kernel::language::Wording, say};

/// Rejects a cleared report for good, and retracts every request that relied on it. Only staff see the reason.
pub async fn overturn_report(
    platform: &Platform,
    caller: &Caller,
    id: ReportId,
    input: Overturning,
) -> Result<()> {
    let reviewer = caller.require(Privilege::DecideReports)?;
    let reason = reason("reason", Some(&input.reason))?;
    let mut tx = platform.db.begin().await?;
    let report = Report::lock_for(&mut tx, platform, reviewer, id).await?;
    if !report.status.is_clearance() {
        return Err(report.refusal("it has no clearance to overturn"));
    }
    overturn(&mut tx, platform, reviewer.actor, report, &reason).await?;
    Ok(tx.commit().await?)
}

pub(crate) fn reason(field: &str, text: Option<&str>) -> Result<String> {
    validate::optional_text(field, text, LONGEST_REASON)?
        .ok_or_else(|| Error::invalid(field, "Say why the clearance no longer stands."))
}

/// Also rejects the copies made when the customer shared it. The person's other clearances get a second look.
pub(crate) async fn overturn(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    mut report: Report,
    reason: &str,
) -> Result<()> {
    identities::lock_person(conn, report.customer.id).await?;
    reject_for_good(conn, platform, by, &mut report, reason).await?;
    for mut copy in report.copies(conn, platform).await? {
        if copy.status.is_clearance() || copy.status.is_undecided() {
            reject_for_good(conn, platform, by, &mut copy, reason).await?;
        }
    }
    second_look::request_second_look(
        conn,
        platform,
        by,
        (report.id, report.customer.id),
        "was overturned",
    )
    .await
}

async fn reject_for_good(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    report: &mut Report,
    reason: &str,
) -> Result<()> {
    let relying = retraction::relying_on(conn, report).await?;
    let mut waiting = match report.status.is_undecided() {
        true => Request::awaiting(conn, report).await?,
        false => Vec::new(),
    };
    let wording = Wording::in_each(&platform.settings.languages, || say!("rejection-retracted"));
    report.details.set_rejection(wording);
    report.details.rejection_code = Some(RejectionCode::Other);
    report.details.sequel = Some(RetryScope::Final);
    report.recheck_since = None;
    let note = format!("Overturned: {reason}");
    report
        .advance(conn, platform, ReportStatus::Rejected, by, Some(&note))
        .await?;
    link::close_with(conn, platform, report).await?;
    for request in &mut waiting {
        reject::tell_of_rejection(conn, platform, report, request).await?;
        notices::tell_customer(conn, platform, report, Some(request)).await?;
    }
    let cause = RetractionCause::Overturned;
    retraction::retract(conn, platform, by, report, relying, cause).await?;
    Entry::new(platform.operator, by, Action::ReportOverturned, report.id)
        .record(conn, platform)
        .await
}
