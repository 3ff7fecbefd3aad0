//! All that waits for staff, what is due first at the top.

use countersign::console::exports::ListName;
use countersign::verification::cases::{Lane, OpenCase, QueueCounts, Stage};
use countersign::verification::records::SubjectKind;
use countersign::{Privilege, Result};
use futures_util::future::join;
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, List, Tone, badge, choice, columns_with_end, console, empty_state, grouped,
        page_header, person_link, text, text_or_dash, two_lines,
    },
    functions::cases,
    page::{Fields, Reply, Visit},
    paths::{self, QUEUE},
    shared::{
        case_toolbar,
        next_case::{go_to_next, keeping_place, queue_filters},
        saved_views::Views,
        tenant_filter,
    },
};

pub async fn page(visit: Visit) -> Result<Reply> {
    if let Some(posted) = &visit.form {
        return go_to_next(&visit.query, posted.get("skip").parse().ok(), "").await;
    }
    let mut list = List::of(&visit, &["lane", "kind", "tenantId"]);
    let counts = cases::count_queue(Some(list.query()?));
    let (counts, page) = join(counts, cases::list_queue(list.query()?)).await;
    // A refused filter is shown once, under the filter bar.
    let counts = if page.is_ok() {
        counts?
    } else {
        QueueCounts::default()
    };
    let page = list.accept(page)?;
    let (merchants, views) = (
        tenant_filter::merchants().await?,
        Views::of(&visit, ListName::Queue).await?,
    );
    let (clock, status, query) = (Clock::of(&visit), list.status(), visit.query.clone());
    let is_reviewer = visit.caller.can(Privilege::DecideReports);
    let reply = console(&visit, "Queue", move || {
        let header = page_header("Queue")
            .description(
                "IDs, proofs, TRNs, screening hits and recoveries, in the order in which they are due.",
            )
            .action(list.export(ListName::Queue))
            .action(
                is_reviewer.then(|| case_toolbar::next_button(&query, None, "btn btn-primary")),
            );
        let filters = list
            .filters()
            .select(
                "kind",
                "Kind",
                SubjectKind::CASES.map(|kind| choice(kind, kind.label())),
            )
            .select("tenantId", "Merchant", merchants)
            .keep("lane");
        let columns = columns_with_end(["Case", "Due", "Waits for", "With", "Merchant", "Opened"]);
        let rows = page
            .records
            .into_iter()
            .map(|case| row(case, &query, clock))
            .collect();
        let empty = empty_state(
            Icon::Check,
            "Nothing is waiting",
            "Cases appear here by themselves as customers send them.",
            (),
        );
        view! {
            {header.view()}
            <nav class="lanes" aria-label="Lanes" data-live="lanes">{lanes(&counts, &query)}</nav>
            {views.beside(filters.view())}
            <div data-live="cases">{list.table(&columns, rows, page.paging, empty)}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn lanes(counts: &QueueCounts, query: &Fields) -> Vec<AnyView> {
    let count = |lane| match lane {
        Lane::Mine => counts.mine,
        Lane::Free => counts.free,
        Lane::Overdue => counts.overdue,
        Lane::Escalated => counts.escalated,
        Lane::Approval => counts.approval,
        Lane::Sample => counts.sample,
    };
    let link = |(lane, label, count): (&str, &'static str, i64)| {
        let href = format!(
            "{QUEUE}?{}",
            queue_filters(query).with("lane", lane).to_query()
        );
        let (current, is_late) = (
            (query.get("lane") == lane).then_some("true"),
            lane == Lane::Overdue.as_str() && count > 0,
        );
        view! { <a href=href aria-current=current><span>{label}</span> <strong class:text-danger=is_late>{grouped(count)}</strong></a> }.into_any()
    };
    let others = Lane::ALL
        .iter()
        .map(|&lane| (lane.as_str(), lane.label(), count(lane)));
    [("", "All", counts.all)]
        .into_iter()
        .chain(others)
        .map(link)
        .collect()
}

fn row(case: OpenCase, query: &Fields, clock: Clock) -> Vec<AnyView> {
    let waits_for = match case.stage {
        _ if case.is_escalated => badge(Tone::Warning, "A manager"),
        _ if case.is_own_proposal => badge(Tone::Neutral, "A colleague's approval"),
        Stage::Review if case.is_analysing => badge(Tone::Neutral, "Analysis"),
        Stage::Review => badge(Tone::Info, case.stage.label()),
        Stage::Approval | Stage::Sample | Stage::Recheck => {
            badge(Tone::Warning, case.stage.label())
        }
    };
    vec![
        two_lines(
            person_link(
                keeping_place(paths::subject(case.kind, case.id), query),
                case.name.clone(),
                case.id,
            ),
            case.kind.label(),
        ),
        case_toolbar::due_time(&case, clock),
        waits_for,
        text_or_dash(case_toolbar::held_by(&case)),
        text(case.organisation),
        clock.relative(case.opened_at),
    ]
}
