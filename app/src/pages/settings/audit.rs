//! The audit log.

use countersign::console::exports::ListName;
use countersign::platform::audit::in_words;
use countersign::tenancy::accounts::AuditRecord;
use countersign::{Privilege, Result};
use futures_util::future::join;
use leptos::prelude::*;

use crate::{
    components::{
        Choice, Clock, Icon, List, columns_with_end, console, empty_state, page_header, text,
        text_or_dash, two_lines,
    },
    functions::accounts,
    page::{Reply, Visit},
    shared::tenant_filter,
};

const FILTERS: &[&str] = &["actorId", "tenantId", "createdAt_start", "createdAt_end"];

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ViewAudit)?;
    let is_operator = member.is_operator;
    let mut list = List::of(&visit, FILTERS);
    let (found, tenants) = join(
        accounts::list_audit(list.query()?),
        tenant_filter::choices(member),
    )
    .await;
    let (page, tenants) = (list.accept(found)?, tenants?.unwrap_or_default());
    let (clock, status) = (Clock::of(&visit), list.status());
    let reply =
        console(&visit, "Audit log", move || {
            let about = "Every change, and every view of a report, newest first.";
            let columns = columns_with_end(["Event", "By", "Subject", "Detail", "When"]);
            let rows = page
                .records
                .into_iter()
                .map(|record| row(record, is_operator, clock))
                .collect();
            let empty = empty_state(
                Icon::History,
                "Nothing recorded yet",
                "Entries appear as people work.",
                (),
            );
            (
                page_header("Audit log")
                    .action(is_operator.then(
                        || view! { <a class="btn" href="/settings/audit/verify">"Verify"</a> },
                    ))
                    .action(list.export(ListName::Audit))
                    .description(about)
                    .view(),
                filters(&list, tenants),
                list.table(&columns, rows, page.paging, empty),
            )
        });
    Ok(reply.with_status(status))
}

fn filters(list: &List, tenants: Vec<Choice>) -> AnyView {
    let mut filters = list.filters().search("Search by event or subject ID");
    if !tenants.is_empty() {
        filters = filters.select("tenantId", "Organisation", tenants);
    }
    filters.keep("actorId").creation_dates().view()
}

fn row(record: AuditRecord, is_operator: bool, clock: Clock) -> Vec<AnyView> {
    let event = in_words(&record.action);
    let event = match is_operator {
        true => two_lines(event, record.tenant_name),
        false => view! { <strong>{event}</strong> }.into_any(),
    };
    let subject = record.subject_id.to_string();
    let history = format!("/settings/audit?keywords={subject}");
    let subject = view! {
        <a class="mono muted hover:underline" href=history title="Everything about this subject">{subject}</a>
    };
    vec![
        event,
        match record.actor_id {
            Some(id) => view! { <a class="hover:underline" href=format!("/settings/audit?actorId={id}") title="Everything that they did">{record.actor_name}</a> }.into_any(),
            None => text(record.actor_name),
        },
        subject.into_any(),
        text_or_dash(record.detail),
        clock.relative(record.created_at),
    ]
}
