//! The list of results.

use countersign::console::exports::ListName;
use countersign::verification::records::ReportStatus;
use countersign::{Privilege, Result};

use crate::{
    components::{Clock, Icon, List, choice, console, document_choices, empty_state, page_header},
    functions::reports,
    page::{Reply, Visit},
    shared::{report_table, saved_views::Views},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let is_staff = visit.caller.require(Privilege::ListReports)?.is_operator;
    let mut list = List::of(
        &visit,
        &["status", "documentType", "createdAt_start", "createdAt_end"],
    );
    let page = list.accept(reports::list_reports(list.query()?).await)?;
    let (clock, status) = (Clock::of(&visit), list.status());
    let views = Views::of(&visit, ListName::Results).await?;
    let reply = console(&visit, "Results", move || {
        let about = if is_staff {
            "What customers sent, and what was decided."
        } else {
            "What customers have shared with you."
        };
        let statuses = ReportStatus::ALL
            .iter()
            .filter(|&&status| status != ReportStatus::Skipped);
        let statuses = statuses.map(|status| choice(status, status.label()));
        let filters = list
            .filters()
            .search("Search by name, number or email")
            .select("status", "Status", statuses)
            .select("documentType", "Document", document_choices());
        let rows = page
            .records
            .into_iter()
            .map(|report| report_table::row(report, clock))
            .collect();
        let empty = empty_state(
            Icon::IdCard,
            "No results yet",
            "A result appears when a customer agrees to a request.",
            (),
        );
        (
            page_header("Results")
                .action(list.export(ListName::Results))
                .description(about)
                .view(),
            views.beside(filters.creation_dates().view()),
            list.table(
                &report_table::columns(is_staff, true),
                rows,
                page.paging,
                empty,
            ),
        )
    });
    Ok(reply.with_status(status))
}
