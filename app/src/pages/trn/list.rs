//! The list of TRN reports.

use countersign::console::exports::ListName;
use countersign::verification::records::{ReportStatus, TrnDocument};
use countersign::verification::trn::TrnRow;
use countersign::{Privilege, Result};

use crate::{
    components::{
        Clock, Icon, List, choice, choices_of, column, console, empty_state, page_header,
        person_link, status_badge, text,
    },
    functions::trn,
    page::{Reply, Visit},
    paths,
    shared::trn_details,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ListReports)?;
    let mut list = List::of(
        &visit,
        &["status", "documentType", "createdAt_start", "createdAt_end"],
    );
    let page = list.accept(trn::list_trn_reports(list.query()?).await)?;
    let (clock, status) = (Clock::of(&visit), list.status());
    let reply = console(&visit, "TRNs", move || {
        let statuses = ReportStatus::ALL.iter().filter(|status| {
            !matches!(
                status,
                ReportStatus::New | ReportStatus::Expired | ReportStatus::Skipped
            )
        });
        let filters = list
            .filters()
            .search("Search by name, TRN or email")
            .select(
                "status",
                "Status",
                statuses.map(|status| choice(status, status.label())),
            )
            .select(
                "documentType",
                "Document",
                choices_of(TrnDocument::ALL, TrnDocument::label),
            );
        let columns = [
            column("Name").sort("name"),
            column("Status").sort("status"),
            column("TRN").sort("documentNumber"),
            column("Document").sort("documentType"),
            column("Register"),
            column("Created").sort("createdAt").end(),
        ];
        let row = |report: TrnRow| {
            let verdict = trn_details::verdict(&report);
            vec![
                person_link(paths::trn_report(report.id), report.name, report.id),
                status_badge(report.status),
                text(report.document_number),
                text(report.document_type.label()),
                verdict,
                clock.relative(report.created_at),
            ]
        };
        let empty = empty_state(
            Icon::Document,
            "No TRNs yet",
            "One appears when a customer sends a TRN card or letter, or when a licence or national ID is cleared.",
            (),
        );
        (
            page_header("TRNs")
                .action(list.export(ListName::Trns))
                .description("Taxpayer Registration Numbers, each held against the register.")
                .view(),
            filters.creation_dates().view(),
            list.table(
                &columns,
                page.records.into_iter().map(row).collect(),
                page.paging,
                empty,
            ),
        )
    });
    Ok(reply.with_status(status))
}
