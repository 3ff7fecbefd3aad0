//! The queue of recovery cases.

use countersign::console::exports::ListName;
use countersign::journeys::recovery::{CaseRow, CaseStatus};
use countersign::{Privilege, Result};

use crate::{
    components::{
        Clock, Icon, List, choices_of, columns_with_end, console, empty_state, page_header,
        person_link, status_badge, text, text_or_dash, two_lines,
    },
    functions::recovery,
    page::{Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::DecideReports)?;
    let mut list = List::of(&visit, &["status"]);
    let page = list.accept(recovery::list_cases(list.query()?).await)?;
    let (clock, status) = (Clock::of(&visit), list.status());
    let reply = console(&visit, "Recovery", move || {
        let row = |case: CaseRow| {
            vec![
                two_lines(
                    person_link(
                        paths::recovery(case.recovery_session_id),
                        case.name,
                        case.recovery_session_id,
                    ),
                    case.recovery_id,
                ),
                status_badge(case.status),
                text(case.kind.label()),
                text_or_dash(case.resolution_type.map(|resolution| resolution.label())),
                clock.relative(case.created_at),
            ]
        };
        let columns = columns_with_end(["Claimant", "Status", "Kind", "Resolution", "Begun"]);
        let empty = empty_state(
            Icon::Key,
            "No recovery cases",
            "One appears when a customer who cannot sign in has sent an ID and a selfie.",
            (),
        );
        (
            page_header("Recovery")
                .action(list.export(ListName::Recoveries))
                .description(
                    "People who have lost a contact, taken one over, or come back on a new device.",
                )
                .view(),
            list.filters()
                .select(
                    "status",
                    "Status",
                    choices_of(CaseStatus::ALL, CaseStatus::label),
                )
                .view(),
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
