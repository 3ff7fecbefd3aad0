//! A second look at a clearance, after another report of the same person has cast doubt on it.
//!
//! Meanwhile its requests stay verified, but it cannot be shared and gives no badge.

use sqlx::PgConnection;

use super::clear::Clearance;
use crate::kernel::ids::{IdentityId, ReportId};
use crate::people::identities;
use crate::platform::audit::{Action, Entry};
use crate::verification::records::{Record, Report};
use crate::{Actor, Platform, Result};

/// Sends the person's clearances back to a reviewer. `fate` says what became of `doubted`, as in "was overturned".
pub(crate) async fn request_second_look(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    (doubted, customer): (ReportId, IdentityId),
    fate: &str,
) -> Result<()> {
    let people = identities::lock_person(conn, customer).await?;
    let cleared = sqlx::query_scalar!(
        "select id from reports where customer_id = any($1) and status = 'cleared' and recheck_since is null",
        &people
    );
    let cleared = cleared.fetch_all(&mut *conn).await?;
    for mut report in Report::peek_all(conn, platform, &cleared).await? {
        report.recheck_since = Some(platform.now());
        report.save(conn, platform).await?;
        let note = format!("It needs a second look: report {doubted} of the same person {fate}.");
        report.remark(conn, platform, by, &note).await?;
        let entry = Entry::new(platform.operator, by, Action::ReportCalledBack, report.id);
        entry.with_detail(note).record(conn, platform).await?;
    }
    Ok(())
}

pub(super) async fn uphold(
    conn: &mut PgConnection,
    platform: &Platform,
    mut report: Report,
    clearance: &Clearance<'_>,
) -> Result<()> {
    clearance.pass.require_for(report.id, None)?;
    (report.recheck_since, report.details.upheld_at) = (None, Some(platform.now()));
    report.save(conn, platform).await?;
    let (by, remarks) = (clearance.by, clearance.remarks.join(" "));
    let note = format!("Upheld on a second look. {remarks}");
    report.remark(conn, platform, by, note.trim_end()).await?;
    let entry = Entry::new(platform.operator, by, Action::ReportUpheld, report.id);
    entry.with_detail(remarks).record(conn, platform).await
}
