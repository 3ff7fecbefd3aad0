//! The list of results.

use countersign::{
    Privilege, Result,
    exports::Listed,
    reports::{ReportRow, ReportStatus},
};
use leptos::prelude::*;

use super::document_choices;
use crate::{
    components::{
        Clock, Column, Icon, List, choices_of, column, console, empty_state, icon, page_header,
        row_link, status_badge, text_or_dash,
    },
    functions::reports,
    page::{Reply, Visit},
    pages::cases::views::Views,
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let is_staff = visit.caller.require(Privilege::ListReports)?.is_operator;
    let mut list = List::of(
        &visit,
        &["status", "documentType", "createdAt_start", "createdAt_end"],
    );
    let page = list.accept(reports::list_reports(list.query()?).await)?;
    let (clock, status) = (Clock::of(&visit), list.status());
    let views = Views::of(&visit, Listed::Results).await?;
    let reply = console(&visit, "Results", move || {
        let about = if is_staff {
            "What customers sent, and what was decided."
        } else {
            "What customers have shared with you."
        };
        let statuses = choices_of(ReportStatus::ALL, ReportStatus::label);
        let filters = list
            .filters()
            .search("Search by name, number or email")
            .select("status", "Status", statuses)
            .select("documentType", "Document", document_choices());
        let rows = page
            .records
            .into_iter()
            .map(|report| row(report, clock))
            .collect();
        let empty = empty_state(
            Icon::IdCard,
            "No results yet",
            "A result appears when a customer agrees to a request.",
            (),
        );
        (
            page_header("Results")
                .action(list.export(Listed::Results))
                .description(about)
                .view(),
            views.beside(
                filters
                    .date("createdAt_start", "From")
                    .date("createdAt_end", "To")
                    .view(),
            ),
            list.table(&columns(is_staff, true), rows, page.paging, empty),
        )
    });
    Ok(reply.with_status(status))
}

pub fn columns(is_staff: bool, sortable: bool) -> Vec<Column> {
    let sorted = |label, key| {
        if sortable {
            column(label).sort(key)
        } else {
            column(label)
        }
    };
    let mut columns = vec![
        sorted("Name", "name"),
        sorted("Status", "status"),
        sorted("Document", "documentType"),
        sorted("Number", "documentNumber"),
    ];
    columns.extend(is_staff.then(|| column("Merchant")));
    columns.push(sorted("Created", "createdAt").end());
    columns
}

pub fn row(report: ReportRow, clock: Clock) -> Vec<AnyView> {
    let picture = match report.media.first() {
        Some(link) => view! { <img src=link.path().to_owned() alt="" loading="lazy" /> }.into_any(),
        None => icon(Icon::User),
    };
    let name = view! { <div class="person"><span>{picture}</span> {row_link(paths::report(report.id), report.name)}</div> };
    let mut cells = vec![
        name.into_any(),
        status_badge(report.status),
        text_or_dash(report.document_type.map(|kind| kind.label())),
        text_or_dash(report.document_number),
    ];
    cells.extend(report.meta.map(|_| text_or_dash(report.organisation)));
    cells.push(clock.relative(report.created_at));
    cells
}
