//! The report for a period, which a regulator asks for: figures, the rows behind each, and both as a workbook.
//!
//! Start with [`view_period_report`]. The SQL function `period_facts` gives the rows, and every figure is a count of them.

mod rows;
mod sections;
mod view;
mod workbook;

pub use rows::list_period_rows;
pub use sections::ReportSection;
pub use view::*;
pub use workbook::{PeriodWorkbook, export_period_report};

use chrono::{DateTime, Days, NaiveDate, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

use crate::kernel::ids::TenantId;
use crate::kernel::validate;
use crate::platform::listing::{ListQuery, start_of};
use crate::verification::records::outcome;
use crate::{Caller, Error, Member, Platform, Privilege, Result};

const FILTERS: [&str; 3] = ["from", "to", "tenantId"];
const USUAL_DAYS: u64 = 30;

/// Whose facts are counted, and over which days.
struct Period {
    from: NaiveDate,
    to: NaiveDate,
    since: DateTime<Utc>,
    until: DateTime<Utc>,
    merchant: Option<Uuid>,
    identities_of: Option<Uuid>,
}

impl Period {
    /// The rows name requests, reports and hits, so the caller must be able to list all three.
    async fn of<'a>(
        platform: &Platform,
        caller: &'a Caller,
        query: &ListQuery,
    ) -> Result<(&'a Member, Self)> {
        caller.require(Privilege::ListReports)?;
        caller.require(Privilege::ListRequests)?;
        let member = caller.require(Privilege::ReadIdentities)?;
        let to = query
            .choices("to", validate::date)?
            .pop()
            .unwrap_or(platform.today());
        let from = query
            .choices("from", validate::date)?
            .pop()
            .unwrap_or(to - Days::new(USUAL_DAYS - 1));
        if to < from {
            return Err(Error::invalid(
                "filters.to",
                "The end must not be before the start.",
            ));
        }
        let tenant = query.choices("tenantId", TenantId::parse)?.pop();
        let zone = platform.settings.time_zone;
        let merchant = member.verification_scope().narrowed_to(tenant).tenant();
        let identities_of = match member.identity_scope().tenant() {
            // Staff who cannot reach that merchant's identities get none.
            Some(own) if merchant.is_some_and(|merchant| merchant != own) => Some(Uuid::nil()),
            own => own.or(merchant),
        };
        outcome::catch_up(platform).await?;
        Ok((
            member,
            Self {
                from,
                to,
                since: start_of(from, zone),
                until: start_of(to + Days::new(1), zone),
                merchant,
                identities_of,
            },
        ))
    }
}

/// The filters are `from` and `to`, which are the last 30 days unless given. With `tenantId`, staff get a merchant's report.
pub async fn view_period_report(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<PeriodReport> {
    query.allow_filters(&FILTERS)?;
    let (_, period) = Period::of(platform, caller, &query).await?;
    let platform = &platform.for_reading().await;
    figures(&mut *platform.db.acquire().await?, platform, &period).await
}

async fn figures(
    conn: &mut PgConnection,
    platform: &Platform,
    period: &Period,
) -> Result<PeriodReport> {
    let counts = sqlx::query!(
        r#"select section as "section!", figure, count(*) as "count!",
                  percentile_cont(array[0.5, 0.9]) within group (order by seconds) as seconds
           from period_facts($1, $2, $3, $4) group by grouping sets ((section, figure), (section))"#,
        period.merchant,
        period.identities_of,
        period.since,
        period.until
    );
    let counts = counts.fetch_all(&mut *conn).await?;
    let counted = |section: ReportSection, figure: Option<&str>| {
        counts
            .iter()
            .find(|row| row.section == section.as_str() && row.figure.as_deref() == figure)
    };
    let summed_up = |&section: &ReportSection| {
        let count = |figure| counted(section, figure).map_or(0, |row| row.count);
        let figures = section
            .figures()
            .into_iter()
            .map(|(figure, label)| ReportFigure {
                figure: figure.into(),
                label: label.into(),
                count: count(Some(figure)),
            });
        SectionFigures {
            section,
            title: section.label().into(),
            about: section.about().into(),
            total: count(None),
            figures: figures.collect(),
        }
    };
    let sections = ReportSection::ALL
        .iter()
        .filter(|section| period.merchant.is_none() || !section.is_for_staff());
    let seconds = counted(ReportSection::Times, None)
        .and_then(|row| row.seconds.clone())
        .unwrap_or_default();
    let name = sqlx::query_scalar!(
        "select name from tenants where id = $1",
        period.merchant.unwrap_or(platform.operator.uuid())
    );
    Ok(PeriodReport {
        from: period.from,
        to: period.to,
        organisation: name
            .fetch_optional(conn)
            .await?
            .ok_or_else(|| Error::not_found("Merchant"))?,
        is_of_all_merchants: period.merchant.is_none(),
        median_seconds_to_decision: seconds.first().copied(),
        ninetieth_percentile_seconds_to_decision: seconds.get(1).copied(),
        sections: sections.map(summed_up).collect(),
    })
}
