//! Moves a reviewer from one case of the queue to the next.

use countersign::{
    Error, ErrorCode, Result,
    cases::{NextCase, SubjectKind},
    ids::{SubjectId, TenantId},
};

use crate::{
    functions::cases,
    page::{Fields, Reply, Visit},
    paths::{self, QUEUE},
};

/// In the address of a case that "Next case" led to. Finishing that case then leads to the next.
const IN_QUEUE: &str = "queue";

/// The filters of the queue that go along from case to case.
pub fn queue_filters(query: &Fields) -> Fields {
    query.filter(|name, value| matches!(name, "kind" | "tenantId") && !value.is_empty())
}

/// Claims the next case and leads to it, or to the queue if there is none.
pub async fn go_to_next(query: &Fields, skip: Option<SubjectId>, done: &str) -> Result<Reply> {
    let filters = queue_filters(query);
    let request = NextCase {
        kind: filters.choice("kind", SubjectKind::parse)?,
        tenant_id: filters.choice("tenantId", TenantId::parse)?,
        skip,
    };
    Ok(match cases::next_case(request).await? {
        Some(case) => {
            let reply = Reply::redirect(format!(
                "{}?{}",
                paths::subject(case.kind, case.id),
                filters.with(IN_QUEUE, 1).to_query()
            ));
            if done.is_empty() {
                reply
            } else {
                reply.with_notice(format!("{done} Here is the next case."))
            }
        }
        None => Reply::redirect(format!("{QUEUE}?{}", filters.to_query()).trim_end_matches('?'))
            .with_notice(format!("{done} No more cases wait for you.").trim()),
    })
}

/// Where to go when the work on a case is over: on through the queue, or back to `own` page.
pub async fn finish_case(visit: &Visit, own: String, done: &str) -> Result<Reply> {
    match visit.query.has(IN_QUEUE) {
        true => go_to_next(&visit.query, None, done).await,
        false => Ok(Reply::redirect(own).with_notice(done)),
    }
}

/// The decision became a proposal. To the API that is a refusal; to the reviewer, the work is over.
pub fn needs_second_approval(error: &Error) -> bool {
    error.code() == Some(ErrorCode::AwaitingApproval)
}
