//! The dashboard: the newest of each kind of result, with exact totals.

mod view;

use chrono::{Days, TimeDelta};
pub use view::*;

use crate::{
    Caller, Error, Member, Platform, Privilege, Result,
    listing::{self, Period, Window},
    reports::{self, ReportRow, ReportSort, ReportStatus, list::Selection},
    requests::{self, RequestStatus},
    trn::{self, TrnSort},
};

const NEWEST: Window = Window {
    limit: 100,
    offset: 0,
};
const RECENT: TimeDelta = TimeDelta::days(7);
const DAYS_CHARTED: u64 = 14;

/// A merchant's figures count only what it may see.
pub async fn dashboard_summary(platform: &Platform, caller: &Caller) -> Result<Summary> {
    let member = caller.require(Privilege::ListReports)?;
    let statuses = ReportStatus::ALL
        .iter()
        .copied()
        .filter(|&status| status != ReportStatus::Deleted)
        .collect();
    let all = Selection {
        statuses,
        ..Selection::default()
    };
    let total = select(platform, member, ResultKind::Id, &all).await?;
    let total_trns = select(platform, member, ResultKind::Trn, &all).await?;
    let newest = |kind, category| in_category(platform, member, kind, category, Period::default());
    let recent_trns = newest(ResultKind::Trn, Category::RecentlyVerified).await?;
    let processing_trns = newest(ResultKind::Trn, Category::Processing).await?;
    let (recent, verified) = (
        newest(ResultKind::Id, Category::RecentlyVerified).await?,
        newest(ResultKind::Id, Category::Verified).await?,
    );
    let (processing, expired) = (
        newest(ResultKind::Id, Category::Processing).await?,
        newest(ResultKind::Id, Category::Expired).await?,
    );
    let pending = if member.can(Privilege::ListRequests) {
        let selection = requests::list::Selection {
            statuses: vec![RequestStatus::Pending],
            ..Default::default()
        };
        requests::list::select(&platform.db, platform, member, &selection, NEWEST).await?
    } else {
        (Vec::new(), 0)
    };
    Ok(Summary {
        counts: Counts {
            total_id_results: total.1,
            pending_requests: pending.1,
            recently_verified_ids: recent.1,
            verified_ids: verified.1,
            processing_ids: processing.1,
            expired_ids: expired.1,
            total_trn_results: total_trns.1,
            recently_verified_trns: recent_trns.1,
            processing_trns: processing_trns.1,
        },
        total_id_results: total.0,
        pending_requests: pending.0,
        recently_verified_ids: recent.0,
        processing_ids: processing.0,
        expired_ids: expired.0,
        daily: daily(platform, member).await?,
        total_trn_results: total_trns.0,
        recently_verified_trns: recent_trns.0,
        processing_trns: processing_trns.0,
    })
}

/// One category of the summary. The dates apply to the clearance in the two verified categories, where
/// they replace the last seven days, and to the creation in the others.
pub async fn dashboard_category(
    platform: &Platform,
    caller: &Caller,
    document_type: String,
    category: String,
    dates: DateRange,
) -> Result<Drilldown> {
    let member = caller.require(Privilege::ListReports)?;
    let kind = ResultKind::parse("documentType", &document_type)
        .map_err(|_| Error::invalid("documentType", "Invalid document type"))?;
    let category = Category::parse("category", &category)
        .map_err(|_| Error::invalid("category", "Invalid category"))?;
    let (from, to) = (
        ("fromDate", dates.from_date.as_deref()),
        ("toDate", dates.to_date.as_deref()),
    );
    let period = Period::parse(platform.settings.time_zone, from, to)?;
    let (records, count) = in_category(platform, member, kind, category, period).await?;
    Ok(Drilldown {
        kind,
        category,
        records,
        count,
    })
}

async fn in_category(
    platform: &Platform,
    member: &Member,
    kind: ResultKind,
    category: Category,
    period: Period,
) -> Result<(Vec<ReportRow>, i64)> {
    let created = |statuses: &[ReportStatus]| Selection {
        statuses: statuses.into(),
        created: period,
        ..Selection::default()
    };
    let cleared = |cleared| Selection {
        statuses: vec![ReportStatus::Cleared],
        cleared,
        sort: Some(ReportSort::ClearedAt),
        ..Selection::default()
    };
    let selection = match category {
        Category::RecentlyVerified if period.start.is_none() && period.end.is_none() => {
            cleared(Period {
                start: Some(platform.now() - RECENT),
                end: None,
            })
        }
        Category::RecentlyVerified | Category::Verified => cleared(period),
        Category::Processing => created(ReportStatus::UNDECIDED),
        Category::Expired => created(&[ReportStatus::Expired]),
    };
    select(platform, member, kind, &selection).await
}

async fn select(
    platform: &Platform,
    member: &Member,
    kind: ResultKind,
    selection: &Selection,
) -> Result<(Vec<ReportRow>, i64)> {
    if kind == ResultKind::Id {
        return reports::list::select(&platform.db, platform, member, selection, NEWEST).await;
    }
    let selection = trn::list::Selection {
        statuses: selection.statuses.clone(),
        created: selection.created,
        cleared: selection.cleared,
        sort: (selection.sort == Some(ReportSort::ClearedAt)).then_some(TrnSort::ClearedAt),
        ..Default::default()
    };
    let (rows, count) = trn::list::select(platform, member, &selection, NEWEST).await?;
    Ok((rows.into_iter().map(Into::into).collect(), count))
}

async fn daily(platform: &Platform, member: &Member) -> Result<Vec<Day>> {
    let first = platform.today() - Days::new(DAYS_CHARTED - 1);
    let dates: Vec<_> = first.iter_days().take(DAYS_CHARTED as usize).collect();
    let starts: Vec<_> = dates
        .iter()
        .map(|&date| listing::start_of(date, platform.settings.time_zone))
        .collect();
    let rows = sqlx::query!(
        r#"select width_bucket(h.created_at, $2::timestamptz[]) as "day!", h.status, count(*) as "count!"
           from report_history h
           where h.created_at >= ($2::timestamptz[])[1] and not h.is_remark
             and ($1::uuid is null
                  or exists (select from access_grants g where g.tenant_id = $1 and g.report_id = h.report_id))
           group by 1, 2"#,
        member.confined_to(),
        &starts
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
