//! What an open recovery case claims about a report. The gate considers it, and such a report gets no ordinary decision.

use sqlx::PgConnection;

use crate::kernel::ids::{IdentityId, RecoveryId, ReportId, RequestId};
use crate::{Error, Result};

/// What an open case claims.
#[derive(Clone, Copy)]
pub struct Claim {
    /// Absent when the account that was named does not exist.
    pub original: Option<IdentityId>,
    /// Granting the claim gives the case's report to that account, as it does for a new device.
    pub takes_report: bool,
}

pub async fn claim_of(conn: &mut PgConnection, report: ReportId) -> Result<Option<Claim>> {
    let found = sqlx::query!(
        "select original_id, kind from recovery_cases where report_id = $1 and resolution is null",
        report.uuid()
    );
    Ok(found.fetch_optional(conn).await?.map(|case| Claim {
        original: case.original_id.map(Into::into),
        takes_report: case.kind == "new_device",
    }))
}

/// The account that the report's open case claims.
pub async fn original_of(conn: &mut PgConnection, report: ReportId) -> Result<Option<IdentityId>> {
    let claim = claim_of(conn, report).await?;
    Ok(claim.and_then(|claim| claim.original))
}

pub async fn refuse_if_open(conn: &mut PgConnection, report: ReportId) -> Result<()> {
    match claim_of(conn, report).await? {
        Some(_) => Err(Error::conflict(
            "This report belongs to a recovery case. Resolve that instead.",
        )),
        None => Ok(()),
    }
}

/// The case, open or not, for which the operator made this request.
pub async fn case_of_request(
    conn: &mut PgConnection,
    request: RequestId,
) -> Result<Option<RecoveryId>> {
    let case = sqlx::query_scalar!(
        "select id from recovery_cases where request_id = $1",
        request.uuid()
    );
    Ok(case.fetch_optional(conn).await?.map(Into::into))
}
