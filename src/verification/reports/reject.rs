//! What a rejected customer is told, and whether they may try again.

use sqlx::PgConnection;

use super::Decision;
use crate::kernel::validate;
use crate::verification::notices;
use crate::verification::policy::reasons;
use crate::verification::records::{
    LONGEST_LIFE, LONGEST_REASON, RejectionCode, Report, ReportStatus, Request, Reviewed,
};
use crate::{Member, Platform, Result};

/// `words` take the place of the code's wording and of the reviewer's note.
pub(super) async fn reject(
    conn: &mut PgConnection,
    platform: &Platform,
    reviewer: &Member,
    report: &mut Report,
    decision: &Decision,
    words: Option<String>,
) -> Result<()> {
    let note = decision.rejection_reason.as_deref();
    let note = validate::optional_text("rejectionReason", note, LONGEST_REASON)?;
    let code = decision.rejection_code.unwrap_or(RejectionCode::Other);
    let reason = reasons::of(conn, report, code).await?;
    let told = words.unwrap_or(match (code, note) {
        (RejectionCode::Other, Some(note)) => note,
        (_, Some(note)) => format!("{} {note}", reason.wording),
        (_, None) => reason.wording,
    });
    report.details.rejection_reason = Some(told.clone());
    report.details.rejection_code = Some(code);
    report.details.sequel = Some(reason.sequel);
    let (next, by) = (ReportStatus::Rejected, reviewer.actor);
    report.advance(conn, platform, next, by, Some(&told)).await
}

/// Keeps the request open long enough for a new try.
pub(super) async fn tell_of_rejection(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    request: &mut Request,
) -> Result<()> {
    request
        .extend_to(conn, platform, platform.now() + LONGEST_LIFE)
        .await?;
    request.emit_decision(conn, platform, report.status).await?;
    notices::publish(conn, platform, report, request, None).await
}
