//! Lets a job that works through many rows skip a damaged one, and records that it did.

use uuid::Uuid;

use crate::platform::audit::{Action, Entry};
use crate::{Error, Platform, Result};

const ACTION: Action = Action::RecordPassedOver;

/// `None` if the work on `row` failed for a fault of its own, such as a value that does not decrypt.
/// That is logged each time, and audited once. An outage still ends the sweep, which is then retried.
pub(crate) async fn unless_damaged<T>(
    platform: &Platform,
    sweep: &'static str,
    row: impl Into<Uuid>,
    work: Result<T>,
) -> Result<Option<T>> {
    let Err(Error::Internal(_)) = work else {
        return work.map(Some);
    };
    let row = row.into();
    tracing::error!(sweep, %row, "a sweep passed over a damaged row");
    let conn = &mut *platform.db.acquire().await?;
    let reported = sqlx::query_scalar!(
        "select id from audit_entries where subject_id = $1 and action = $2 limit 1",
        row,
        ACTION.as_str()
    );
    if reported.fetch_optional(&mut *conn).await?.is_none() {
        let entry = Entry::by_system(platform, ACTION, row);
        let detail = format!("It is damaged. Sweep: {sweep}.");
        entry.with_detail(detail).record(conn, platform).await?;
    }
    Ok(None)
}
