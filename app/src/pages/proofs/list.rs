//! The list of proofs.

use countersign::console::exports::ListName;
use countersign::verification::proofs::ProofRow;
use countersign::verification::records::{ReportStatus, RequestType};
use countersign::{Privilege, Result};

use crate::{
    components::{
        Clock, Icon, List, choice, choices_of, column, console, empty_state, page_header,
        person_link, status_badge, text, text_or_dash, two_lines,
    },
    functions::proofs,
    page::{Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let is_staff = visit.caller.require(Privilege::ListReports)?.is_operator;
    let mut list = List::of(
        &visit,
        &["status", "type", "createdAt_start", "createdAt_end"],
    );
    let page = list.accept(proofs::list_proofs(list.query()?).await)?;
    let (clock, status) = (Clock::of(&visit), list.status());
    let reply = console(&visit, "Proofs", move || {
        let statuses = ReportStatus::ALL
            .iter()
            .filter(|status| !matches!(status, ReportStatus::Expired | ReportStatus::Duplicated));
        let filters = list
            .filters()
            .search("Search by name, address or company number")
            .select(
                "type",
                "Type",
                choices_of(RequestType::PROOFS, RequestType::label),
            )
            .select(
                "status",
                "Status",
                statuses.map(|status| choice(status, status.label())),
            );
        let columns = [
            column("Name").sort("name"),
            column("Type").sort("type"),
            column("Status").sort("status"),
            column("As stated"),
            column("Created").sort("createdAt").end(),
        ];
        let row = |proof: ProofRow| {
            let link = person_link(paths::proof(proof.id), proof.name, proof.id);
            vec![
                if is_staff {
                    two_lines(link, proof.organisation)
                } else {
                    link
                },
                text(proof.kind.label()),
                status_badge(proof.status),
                text_or_dash(Some(proof.stated.summary(proof.kind))),
                clock.relative(proof.created_at),
            ]
        };
        let empty = empty_state(
            Icon::Building,
            "No proofs yet",
            "Ask for an address, an income, a qualification, a reference or a company in a new request.",
            (),
        );
        (
            page_header("Proofs").action(list.export(ListName::Proofs)).description("Addresses, companies and the other documents that requests ask for beside an ID.").view(),
            filters.creation_dates().view(),
            list.table(&columns, page.records.into_iter().map(row).collect(), page.paging, empty),
        )
    });
    Ok(reply.with_status(status))
}
