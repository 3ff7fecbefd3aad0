//! The chart of the last two weeks. It counts the same decisions as Insights, but from the tallies.

use chrono::Days;

use super::Day;
use crate::platform::listing;
use crate::verification::records::ReportStatus;
use crate::{Member, Platform, Result};

const DAYS_CHARTED: u64 = 14;

pub(super) async fn days(platform: &Platform, member: &Member) -> Result<Vec<Day>> {
    let first = platform.today() - Days::new(DAYS_CHARTED - 1);
    let dates: Vec<_> = first.iter_days().take(DAYS_CHARTED as usize).collect();
    let starts: Vec<_> = dates
        .iter()
        .map(|&date| listing::start_of(date, platform.settings.time_zone))
        .collect();
    let tenant = member.verification_scope().tenant();
    let rows = sqlx::query!(
        r#"select width_bucket(at, $3::timestamptz[]) as "day!", status as "status!", sum(n)::bigint as "count!"
           from (select at, status, n from live_tallies where list = $1 and tenant_id = $2 and at >= ($3::timestamptz[])[1]
                 union all select created_at, status, -1 from uncounted_decisions($4, ($3::timestamptz[])[1])) steps
           group by 1, 2"#,
        tenant.map_or("steps", |_| "shared_steps"),
        tenant.unwrap_or_default(),
        &starts,
        tenant
    )
    .fetch_all(&platform.db)
    .await?;
    let count = |day, status: ReportStatus| {
        rows.iter()
            .find(|row| row.day == day && row.status == status.as_str())
            .map_or(0, |row| row.count)
    };
    let days = dates.into_iter().zip(1..).map(|(date, day)| Day {
        date,
        submitted: count(day, ReportStatus::Submitted),
        cleared: count(day, ReportStatus::Cleared),
        rejected: count(day, ReportStatus::Rejected),
    });
    Ok(days.collect())
}
