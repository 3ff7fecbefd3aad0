//! The list of requests.

use crate::shared::request_types;
use countersign::console::exports::ListName;
use countersign::verification::records::RequestOutcome;
use countersign::verification::records::RequestType;
use countersign::verification::requests::RequestRow;
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, List, choices_of, column, console, empty_state, new_button, page_header,
        person_link, status_badge, text, text_or_dash, two_lines,
    },
    functions::requests,
    page::{Reply, Visit},
    paths,
    shared::saved_views::Views,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let is_staff = visit.caller.require(Privilege::ListRequests)?.is_operator;
    let mut list = List::of(
        &visit,
        &[
            "outcome",
            "status",
            "types",
            "lapsing",
            "createdAt_start",
            "createdAt_end",
        ],
    );
    let page = list.accept(requests::list_requests(list.query()?).await)?;
    let (clock, status, may_request) = (
        Clock::of(&visit),
        list.status(),
        visit.caller.can(Privilege::ManageRequests),
    );
    let title = if visit.query.has("lapsing") {
        "Requests that lapse within 30 days"
    } else {
        "Requests"
    };
    let views = Views::of(&visit, ListName::Requests).await?;
    let reply =
        console(&visit, "Requests", move || {
            let columns = [
                column("Name").sort("name"),
                column("Outcome").sort("outcome"),
                column("Asks for").sort("types"),
                column("Reference"),
                column("Originator").sort("originator"),
                column("How"),
                column("Created").sort("createdAt").end(),
            ];
            let row = |request: RequestRow| {
                let (status, link) = (
                    status_badge(request.outcome),
                    person_link(paths::request(request.id), request.name, request.id),
                );
                vec![
                    if is_staff {
                        two_lines(link, request.organisation)
                    } else {
                        link
                    },
                    status,
                    text(request_types::labels(&request.all_types)),
                    text_or_dash(request.reference_number),
                    text_or_dash(request.originator),
                    text(request.mode.label()),
                    clock.relative(request.created_at),
                ]
            };
            let outcomes = choices_of(RequestOutcome::ALL, RequestOutcome::label);
            let filters = list
                .filters()
                .search("Search by name, contact or reference")
                .select("outcome", "Outcome", outcomes)
                .keep("lapsing")
                .select(
                    "types",
                    "Type",
                    choices_of(RequestType::ALL, RequestType::label),
                )
                .keep("status");
            let empty = empty_state(
                Icon::Send,
                "No requests yet",
                "Ask a customer to verify, and follow their progress here.",
                (),
            );
            (
                page_header(title)
                    .description("Customers who were asked to prove who they are.")
                    .action(list.export(ListName::Requests))
                    .action(may_request.then(
                        || view! { <a class="btn" href=paths::BULK_REQUESTS>"From a file"</a> },
                    ))
                    .action(may_request.then(|| new_button(paths::NEW_REQUEST, "New request")))
                    .view(),
                views.beside(filters.creation_dates().view()),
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
