//! The counts by the day that the charts read. Migration 24 explains how they are kept.

use super::{Measure, Scope};
use crate::verification::records::outcome;
use crate::{Platform, Result};

/// Changes in one transaction.
const BATCH: i32 = 5000;

pub(super) struct Count {
    pub measure: String,
    pub bucket: String,
    pub count: i64,
}

/// Counts what has changed since the last call.
pub async fn refresh_charts(platform: &Platform) -> Result<()> {
    outcome::catch_up(platform).await?;
    let zone = platform.settings.time_zone.name();
    let batch = || {
        sqlx::query_scalar!(
            r#"select refresh_charts($1, $2) as "is_done!""#,
            zone,
            BATCH
        )
    };
    while !batch().fetch_one(&platform.db).await? {}
    Ok(())
}

pub(super) async fn of(
    platform: &Platform,
    scope: &Scope,
    wanted: Option<Measure>,
) -> Result<Vec<Count>> {
    let counts = sqlx::query_as!(
        Count,
        r#"select measure as "measure!", bucket as "bucket!", sum(n)::bigint as "count!"
           from (select measure, case measure when 'volume' then to_char(date_trunc($4, day::timestamp), 'YYYY-MM-DD') else bucket end as bucket, n
                 from chart_counts where tenant_id = coalesce($1, nil_id()) and day between $2 and $3
                 union all
                 select measure, bucket, 1 from insight_facts($1, null, null, null, null, $5) where measure = 'backlog') counted
           where $6::text is null or measure = $6 group by 1, 2"#,
        scope.tenants.tenant(),
        scope.from,
        scope.to,
        scope.unit(),
        platform.now(),
        wanted.map(Measure::as_str)
    );
    Ok(counts.fetch_all(&platform.db).await?)
}

pub(super) async fn median_seconds_to_decision(
    platform: &Platform,
    scope: &Scope,
) -> Result<Option<f64>> {
    let median = sqlx::query_scalar!(
        "select median_time_to_decision($1, $2, $3, $4)",
        scope.tenants.tenant().unwrap_or_default(),
        scope.from,
        scope.to,
        platform.settings.time_zone.name()
    );
    Ok(median.fetch_one(&platform.db).await?)
}
