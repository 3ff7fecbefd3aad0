//! What one merchant has entered under the same name and contact. The name must match too, because a clerk or a family
//! may give one contact for many people. Only the merchant's own words are compared, so this tells it nothing new.

use sqlx::PgConnection;
use uuid::Uuid;

use crate::kernel::ids::{IdentityId, TenantId};
use crate::people::identities::stored::{Identity, contact_digest};
use crate::people::screening::names;
use crate::verification::records::{Record, Request};
use crate::{Platform, Result, TenantScope};

fn is_same(name: &str, other: &str) -> bool {
    name == other || names::compare(name, other).is_match
}

/// Without those that name a record of the merchant's, which is then their page.
pub(super) async fn requests(
    conn: &mut PgConnection,
    platform: &Platform,
    merchant: TenantId,
    name: &str,
    contacts: Vec<String>,
) -> Result<Vec<Uuid>> {
    let queries = contacts.iter().filter_map(|contact| {
        platform
            .keyring
            .search_query(Request::TABLE.search_label, contact)
    });
    let found = sqlx::query_scalar!(
        "select id from requests q where tenant_id = $1 and search @@ $2::text::tsquery
           and not exists (select from identities where id = q.identity_id and deleted_at is null) order by created_at desc limit 1000",
        merchant.uuid(),
        queries.reduce(|one, other| format!("({one}) | ({other})"))
    );
    let found = found.fetch_all(&mut *conn).await?;
    let mut requests = Request::peek_all(conn, platform, &found).await?;
    requests.retain(|request| {
        request
            .details
            .contact
            .clone()
            .all()
            .any(|given| contacts.contains(&given))
            && is_same(name, &request.details.name)
    });
    Ok(requests.iter().map(|request| request.id.uuid()).collect())
}

/// The merchant's own record, for a request that names none.
pub(super) async fn record_for(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
) -> Result<Option<IdentityId>> {
    let digests = Vec::from_iter(
        request
            .details
            .contact
            .clone()
            .all()
            .map(|contact| contact_digest(platform, &contact)),
    );
    let ids = sqlx::query_scalar!(
        "select id from identities where tenant_id = $1 and contact_digest = any($2)",
        request.tenant.uuid(),
        &digests
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    let records = Identity::read(conn, platform, TenantScope::only(request.tenant), &ids)
        .await?
        .into_iter();
    Ok(records
        .filter(|record| is_same(&record.details.legal_name(), &request.details.name))
        .map(|record| record.id)
        .min())
}
