//! Who else was cleared with a document number or a Taxpayer Registration Number (TRN).

use sqlx::PgConnection;
use uuid::Uuid;

use crate::Result;
use crate::kernel::error::NumberHolder;
use crate::kernel::ids::ReportId;

const MOST: i64 = 5;

/// One report for each customer outside `people` who was cleared with either digest. It is their ID
/// report, unless only a TRN report has the number.
pub(crate) async fn others(
    conn: &mut PgConnection,
    people: &[Uuid],
    number_digest: Option<&[u8]>,
    trn_digest: Option<&[u8]>,
) -> Result<Vec<NumberHolder>> {
    let rows = sqlx::query!(
        r#"select distinct on (customer_id) id as "id!", is_trn_report as "is_trn_report!" from (
               select id, customer_id, false as is_trn_report from reports
               where (number_digest = $2 or trn_digest = $3) and status in ('cleared', 'expired')
               union all select id, customer_id, true from trn_reports where trn_digest = $3 and status = 'cleared') held
           where customer_id <> all($1) order by customer_id, is_trn_report, id desc limit $4"#,
        people,
        number_digest,
        trn_digest,
        MOST
    );
    let rows = rows.fetch_all(conn).await?.into_iter();
    let holders = rows.map(|row| NumberHolder {
        report_id: ReportId::from(row.id).to_string(),
        is_trn_report: row.is_trn_report,
    });
    Ok(holders.collect())
}
