//! The checks of a document that need more than the document.

use sqlx::PgConnection;

use super::{NOT_ACCEPTED, SeenPictures};
use crate::kernel::ids::ReportId;
use crate::people::screening::names;
use crate::platform::media::{self, store::SEEN};
use crate::verification::records::{DocumentType, Report, pictures};
use crate::vision::{
    Check, CheckName,
    document::{Kind, Reading},
};
use crate::{Platform, Result};

/// `chosen` is what the document was said to be.
pub(crate) fn of_document(
    platform: &Platform,
    reading: &Reading,
    chosen: Option<DocumentType>,
    requested_name: &str,
) -> Vec<Check> {
    let mut checks = vec![
        kind(reading, chosen),
        check_name(reading.full_name().as_deref(), requested_name),
    ];
    if !platform.settings.sandbox {
        let evidence = if reading.is_specimen {
            "The document is a specimen or a test document."
        } else {
            "No mark of a specimen was read."
        };
        let passed = !reading.is_specimen;
        checks.push(Check::judged(CheckName::Specimen, passed, evidence));
    }
    checks
}

fn kind(reading: &Reading, chosen: Option<DocumentType>) -> Check {
    let judged =
        |passed, evidence: String| Check::judged(CheckName::DocumentType, passed, evidence);
    let Some(kind) = reading.kind else {
        return match reading.is_empty() {
            true => judged(
                false,
                "Unreadable, please retake. No name or number could be read.".into(),
            ),
            false => Check::skipped(
                CheckName::DocumentType,
                "The document's title was not read.",
            ),
        };
    };
    match (DocumentType::of(kind), chosen) {
        (None, _) if kind == Kind::Visa => judged(false, format!("This is a visa. {NOT_ACCEPTED}")),
        (None, _) => judged(
            false,
            format!("Read as: {}, which does not prove identity.", kind.label()),
        ),
        (Some(read), Some(chosen)) if read != chosen => judged(
            false,
            format!("Read as: {}. Sent as: {}.", read.label(), chosen.label()),
        ),
        (Some(read), _) => judged(true, format!("Read as: {}.", read.label())),
    }
}

pub(crate) fn check_name(on_document: Option<&str>, requested: &str) -> Check {
    let Some(read) = on_document else {
        return Check::skipped(CheckName::Name, "No name was read.");
    };
    let comparison = names::compare(requested, read);
    let evidence = format!(
        "The request says {requested} and the document {read}, which scores {}.",
        comparison.score
    );
    Check::judged(CheckName::Name, comparison.is_match, evidence)
}

/// The same file is found among all pictures of other customers. A resized or recompressed copy is
/// found among those of `related` reports, which share a face or a number with this one.
pub(crate) async fn submitted_before(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    examined: &SeenPictures,
    related: &[ReportId],
) -> Result<Check> {
    let own = pictures::of(conn, report).await?;
    let own: Vec<_> = own.iter().map(|picture| picture.id.uuid()).collect();
    let related: Vec<_> = related.iter().map(|id| id.uuid()).collect();
    let rows = sqlx::query!(
        r#"with others as (
             select m.id, true as is_same_file from media own join media m on m.digest = own.digest where own.id = any($1)
             union all select id, false from media where report_id = any($2))
           select m.id, m.side, m.seen, others.is_same_file as "is_same_file!", key_of(m.customer_id) as key
           from others join media m on m.id = others.id
           join reports r on r.id = m.report_id and r.status not in ('new', 'deleted', 'duplicated')
           where m.customer_id <> $3 order by others.is_same_file desc limit 200"#,
        &own,
        &related,
        report.customer.id.uuid()
    )
    .fetch_all(conn)
    .await?;
    for row in rows {
        let seen: Option<media::PictureAnalysis> = row
            .seen
            .map(|seen| platform.keyring.open_row(&row.key, SEEN, row.id, &seen))
            .transpose()?;
        let is_copy = seen.is_some_and(|seen| {
            let mut own = examined.0.values().flatten();
            own.any(|own| own.fingerprint.is_same_picture(&seen.fingerprint))
        });
        if row.is_same_file || is_copy {
            let side: media::Side = row.side.parse()?;
            let side = side.label();
            let evidence = format!("Another customer sent the same picture, as: {side}.");
            return Ok(Check::judged(CheckName::SubmittedBefore, false, evidence));
        }
    }
    let evidence = "No other customer has sent any of these pictures.";
    Ok(Check::judged(CheckName::SubmittedBefore, true, evidence))
}
