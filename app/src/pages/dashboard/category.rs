//! The results behind one figure of the dashboard.

use countersign::console::dashboard::{Category, DateRange, ResultKind};
use countersign::console::exports::ListName;
use countersign::platform::listing::{FilterValue, Paged, Paging};
use countersign::verification::reports::ReportRow;
use countersign::{Error, Result};
use leptos::prelude::AnyView;

use crate::{
    components::{
        Clock, Icon, List, column, console, empty_state, export_link, page_header, person_link,
        status_badge, text, text_or_dash,
    },
    functions::dashboard,
    page::{Reply, Visit},
    paths,
    shared::report_table,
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
            format!(
                "The newest {shown} of {total}. Choose dates to see others, or export them all."
            )
        }
        _ => format!("{total} in all, newest first."),
    };
    let (clock, status) = (Clock::of(&visit), list.status());
    let is_trn = visit.param("documentType") == ResultKind::Trn.as_str();
    let title = if is_trn {
        format!("TRNs: {}", category.label().to_lowercase())
    } else {
        category.label().to_owned()
    };
    let mut whole = list.query().unwrap_or_default();
    for name in ["documentType", "category"] {
        whole
            .filters
            .insert(name.into(), FilterValue::One(visit.param(name).into()));
    }
    let reply = console(&visit, title.clone(), move || {
        let reports = page.records.into_iter();
        let (columns, rows) = match is_trn {
            true => (
                vec![
                    column("Name"),
                    column("Status"),
                    column("TRN"),
                    column("Created").end(),
                ],
                reports
                    .map(|report| trn_row(report, is_staff, clock))
                    .collect(),
            ),
            false => (
                report_table::columns(is_staff, false),
                reports
                    .map(|report| report_table::row(report, clock))
                    .collect(),
            ),
        };
        let empty = empty_state(
            Icon::IdCard,
            "Nothing here",
            "Results appear here as they reach this state.",
            (),
        );
        (
            page_header(title)
                .back("/", "Dashboard")
                .description(about)
                .action((status == 200).then(|| export_link(ListName::Dashboard, &whole)))
                .view(),
            list.filters()
                .date("fromDate", "From")
                .date("toDate", "To")
                .view(),
            list.table(&columns, rows, page.paging, empty),
        )
    });
    Ok(reply.with_status(status))
}

/// Only staff can open a TRN report.
fn trn_row(report: ReportRow, is_staff: bool, clock: Clock) -> Vec<AnyView> {
    let name = if is_staff {
        person_link(paths::trn_report(report.id), report.name, report.id)
    } else {
        text(report.name)
    };
    vec![
        name,
        status_badge(report.status),
        text_or_dash(report.document_number),
        clock.relative(report.created_at),
    ]
}
