//! Moves a reviewer from one case of the queue to the next.

use countersign::kernel::ids::{SubjectId, TenantId};
use countersign::verification::cases::{Lane, NextCase};
use countersign::verification::records::SubjectKind;
use countersign::{Error, ErrorCode, Result};

use crate::{
    functions::cases,
    page::{Fields, Reply, Visit},
    paths::{self, QUEUE},
};

/// The query parameter that "Next case" adds. With it, finishing a case opens the next one.
const IN_QUEUE: &str = "queue";

/// The queue's lane and filters, which are kept from one case to the next.
pub fn queue_filters(query: &Fields) -> Fields {
    query.filter(|name, value| matches!(name, "lane" | "kind" | "tenantId") && !value.is_empty())
}

/// The filters of the queue that a page was reached from, and whether the reviewer is working through it.
pub fn queue_place(query: &Fields) -> Fields {
    match query.has(IN_QUEUE) {
        true => queue_filters(query).with(IN_QUEUE, 1),
        false => queue_filters(query),
    }
}

/// A link to `url` that keeps the reviewer's place in the queue, as the current page's `query` has it.
pub fn keeping_place(url: impl Into<String>, query: &Fields) -> String {
    let (url, place) = (url.into(), queue_place(query));
    match (place.is_empty(), url.contains('?')) {
        (true, _) => url,
        (false, true) => format!("{url}&{}", place.to_query()),
        (false, false) => format!("{url}?{}", place.to_query()),
    }
}

/// Claims the next case and leads to it, or to the queue if there is none.
pub async fn go_to_next(query: &Fields, skip: Option<SubjectId>, done: &str) -> Result<Reply> {
    let filters = queue_filters(query);
    let lane = filters.choice("lane", Lane::parse)?;
    let request = NextCase {
        kind: filters.choice("kind", SubjectKind::parse)?,
        tenant_id: filters.choice("tenantId", TenantId::parse)?,
        lane,
        skip,
    };
    let Some(case) = cases::next_case(request).await? else {
        // A case that was skipped is still listed.
        let none_left = skip.map_or("No more cases wait", |_| "No other case waits");
        let within = lane.map_or("", |_| " in this lane");
        let notice = format!("{done} {none_left} for you{within}.");
        return Ok(Reply::redirect(keeping_place(QUEUE, &filters)).with_notice(notice.trim()));
    };
    let page = paths::subject(case.kind, case.id);
    let reply = Reply::redirect(keeping_place(page, &filters.with(IN_QUEUE, 1)));
    Ok(match done {
        "" => reply,
        done => reply.with_notice(format!("{done} Here is the next case.")),
    })
}

/// Redirects to the next case if the reviewer is working through the queue, and otherwise to the case's `own` page.
pub async fn finish_case(visit: &Visit, own: String, done: &str) -> Result<Reply> {
    leave_case(visit, keeping_place(own, &visit.query), None, done).await
}

/// Like [`finish_case`], but otherwise to exactly `url`. `skip` is a case that still waits, and is not to come next.
pub async fn leave_case(
    visit: &Visit,
    url: String,
    skip: Option<SubjectId>,
    done: &str,
) -> Result<Reply> {
    match visit.query.has(IN_QUEUE) {
        true => go_to_next(&visit.query, skip, done).await,
        false => Ok(Reply::redirect(url).with_notice(done)),
    }
}

/// Whether the decision was stored as a proposal for a second person to approve. The library
/// reports that as an error, but the reviewer's work on the case is done.
pub fn needs_second_approval(error: &Error) -> bool {
    error.code() == Some(ErrorCode::AwaitingApproval)
}
