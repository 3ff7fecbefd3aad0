//! The daily sweep.

use super::{ReportStatus, stored::Report};
use crate::{
    Actor, Platform, Result,
    audit::{self, Entry},
    identities,
};

/// Marks cleared reports expired once their document is, and returns how many.
pub async fn expire_lapsed(platform: &Platform) -> Result<u64> {
    let lapsed = sqlx::query!(
        "select id, customer_id from reports where status = 'cleared' and document_expires_on < $1",
        platform.today()
    )
    .fetch_all(&platform.db)
    .await?;

    let mut count = 0;
    for row in lapsed {
        let mut tx = platform.db.begin().await?;
        let customer = identities::lock(&mut tx, platform, row.customer_id.into()).await?;
        let mut report = Report::load(&mut tx, &customer, row.id.into()).await?;
        if report.status == ReportStatus::Cleared {
            report
                .advance(
                    &mut tx,
                    platform,
                    ReportStatus::Expired,
                    Actor::System,
                    None,
                )
                .await?;
            let entry = Entry::new(
                platform.operator,
                Actor::System,
                "report.expired",
                report.id,
            );
            audit::record(&mut tx, platform, entry).await?;
            tx.commit().await?;
            count += 1;
        }
    }
    Ok(count)
}
