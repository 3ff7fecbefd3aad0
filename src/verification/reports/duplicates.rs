//! Other customers who hold the same document number or TRN.

use sqlx::PgConnection;

use super::{Duplicate, DuplicateReport};
use crate::kernel::ids::{IdentityId, ReportId};
use crate::platform::locks;
use crate::verification::records::{Details, Report, ReportDetails};
use crate::{Platform, Result};

/// Holds a lock on the number until the transaction ends, so that of two customers cleared at once
/// with one number, the second is caught.
pub async fn cleared_for_another(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
) -> Result<bool> {
    let Some(digest) = report.details.number_digest(platform) else {
        return Ok(false);
    };
    locks::hold(conn, &digest).await?;
    let found = sqlx::query_scalar!(
        "select id from reports
         where number_digest = $1 and customer_id <> $2 and status in ('cleared', 'expired') limit 1",
        digest,
        report.customer.id.uuid()
    );
    Ok(found.fetch_optional(conn).await?.is_some())
}

/// Other customers' reports with this report's document number or TRN.
pub(super) async fn of(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
) -> Result<Vec<ReportId>> {
    let number = report.details.number_digest(platform);
    let trn = report.trn_digest(platform);
    let others = sharing(conn, platform, report.customer.id, number, trn).await?;
    let reports = others.iter().flat_map(|other| &other.reports);
    Ok(reports.map(|other| other.id).collect())
}

/// The other customers who have either digest.
pub async fn sharing(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: IdentityId,
    number_digest: Option<Vec<u8>>,
    trn_digest: Option<Vec<u8>>,
) -> Result<Vec<Duplicate>> {
    let rows = sqlx::query!(
        "select r.id, r.customer_id, r.status, r.details, key_of(r.customer_id) as key
         from reports r
         where (r.number_digest = $2 or r.trn_digest = $3) and r.customer_id <> $1 and r.status not in ('deleted', 'duplicated')
         order by r.customer_id, r.created_at desc limit 50",
        customer.uuid(),
        number_digest,
        trn_digest
    )
    .fetch_all(conn)
    .await?;

    let mut others: Vec<Duplicate> = Vec::new();
    for row in rows {
        let key = platform.keyring.open_key(&row.key)?;
        let details = ReportDetails::open(&key, row.id, &row.details)?;
        let report = DuplicateReport {
            id: row.id.into(),
            status: row.status.parse()?,
            name: details.name(),
        };
        match others
            .last_mut()
            .filter(|other| other.id.uuid() == row.customer_id)
        {
            Some(other) => other.reports.push(report),
            None => others.push(Duplicate {
                id: row.customer_id.into(),
                first_name: details.person.biography.first_name,
                last_name: details.person.biography.last_name,
                email_address: details.person.contact.email_address,
                unique_id: details.trn,
                reports: vec![report],
            }),
        }
    }
    Ok(others)
}
