//! The results behind one figure of the dashboard.

use countersign::{
    Error, Result,
    dashboard::{Category, DateRange},
    listing::{Paged, Paging},
};

use crate::{
    components::{Clock, Icon, List, console, empty_state, page_header},
    functions::dashboard,
    page::{Reply, Visit},
    pages::reports::list::{columns, row},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let is_staff = visit.caller.member()?.is_operator;
    let category = Category::parse("category", visit.param("category"))
        .map_err(|_| Error::not_found("Page"))?;
    let dates = DateRange {
        from_date: visit.query.opt("fromDate"),
        to_date: visit.query.opt("toDate"),
    };
    let found = dashboard::dashboard_category(
        visit.param("documentType").into(),
        category.to_string(),
        dates,
    )
    .await;
    let total = found.as_ref().map_or(0, |found| found.count);
    let mut list = List::of(&visit, &["fromDate", "toDate"]);
    let page = list.accept(found.map(|found| Paged {
        paging: Paging {
            record_count: found.records.len() as i64,
            page_count: 1,
            current_page: 1,
        },
        records: found.records,
    }))?;
    let about = match page.paging.record_count {
        shown if shown < total => {
            format!("The newest {shown} of {total}. Choose dates, or use Results, to see the rest.")
        }
        _ => format!("{total} in all, newest first."),
    };
    let (clock, status) = (Clock::of(&visit), list.status());
    let reply = console(&visit, category.label(), move || {
        let rows = page
            .records
            .into_iter()
            .map(|report| row(report, clock))
            .collect();
        let empty = empty_state(
            Icon::IdCard,
            "Nothing here",
            "Results appear here as they reach this state.",
            (),
        );
        (
            page_header(category.label())
                .back("/", "Dashboard")
                .description(about)
                .view(),
            list.filters()
                .date("fromDate", "From")
                .date("toDate", "To")
                .view(),
            list.table(&columns(is_staff, false), rows, page.paging, empty),
        )
    });
    Ok(reply.with_status(status))
}
