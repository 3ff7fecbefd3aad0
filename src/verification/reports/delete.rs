//! The soft delete, for tests, duplicates and invalid submissions.

use sqlx::PgConnection;

use crate::kernel::ids::ReportId;
use crate::people::identities;
use crate::platform::audit::Action;
use crate::platform::installation::Change;
use crate::verification::records::{Report, ReportStatus, Request, RetractionCause, Reviewed};
use crate::verification::retraction;
use crate::verification::trn::link;
use crate::{Caller, Member, Platform, Privilege, Result};

/// Masks the report everywhere and keeps its data. Requests that still wait on it are withdrawn, and
/// those that relied on it are retracted. Deleting it again changes nothing.
pub async fn delete_report(platform: &Platform, caller: &Caller, id: ReportId) -> Result<()> {
    let member = caller.require(Privilege::DecideReports)?;
    let mut tx = platform.db.begin().await?;
    let mut report = Report::lock_for(&mut tx, platform, member, id).await?;
    delete(&mut tx, platform, member, &mut report).await?;
    Ok(tx.commit().await?)
}

/// The copies that shares made of it go too.
pub(crate) async fn delete(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    report: &mut Report,
) -> Result<()> {
    identities::lock_person(conn, report.customer.id).await?;
    delete_one(conn, platform, member, report).await?;
    for mut copy in report.copies(conn, platform).await? {
        delete_one(conn, platform, member, &mut copy).await?;
    }
    Ok(())
}

async fn delete_one(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    report: &mut Report,
) -> Result<()> {
    if report.status == ReportStatus::Deleted {
        return Ok(());
    }
    let relying = retraction::relying_on(conn, report).await?;
    report
        .advance(conn, platform, ReportStatus::Deleted, member.actor, None)
        .await?;
    link::close_with(conn, platform, report).await?;
    let change = Change::ReportDeleted {
        report: report.id,
        customer: report.customer.id,
    };
    platform.announce(conn, change).await?;
    let cause = RetractionCause::Deleted;
    retraction::retract(conn, platform, member.actor, report, relying, cause).await?;
    for mut request in Request::of_report(conn, report).await? {
        if request.status.is_open() {
            request.withdraw(conn, platform).await?;
            request
                .entry(member.actor, Action::RequestWithdrawn)
                .with_detail("Its report was deleted.")
                .record(conn, platform)
                .await?;
        }
    }
    report
        .audit_decision(conn, platform, member.actor, "")
        .await
}
