//! The daily job that marks a clearance as expired once its document has expired.

use serde::{Deserialize, Serialize};

use crate::kernel::caller::Unattended;
use crate::kernel::ids::ReportId;
use crate::platform::audit::{Action, Entry};
use crate::platform::jobs::Job;
use crate::platform::sweep;
use crate::verification::records::{Record, Report, ReportStatus, Reviewed};
use crate::{Actor, Error, Platform, Result};

/// Marks cleared reports expired once their document is, and returns how many.
pub async fn expire_lapsed(platform: &Platform) -> Result<u64> {
    let lapsed = sqlx::query_scalar!(
        "select id from reports where status = 'cleared' and document_expires_on < $1",
        platform.today()
    );
    let mut count = 0;
    for id in lapsed.fetch_all(&platform.db).await? {
        let expired = expire(platform, id.into()).await;
        let expired = sweep::unless_damaged(platform, "expired documents", id, expired).await?;
        count += u64::from(expired == Some(true));
    }
    Ok(count)
}

/// False for a report that has been erased, merged away or deleted since the sweep began.
async fn expire(platform: &Platform, id: ReportId) -> Result<bool> {
    let mut tx = platform.db.begin().await?;
    let mut report = match Report::lock(&mut tx, platform, ExpireLapsed {}.scope(), id).await {
        Ok(report) if report.status == ReportStatus::Cleared => report,
        Ok(_) | Err(Error::NotFound(_)) => return Ok(false),
        Err(error) => return Err(error),
    };
    let (next, by) = (ReportStatus::Expired, Actor::System);
    report.advance(&mut tx, platform, next, by, None).await?;
    let entry = Entry::by_system(platform, Action::ReportExpired, id);
    entry.record(&mut tx, platform).await?;
    tx.commit().await?;
    Ok(true)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ExpireLapsed {}

impl Job for ExpireLapsed {
    const NAME: &'static str = "expire_lapsed_reports";

    async fn run(self, platform: &Platform) -> Result<()> {
        let expired = expire_lapsed(platform).await?;
        tracing::info!(expired, "marked the reports whose documents have expired");
        Ok(())
    }
}
