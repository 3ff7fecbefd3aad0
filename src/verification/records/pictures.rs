//! The pictures of a report.

use sqlx::PgConnection;

use super::report::Report;
use crate::kernel::ids::{MediaId, ReportId};
use crate::platform::crypto::PersonKey;
use crate::platform::listing::to_strings;
use crate::platform::media::{
    Copies, MediaLink, Side, Size,
    store::{Slot, StagedPicture, StoredPicture, put},
};
use crate::{Platform, Result, TenantScope};

/// Attaches the picture to the report's current try, and returns the one that it replaces.
pub async fn attach(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    picture: &StagedPicture,
) -> Result<Vec<MediaId>> {
    let replaced = detach(conn, report, &[picture.side]).await?;
    let (owner, slot) = (&report.customer, Some(own_slot(report)));
    put(conn, platform, owner.id, &owner.key, slot, picture).await?;
    Ok(replaced)
}

/// Gives the report's current try, which has no pictures yet, copies of these, which are under the key `from`.
pub async fn attach_copies(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    (pictures, from): (Vec<StoredPicture>, &PersonKey),
    copies: &mut Copies,
) -> Result<()> {
    let (owner, slot) = ((report.customer.id, &report.customer.key), own_slot(report));
    for picture in pictures {
        copies
            .add(conn, platform, (picture, from), owner, slot)
            .await?;
    }
    Ok(())
}

fn own_slot(report: &Report) -> Slot {
    Slot {
        report: report.id,
        attempt: report.attempt,
        merged_from: None,
    }
}

/// Pass the result to `store::discard` once the transaction has committed.
pub async fn detach(
    conn: &mut PgConnection,
    report: &Report,
    sides: &[Side],
) -> Result<Vec<MediaId>> {
    let ids = sqlx::query_scalar!(
        "delete from media where report_id = $1 and attempt = $2 and side = any($3) returning id",
        report.id.uuid(),
        report.attempt,
        &to_strings(sides)
    );
    let ids = ids.fetch_all(conn).await?;
    Ok(ids.into_iter().map(Into::into).collect())
}

/// The pictures of every try: the report's own first, each as front, back, selfie.
pub async fn of_all_tries(conn: &mut PgConnection, report: ReportId) -> Result<Vec<StoredPicture>> {
    let rows = sqlx::query!(
        "select id, side, attempt, merged_from, retake, awaits_advice from media where report_id = $1",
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
            awaits_advice: row.awaits_advice,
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

/// Those of the current try, without the copies that a merge brought in.
pub async fn own(conn: &mut PgConnection, report: &Report) -> Result<Vec<StoredPicture>> {
    let mut pictures = of(conn, report).await?;
    pictures.retain(|picture| picture.slot.merged_from.is_none());
    Ok(pictures)
}

/// For staff, or for the customer themselves.
pub async fn links(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    size: Size,
) -> Result<Vec<MediaLink>> {
    linked(conn, report, |id, side| {
        MediaLink::new(platform, id, side, size)
    })
    .await
}

/// In full size, for a member who may be a merchant's.
pub async fn links_within(
    conn: &mut PgConnection,
    platform: &Platform,
    scope: TenantScope,
    report: &Report,
) -> Result<Vec<MediaLink>> {
    linked(conn, report, |id, side| {
        MediaLink::within(platform, scope, id, side, Size::Full)
    })
    .await
}

async fn linked(
    conn: &mut PgConnection,
    report: &Report,
    link: impl Fn(MediaId, Side) -> MediaLink,
) -> Result<Vec<MediaLink>> {
    let pictures = of(conn, report).await?.into_iter();
    let link = |picture: StoredPicture| MediaLink {
        merged: picture.slot.merged_from.is_some(),
        ..link(picture.id, picture.side)
    };
    Ok(pictures.map(link).collect())
}
