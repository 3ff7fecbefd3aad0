//! The chart of the last two weeks. Its decisions are those that Insights counts.

use chrono::Days;

use super::Day;
use crate::console::insights::refresh_charts;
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
    refresh_charts(platform).await?;
    let rows = sqlx::query!(
        r#"select width_bucket(at, $3::timestamptz[]) as "day!", status as "status!", sum(n)::bigint as "count!"
           from live_tallies where list = $1 and tenant_id = $2 and at >= ($3::timestamptz[])[1] and status = 'submitted' group by 1, 2
           union all
           select day - $4 + 1, bucket, n from chart_counts where tenant_id = $2 and day >= $4 and measure = 'outcomes'"#,
        tenant.map_or("steps", |_| "shared_steps"),
        tenant.unwrap_or_default(),
        &starts,
        first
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
