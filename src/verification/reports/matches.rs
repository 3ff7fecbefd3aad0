//! Other reports with a similar face.

use sqlx::PgConnection;

use crate::platform::media::{Side, Size};
use crate::verification::analysis::{FaceMatch, percent};
use crate::verification::records::{Details, Record, Report, ReportStatus, pictures};
use crate::{Platform, Result};

/// Whichever of the two was analysed later found the match, and both show it. A report that was
/// merged away stands for the one that took it in.
pub(super) async fn of(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
) -> Result<Vec<FaceMatch>> {
    if !report.status.has_own_pictures() {
        return Ok(Vec::new());
    }
    let rows = sqlx::query!(
        r#"with own as (select id from reports where id = $1 or merged_into = $1),
           pairs as (select other_id as id, similarity, confidence from face_matches where report_id in (select id from own)
                     union all select report_id, similarity, confidence from face_matches where other_id in (select id from own))
           select coalesce(r.merged_into, r.id) as "id!", max(similarity) as "similarity!", max(confidence) as "confidence!"
           from pairs join reports r using (id)
           where coalesce(r.merged_into, r.id) <> $1 and r.status <> 'deleted'
           group by 1 order by 2 desc, 1 limit 10"#,
        report.id.uuid()
    )
    .fetch_all(&mut *conn)
    .await?;
    let mut matches = Vec::new();
    for row in rows {
        let other = Report::peek(conn, platform, row.id.into()).await?;
        if other.status == ReportStatus::Deleted {
            continue;
        }
        let pictures = pictures::links(conn, platform, &other, Size::Full).await?;
        let url = |side| {
            pictures
                .iter()
                .find(|link| link.side == side && other.status.has_own_pictures())
                .map(|link| link.url.clone())
        };
        matches.push(FaceMatch {
            report_id: other.id,
            report_status: other.status,
            name: other.details.name(),
            document_number: other.details.document.id_number,
            document_type: other.document_type,
            similarity: percent(row.similarity),
            confidence: percent(row.confidence),
            selfie_url: url(Side::Selfie),
            id_photo_url: url(Side::Front),
            found: true,
            same_customer: other.customer.id == report.customer.id,
        });
    }
    Ok(matches)
}
