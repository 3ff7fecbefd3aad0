//! Charts over a period, and the rows behind each bar. The SQL view `facts_to_chart` defines both.
//!
//! Start with [`view_insights`].

mod bars;
mod counts;
mod scope;

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::validate;
use crate::platform::listing::{ListQuery, Paged, Window};
use crate::verification::cases::{NamedSubject, subject::Subject};
use crate::verification::records::outcome;
use crate::{Caller, Platform, Privilege, Result};
pub(crate) use bars::DURATIONS;
pub use counts::refresh_charts;
use scope::Scope;

words! {
    /// What a chart counts.
    Measure {
        Volume = "volume", "Requests made";
        Outcomes = "outcomes", "Decisions";
        TimeToDecision = "timeToDecision", "Time to decision";
        Backlog = "backlog", "Backlog by age";
        Reasons = "reasons", "Rejection reasons";
        DropOut = "dropOut", "Where customers stop";
        Reviewers = "reviewers", "Decisions by reviewer";
        RequestOutcomes = "requestOutcomes", "Requests by outcome";
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Insights {
    /// The first and the last day, in the installation's time zone.
    pub from: NaiveDate,
    pub to: NaiveDate,
    /// What one bar of `volume` spans: `day`, `week` or `month`.
    pub unit: String,
    pub median_seconds_to_decision: Option<f64>,
    /// `reviewers` is for staff, and only over all merchants.
    pub charts: Vec<Chart>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Chart {
    pub measure: Measure,
    pub bars: Vec<Bar>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Bar {
    /// The filter that lists its rows.
    pub bucket: String,
    pub label: String,
    pub count: i64,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct InsightRow {
    #[serde(flatten)]
    pub subject: NamedSubject,
    pub at: DateTime<Utc>,
}

/// The filters are `from`, `to` and, for staff, `tenantId`. The period is the last 30 days unless given.
/// `measure` asks for one chart only, which is quicker.
pub async fn view_insights(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Insights> {
    let member = caller.require(Privilege::ListReports)?;
    query.allow_filters(&["from", "to", "tenantId", "measure"])?;
    let scope = Scope::read(platform, member, &query)?;
    let wanted = query.choices("measure", Measure::parse)?.pop();
    refresh_charts(platform).await?;
    let platform = &platform.for_reading().await;
    let counts = counts::of(platform, &scope, wanted).await?;
    let mut charts = Vec::new();
    for &measure in Measure::ALL
        .iter()
        .filter(|&&measure| wanted.is_none_or(|wanted| wanted == measure))
        .filter(|&&measure| measure != Measure::Reviewers || scope.tenants.is_every_tenant())
    {
        let bars = bars::of(platform, measure, &scope, &counts).await?;
        charts.push(Chart { measure, bars });
    }
    let median_seconds_to_decision = match wanted {
        None | Some(Measure::TimeToDecision) => {
            counts::median_seconds_to_decision(platform, &scope).await?
        }
        Some(_) => None,
    };
    Ok(Insights {
        from: scope.from,
        to: scope.to,
        unit: scope.unit().into(),
        median_seconds_to_decision,
        charts,
    })
}

/// Newest first. It takes the charts' filters, `measure` (`outcomes` unless given) and `bucket`.
pub async fn list_insight_rows(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<InsightRow>> {
    let member = caller.require(Privilege::ListReports)?;
    query.allow_filters(&["from", "to", "tenantId", "measure", "bucket"])?;
    let measure = query.choices("measure", Measure::parse)?.pop();
    let measure = measure.unwrap_or(Measure::Outcomes);
    if let Measure::Volume | Measure::DropOut | Measure::RequestOutcomes = measure {
        caller.require(Privilege::ListRequests)?;
    }
    let bucket = &query
        .choices("bucket", |field, text| validate::line(field, text, 80))?
        .pop();
    let scope = &Scope::read(platform, member, &query)?;
    outcome::catch_up(platform).await?;
    let platform = &platform.for_reading().await;
    let page = |window: Window| async move {
        let conn = &mut *platform.db.acquire().await?;
        let rows = sqlx::query!(
            r#"select subject_id as "id!", happened_at as "at!", count(*) over () as "total!"
               from insight_facts($1, $2, $3, $4, $5, $6) where measure = $7 and ($8::text is null or bucket = $8)
               order by happened_at desc, subject_id limit $9 offset $10"#,
            scope.tenants.tenant(),
            scope.since,
            scope.until,
            platform.settings.time_zone.name(),
            scope.unit(),
            platform.now(),
            measure.as_str(),
            bucket.as_deref(),
            window.limit,
            window.offset
        )
        .fetch_all(&mut *conn)
        .await?;
        let ids: Vec<_> = rows.iter().map(|row| row.id).collect();
        let subjects = Subject::all(conn, platform, &ids).await?;
        let records = rows.iter().filter_map(|row| {
            Some(InsightRow {
                subject: subjects.get(&row.id)?.named.clone(),
                at: row.at,
            })
        });
        Ok((records.collect(), rows.first().map_or(0, |row| row.total)))
    };
    query.window()?.fetch(page).await
}
