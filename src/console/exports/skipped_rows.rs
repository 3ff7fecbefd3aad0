//! The rows of a bulk file that get no request, as a file to mend and upload again.

use serde_json::json;

use super::cells::{self, Column};
use crate::kernel::ids::BatchId;
use crate::platform::audit::{Action, Entry};
use crate::verification::requests;
use crate::{Caller, Platform, Result};

/// The columns of a bulk file, then where each row was and why it is skipped.
const COLUMNS: &[Column] = &[
    ("name", "/row/name"),
    ("email", "/row/emailAddress"),
    ("phone", "/row/phoneNumber"),
    ("reference", "/row/referenceNumber"),
    ("originator", "/row/originator"),
    ("line", "/row/line"),
    ("reason", "/reason"),
];

/// Audited, like any export.
pub async fn export_skipped_rows(
    platform: &Platform,
    caller: &Caller,
    id: BatchId,
) -> Result<Vec<u8>> {
    let mut file = cells::header(COLUMNS);
    for row in requests::skipped_rows(platform, caller, id).await? {
        let repeats = row
            .open_request_id
            .map(|id| format!("The request {id} was open."));
        let reason = row.fault.clone().or(repeats);
        file.extend(cells::line(COLUMNS, &json!({ "row": row, "reason": reason })).bytes());
    }
    Entry::by(caller.member()?, Action::ListExported, id)
        .with_detail("The skipped rows of a bulk file.")
        .record(&mut *platform.db.acquire().await?, platform)
        .await?;
    Ok(file)
}
