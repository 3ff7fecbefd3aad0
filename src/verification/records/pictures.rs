//! The pictures of a report.

use sqlx::PgConnection;

use super::report::Report;
use crate::kernel::ids::{MediaId, ReportId};
use crate::platform::media::{
    MediaLink, Side, Size,
    store::{NewPicture, Slot, StoredPicture, put},
};
use crate::{Platform, Result};

/// Attaches the picture to the report's current try, and returns the one that it replaces.
pub async fn attach(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    taken: &NewPicture,
) -> Result<Vec<MediaId>> {
    let replaced = detach(conn, report, &[taken.side]).await?;
    let slot = Slot {
        report: report.id,
        attempt: report.attempt,
        merged_from: None,
    };
    put(
        conn,
        platform,
        report.customer.id,
        &report.customer.key,
        Some(slot),
        taken,
    )
    .await?;
    Ok(replaced)
}

/// Pass the result to [`discard`] once the transaction has committed.
pub async fn detach(
    conn: &mut PgConnection,
    report: &Report,
    sides: &[Side],
) -> Result<Vec<MediaId>> {
    let sides: Vec<String> = sides.iter().map(Side::to_string).collect();
    let ids = sqlx::query_scalar!(
        "delete from media where report_id = $1 and attempt = $2 and side = any($3) returning id",
        report.id.uuid(),
        report.attempt,
        &sides
    );
    Ok(ids
        .fetch_all(conn)
        .await?
        .into_iter()
        .map(Into::into)
        .collect())
}

/// The pictures of every try: the report's own first, each as front, back, selfie.
pub async fn of_all_tries(conn: &mut PgConnection, report: ReportId) -> Result<Vec<StoredPicture>> {
    let rows = sqlx::query!(
        "select id, side, attempt, merged_from, retake from media where report_id = $1",
        report.uuid()
    )
    .fetch_all(conn)
    .await?;
    let mut pictures = Vec::new();
    for row in rows {
        pictures.push(StoredPicture {
            id: row.id.into(),
            side: row.side.parse()?,
            slot: Slot {
                report,
                attempt: row.attempt,
                merged_from: row.merged_from.map(Into::into),
            },
            retake: row.retake.map(|retake| retake.parse()).transpose()?,
        });
    }
    pictures.sort_by_key(|picture| (picture.slot.merged_from, picture.side));
    Ok(pictures)
}

/// Those of the current try.
pub async fn of(conn: &mut PgConnection, report: &Report) -> Result<Vec<StoredPicture>> {
    let mut pictures = of_all_tries(conn, report.id).await?;
    pictures.retain(|picture| picture.slot.attempt == report.attempt);
    Ok(pictures)
}

pub async fn links(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    size: Size,
) -> Result<Vec<MediaLink>> {
    let link = |picture: StoredPicture| MediaLink {
        merged: picture.slot.merged_from.is_some(),
        ..MediaLink::new(platform, picture.id, picture.side, size)
    };
    Ok(of(conn, report).await?.into_iter().map(link).collect())
}
