//! The soft delete, for tests, duplicates and invalid submissions.

use super::{ReportStatus, stored::Report};
use crate::{
    Caller, Platform, Privilege, Result,
    audit::{self, Entry},
    ids::ReportId,
    requests::{RequestStatus, stored::Request},
};

/// Masks the report everywhere and keeps its data. Requests that still wait on it are withdrawn.
/// Deleting it again changes nothing.
pub async fn delete_report(platform: &Platform, caller: &Caller, id: ReportId) -> Result<()> {
    let member = caller.require(Privilege::DecideReports)?;
    let mut tx = platform.db.begin().await?;
    let mut report = Report::lock_for(&mut tx, platform, member, id).await?;
    if report.status == ReportStatus::Deleted {
        return Ok(());
    }
    report
        .advance(&mut tx, platform, ReportStatus::Deleted, member.actor, None)
        .await?;
    for mut request in Request::of_report(&mut tx, &report).await? {
        if request.status.is_open() {
            request.advance(RequestStatus::Withdrawn)?;
            request.save(&mut tx).await?;
            let entry = Entry::new(
                request.tenant,
                member.actor,
                "request.withdrawn",
                request.id,
            );
            audit::record(
                &mut tx,
                platform,
                entry.with_detail("Its report was deleted."),
            )
            .await?;
        }
    }
    audit::record(
        &mut tx,
        platform,
        Entry::by(member, "report.deleted", report.id),
    )
    .await?;
    Ok(tx.commit().await?)
}
