//! The merchants that a person's data were shared with.

use sqlx::PgConnection;
use uuid::Uuid;

use super::people::Person;
use crate::Result;

/// A request through which a merchant has, or once had, access.
pub(super) struct SharedRequest {
    pub id: Uuid,
    pub tenant_id: Uuid,
    /// The one that `initiate` gave.
    pub result_id: Uuid,
    pub identity_id: Option<Uuid>,
    pub outcome: String,
}

/// A grant that has ended leaves no row, but the merchant may still have copies. The audit log
/// remembers the consent, and a request in person has it from the start.
pub(super) async fn of(conn: &mut PgConnection, person: &Person) -> Result<Vec<SharedRequest>> {
    let shared = sqlx::query_as!(
        SharedRequest,
        r#"select q.id, q.tenant_id, result_of(q) as "result_id!", q.identity_id, q.outcome from requests q
         where q.customer_id = any($1) and (
           q.mode = 'in-person'
           or exists (select from access_grants where request_id = q.id)
           or exists (select from audit_entries where subject_id = q.id
                      and action in ('request.consented', 'request.shared', 'request.access_revoked')))"#,
        &person.ids
    );
    Ok(shared.fetch_all(conn).await?)
}
