//! The list of authentications.

use countersign::console::exports::ListName;
use countersign::verification::authentications::{AuthenticationRow, AuthenticationStatus};
use countersign::{Privilege, Result};

use crate::{
    components::{
        Clock, Icon, List, choices_of, column, console, empty_state, page_header, person_link,
        status_badge, text, text_or_dash,
    },
    functions::authentications,
    page::{Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let is_staff = visit.caller.require(Privilege::ListReports)?.is_operator;
    let mut list = List::of(&visit, &["status", "createdAt_start", "createdAt_end"]);
    let page = list.accept(authentications::list_authentications(list.query()?).await)?;
    let (clock, status) = (Clock::of(&visit), list.status());
    let reply = console(&visit, "Authentications", move || {
        let statuses = choices_of(AuthenticationStatus::ALL, AuthenticationStatus::label);
        let filters = list
            .filters()
            .search("Search by name, number or contact")
            .select("status", "Status", statuses);
        let mut columns = vec![
            column("Name").sort("name"),
            column("Status").sort("status"),
            column("Document"),
            column("Reference"),
        ];
        columns.extend(is_staff.then(|| column("Merchant")));
        columns.push(column("Started").sort("createdAt").end());
        let row = |one: AuthenticationRow| {
            let mut cells = vec![
                person_link(paths::authentication(one.id), one.name, one.id),
                status_badge(one.status),
                text_or_dash(one.document_type.map(|kind| kind.label())),
                text_or_dash(one.meta.account_number),
            ];
            cells.extend(is_staff.then(|| text(one.organisation)));
            cells.push(clock.relative(one.created_at));
            cells
        };
        let empty = empty_state(
            Icon::Camera,
            "No authentications yet",
            "Open a request and choose “Authenticate by face”.",
            (),
        );
        (
            page_header("Authentications").action(list.export(ListName::Authentications)).description("Customers who were asked to confirm with a selfie that it is them. Start one from a request.").view(),
            filters.creation_dates().view(),
            list.table(&columns, page.records.into_iter().map(row).collect(), page.paging, empty),
        )
    });
    Ok(reply.with_status(status))
}
