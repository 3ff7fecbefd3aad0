//! Charts and the report for a period, with their rows, and exports.

use axum::{body::Body, response::Response};
use countersign::Privilege::ListReports;
use countersign::Result;
use countersign::console::exports::{self, Export, ListName};
use countersign::console::insights::{InsightRow, Insights};
use countersign::console::period_report::{self, PeriodReport, PeriodRow};
use countersign_app::functions::{current, dashboard};
use futures_util::stream;

use super::{
    Section,
    endpoint::Endpoint,
    input::{Listing, PathWord},
    reply::{CSV, Page, attachment},
};

const WORKBOOK: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

pub fn section() -> Section {
    let endpoints = vec![
        Endpoint::get("/api/v1/insights", "Get the charts", charts).notes("Filters: `from` and `to`, as dates, and for staff `tenantId`. With `measure`, only that chart is given. A merchant gets its own figures.").needs(ListReports),
        Endpoint::get("/api/v1/insights/rows", "List the rows of a chart", rows).notes("The same filters, with `measure` and optionally `bucket`.").needs(ListReports),
        Endpoint::get("/api/v1/period-report", "Get the report for a period", report).notes("Filters: `from` and `to`, as dates, and for staff `tenantId`. It also needs the privileges to list requests and to read identities.").needs(ListReports),
        Endpoint::get("/api/v1/period-report/rows", "List the rows of a figure of the report", report_rows).notes("The same filters, with `section` and optionally `figure`.").needs(ListReports),
        Endpoint::download("/api/v1/period-report/workbook", "Download the report as a workbook", WORKBOOK, workbook).notes("The figures and all their rows, by the report's filters.").needs(ListReports),
        Endpoint::download("/api/v1/exports/{list}", "Export a list", "text/csv", export).notes(
            "Streams every row that the query's keywords and filters find, in the list's usual order. It needs the list's own privilege. \
             The lists are `queue`, `requests`, `results`, `trns`, `authentications`, `meetings`, `recoveries`, `identities`, `hits`, \
             `events`, `insights`, `dashboard`, `audit`, `outbox`, `webhooks`, `deliveries`, `team`, `merchants`, `api-keys`, \
             `watchlists`, `editions` and `rules`.",
        ),
    ];
    Section {
        title: "Insights and exports",
        endpoints,
    }
}

async fn charts(Listing(query): Listing) -> Result<Insights> {
    Ok(dashboard::view_insights(query).await?)
}

async fn rows(Listing(query): Listing) -> Result<Page<InsightRow>> {
    Ok(dashboard::list_insight_rows(query).await?.into())
}

async fn report(Listing(query): Listing) -> Result<PeriodReport> {
    Ok(dashboard::view_period_report(query).await?)
}

async fn report_rows(Listing(query): Listing) -> Result<Page<PeriodRow>> {
    Ok(dashboard::list_period_rows(query).await?.into())
}

async fn workbook(Listing(query): Listing) -> Result<Response> {
    let (platform, caller) = current()?;
    let workbook = period_report::export_period_report(&platform, &caller, query).await?;
    Ok(attachment(WORKBOOK, &workbook.file_name, workbook.bytes))
}

/// A server function cannot stream, so this calls the operation itself. A failure part of the way
/// breaks the connection, so that a short file is not taken for a whole one.
async fn export((PathWord(list), Listing(query)): (PathWord, Listing)) -> Result<Response> {
    let (platform, caller) = current()?;
    let export =
        exports::start_export(&platform, &caller, ListName::parse("list", &list)?, query).await?;
    let name = export.file_name();
    let parts = stream::try_unfold(export, |mut export: Export| async move {
        export.next_part().await.map(|part| Some((part?, export)))
    });
    Ok(attachment(CSV, &name, Body::from_stream(parts)))
}
