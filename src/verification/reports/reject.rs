//! What a rejected customer is told, and whether they may try again.

use sqlx::PgConnection;

use super::Decision;
use crate::verification::notices;
use crate::verification::policy::reasons::{self, Worded};
use crate::verification::records::{LONGEST_LIFE, Report, ReportStatus, Request, Reviewed};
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
    let why = (
        decision.rejection_code,
        decision.rejection_reason.as_deref(),
    );
    let Worded {
        code,
        wording,
        sequel,
    } = reasons::word(conn, platform, (&*report).into(), why, words).await?;
    let told = wording.text_in("en").to_owned();
    report.details.set_rejection(wording);
    report.details.rejection_code = Some(code);
    report.details.sequel = Some(sequel);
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
