//! Passes things from one customer to another, which means encrypting them under the other's key.

use sqlx::PgConnection;

use crate::kernel::ids::MediaId;
use crate::people::identities::Customer;
use crate::people::screening;
use crate::platform::media::Copies;
use crate::platform::media::store::{self, Slot, StoredPicture};
use crate::verification::analysis;
use crate::verification::records::{HISTORY_NOTE, Report, ReportStatus, Request, pictures};
use crate::verification::trn::link;
use crate::{Platform, Result};

/// A copy, with its face. Needs the lock on faces.
pub(super) async fn picture(
    conn: &mut PgConnection,
    platform: &Platform,
    from: &Report,
    picture: StoredPicture,
    to: &Customer,
    slot: Slot,
    copies: &mut Copies,
) -> Result<()> {
    let original = (picture, &from.customer.key);
    let (id, seen) = copies
        .add(conn, platform, original, (to.id, &to.key), slot)
        .await?;
    match seen.and_then(|seen| seen.face) {
        Some(face) => analysis::faces::add(conn, &to.key, id, &face).await,
        None => Ok(()),
    }
}

/// The whole report, with its requests. Returns the pictures that their copies replace.
pub(crate) async fn report(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &mut Report,
    to: &Customer,
    copies: &mut Copies,
) -> Result<Vec<MediaId>> {
    let mut replaced = Vec::new();
    for stored in pictures::of_all_tries(conn, report.id).await? {
        // One side has room for one picture, so the original makes way first.
        sqlx::query!(
            "update media set report_id = null where id = $1",
            stored.id.uuid()
        )
        .execute(&mut *conn)
        .await?;
        picture(conn, platform, report, stored, to, stored.slot, copies).await?;
        store::forget(conn, stored.id).await?;
        replaced.push(stored.id);
    }
    let notes = sqlx::query!(
        r#"select position, note as "note!" from report_history where report_id = $1 and note is not null"#,
        report.id.uuid()
    );
    let old_key = &report.customer.key;
    for row in notes.fetch_all(&mut *conn).await? {
        let plain = old_key.open_bytes(HISTORY_NOTE, report.id, &row.note)?;
        let note = to.key.seal_bytes(HISTORY_NOTE, report.id, &plain)?;
        sqlx::query!(
            "update report_history set note = $2 where position = $1",
            row.position,
            note
        )
        .execute(&mut *conn)
        .await?;
    }
    link::transfer_with(conn, platform, report, to).await?;
    analysis::stored::reseal(conn, report, &to.key).await?;
    for mut request in Request::of_report(conn, report).await? {
        request.move_to(conn, report.id, to).await?;
    }
    sqlx::query!(
        "update reports set customer_id = $2 where id = $1",
        report.id.uuid(),
        to.id.uuid()
    )
    .execute(&mut *conn)
    .await?;
    // An erasure of either must find the other.
    sqlx::query!(
        "insert into passed_reports (from_id, to_id) values ($1, $2) on conflict do nothing",
        report.customer.id.uuid(),
        to.id.uuid()
    )
    .execute(&mut *conn)
    .await?;
    let earlier = std::mem::replace(&mut report.customer, to.clone());
    report.save(conn, platform).await?;
    screening::transfer_dismissals(conn, platform, &earlier, to).await?;
    if report.status == ReportStatus::Cleared {
        let document = report.details.document.for_screening(report.document_type);
        screening::record_clearance(
            conn,
            platform,
            to.id,
            &report.details.person.biography,
            document,
        )
        .await?;
    }
    Ok(replaced)
}
