//! Moves a reviewer from one case of the queue to the next.

use countersign::kernel::ids::{SubjectId, TenantId};
use countersign::verification::cases::NextCase;
use countersign::verification::records::SubjectKind;
use countersign::{Error, ErrorCode, Result};

use crate::{
    functions::cases,
    page::{Fields, Reply, Visit},
    paths::{self, QUEUE},
};

/// The query parameter that "Next case" adds. With it, finishing a case opens the next one.
const IN_QUEUE: &str = "queue";

/// The queue's filters that are kept from one case to the next.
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

/// Redirects to the next case if the reviewer is working through the queue, and otherwise to `own`.
pub async fn finish_case(visit: &Visit, own: String, done: &str) -> Result<Reply> {
    match visit.query.has(IN_QUEUE) {
        true => go_to_next(&visit.query, None, done).await,
        false => Ok(Reply::redirect(own).with_notice(done)),
    }
}

/// Whether the decision was stored as a proposal for a second person to approve. The library
/// reports that as an error, but the reviewer's work on the case is done.
pub fn needs_second_approval(error: &Error) -> bool {
    error.code() == Some(ErrorCode::AwaitingApproval)
}
