//! What a rejected customer is told, and whether they may try again.

use sqlx::PgConnection;

use super::Decision;
use crate::kernel::language::Wording;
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
    let reason = reasons::of(conn, platform, report, code).await?;
    let in_each =
        |write: &dyn Fn() -> String| Wording::in_each(&platform.settings.languages, write);
    let wording = match (words, code, note) {
        (Some(own), ..) | (_, RejectionCode::Other, Some(own)) => Wording::ForAll(own),
        (.., Some(note)) => in_each(&|| format!("{} {note}", reason.translated())),
        (.., None) => in_each(&|| reason.translated().into()),
    };
    let told = wording.text_in("en").to_owned();
    report.details.set_rejection(wording);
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
    let end = request.expires_at.max(platform.now() + LONGEST_LIFE);
    request.extend_to(conn, platform, end).await?;
    request.emit_decision(conn, platform, report.status).await?;
    notices::publish(conn, platform, report, request, None).await
}
