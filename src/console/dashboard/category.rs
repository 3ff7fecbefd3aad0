//! The results behind one figure.

use chrono::TimeDelta;

use super::{Category, DateRange, Drilldown, NEWEST, ResultKind};
use crate::platform::listing::{
    CREATED, ListQuery, Order, Paged, Period, Selection, Window, to_strings,
};
use crate::verification::records::{Report, ReportStatus, Reviewed, TrnReport};
use crate::verification::reports::{self, ReportRow};
use crate::verification::trn;
use crate::{Caller, Error, Member, Platform, Privilege, Result};

const RECENT: TimeDelta = TimeDelta::days(7);
const CLEARED: &str = "cleared_at";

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
    let period = Period::parse(
        platform.settings.time_zone,
        ("fromDate", dates.from_date.as_deref()),
        ("toDate", dates.to_date.as_deref()),
    )?;
    let selection = in_category(platform, member, kind, category, period);
    let (records, count) = select(platform, member, kind, &selection, NEWEST).await?;
    Ok(Drilldown {
        kind,
        category,
        records,
        count,
    })
}

/// One category in pages, for an export. The filter `until` ends the list at a time, whatever its dates.
pub(crate) async fn list_category(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<ReportRow>> {
    let member = caller.require(Privilege::ListReports)?;
    query.allow_filters(&["documentType", "category", "fromDate", "toDate", "until"])?;
    let kind = query.choices("documentType", ResultKind::parse)?.pop();
    let kind = kind.unwrap_or(ResultKind::Id);
    let zone = platform.settings.time_zone;
    let category = Category::of(&query)?;
    let period = query.period(zone, "fromDate", "toDate")?;
    let mut selection = in_category(platform, member, kind, category, period);
    let until = query.period(zone, "fromDate", "until")?.end;
    let (_, period) = &mut selection.period;
    period.end = period.end.into_iter().chain(until).min();
    let window = query.window()?;
    let (records, count) = select(platform, member, kind, &selection, window).await?;
    Ok(window.paged(records, count))
}

impl Category {
    pub(crate) fn of(query: &ListQuery) -> Result<Self> {
        let chosen = query.choices("category", Self::parse)?.pop();
        Ok(chosen.unwrap_or(Self::Verified))
    }

    pub(crate) fn is_dated_by_clearance(self) -> bool {
        matches!(self, Self::RecentlyVerified | Self::Verified)
    }
}

pub(super) fn selection(member: &Member, kind: ResultKind) -> Selection {
    match kind {
        ResultKind::Id => Report::KIND.selection(member),
        ResultKind::Trn => TrnReport::KIND.selection(member),
    }
}

pub(super) fn in_category(
    platform: &Platform,
    member: &Member,
    kind: ResultKind,
    category: Category,
    mut period: Period,
) -> Selection {
    if category == Category::RecentlyVerified && period.start.is_none() && period.end.is_none() {
        period.start = Some(platform.now() - RECENT);
    }
    let time = if category.is_dated_by_clearance() {
        CLEARED
    } else {
        CREATED
    };
    Selection {
        statuses: to_strings(match category {
            Category::RecentlyVerified | Category::Verified => &[ReportStatus::Cleared],
            Category::Processing => ReportStatus::UNDECIDED,
            Category::Expired => &[ReportStatus::Expired],
        }),
        period: (time, period),
        order: Order::Time(time),
        ..selection(member, kind)
    }
}

/// The rows in the window, and how many match in all.
pub(super) async fn select(
    platform: &Platform,
    member: &Member,
    kind: ResultKind,
    selection: &Selection,
    window: Window,
) -> Result<(Vec<ReportRow>, i64)> {
    let mut conn = platform.db.acquire().await?;
    let (ids, total) = selection.page(&mut conn, platform, window).await?;
    let rows = match kind {
        ResultKind::Id => reports::list::rows(&mut *conn, platform, member, &ids).await?,
        ResultKind::Trn => {
            let rows = trn::list::rows(&mut conn, platform, &ids).await?;
            rows.into_iter().map(Into::into).collect()
        }
    };
    Ok((rows, total))
}
