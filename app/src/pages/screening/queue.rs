//! The hits that wait for a decision, a row for each case, longest wait first.

use countersign::console::exports::ListName;
use countersign::people::screening::{Hit, HitStatus};
use countersign::platform::listing::{FilterValue, ListQuery};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, List, choice, choices_of, column, console, empty_state, export_link,
        page_header, person_link, status_badge, two_lines,
    },
    functions::screening,
    page::{Reply, Visit},
    paths,
    shared::hit_comparison::{gravest, listed_name, score},
};

/// The status filter's value for no filter, since the queue starts on open hits.
const ANY: &str = "any";

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ReadIdentities)?;
    let reaches_all = member.identity_scope().is_every_tenant();
    let mut list = List::of(&visit, &["status"]);
    let query = open_unless_asked(list.query()?);
    let page = list.accept(screening::list_hit_cases(query.clone()).await)?;
    let (clock, status) = (Clock::of(&visit), list.status());
    let reply = console(&visit, "Screening", move || {
        let statuses = choices_of(HitStatus::ALL, HitStatus::label);
        let filters = list.filters().search("Search by name or email").one_of(
            "status",
            "Status",
            statuses.chain([choice(ANY, "Any status")]),
        );
        let columns = [
            column("Person"),
            column("Listed as"),
            column("Category"),
            column("Score"),
            column("Hit"),
            column("Identity"),
            column("Opened").sort("openedAt").end(),
        ];
        let rows = page
            .records
            .into_iter()
            .filter_map(|case| row(&case, reaches_all, clock));
        let next_step = "Anyone who resembles an entry on a watchlist appears here for a decision.";
        let empty = empty_state(Icon::Shield, "No open hits", next_step, ());
        (
            page_header("Screening")
                .action(export_link(ListName::Hits, &query))
                .description("People who resemble an entry on a watchlist.")
                .view(),
            filters.view(),
            list.table(&columns, rows.collect(), page.paging, empty),
        )
    });
    Ok(reply.with_status(status))
}

fn open_unless_asked(mut query: ListQuery) -> ListQuery {
    if query.filter("status") == [ANY] {
        query.filters.remove("status");
    } else {
        let open = FilterValue::One(HitStatus::Open.to_string());
        query.filters.entry("status".into()).or_insert(open);
    }
    query
}

fn row(case: &[Hit], with_organisation: bool, clock: Clock) -> Option<Vec<AnyView>> {
    let hit = gravest(case)?.clone();
    let lists = Vec::from_iter(case.iter().map(|hit| hit.list.as_str()));
    let listed = two_lines(listed_name(&hit), lists.join(", "));
    let link = person_link(paths::hit(hit.hit_id), hit.name, hit.hit_id);
    Some(vec![
        if with_organisation {
            two_lines(link, hit.tenant_name)
        } else {
            link
        },
        listed,
        status_badge(hit.matched.category),
        two_lines(score(hit.matched.score), hit.matched.birth.label()),
        status_badge(hit.status),
        status_badge(hit.identity_status),
        clock.relative(hit.opened_at),
    ])
}
