//! Whom an event is about, and the id by which its workspace may know them.
//!
//! A customer's id is the same for every merchant, and its first bits say when they were first asked. So a merchant
//! sees it only through a request that has a grant. Through any other, it sees the [`stand_in`].

use sqlx::PgConnection;
use uuid::Uuid;

use super::Context;
use crate::kernel::ids::{IdentityId, RequestId, TenantId};
use crate::platform::crypto::PersonKey;
use crate::{Error, Platform, Result};

/// The id that stands for whoever is behind a request. It is the request's own, which tells its merchant nothing.
pub(crate) fn stand_in(request: RequestId) -> IdentityId {
    request.uuid().into()
}

/// Where an event is stored.
pub(super) struct Filing {
    pub key: PersonKey,
    /// None for an event about a stand-in, which is never filed under the customer.
    pub contact: Option<Uuid>,
    /// The request through which the workspace knows a principal that is not its own identity.
    pub request: Option<Uuid>,
}

impl Filing {
    pub async fn of(
        conn: &mut PgConnection,
        platform: &Platform,
        context: Context,
        principal: Option<IdentityId>,
    ) -> Result<Self> {
        let keyring = &platform.keyring;
        let Some(principal) = principal else {
            return Ok(Self {
                key: keyring
                    .tenant_key(conn, context.tenant, platform.now())
                    .await?,
                contact: None,
                request: None,
            });
        };
        // An event about a stand-in takes the customer's key all the same, so that their erasure reaches it.
        let found = sqlx::query!(
            "select key_of(id) as key, id as contact, case when tenant_id <> $2 then coalesce(
                        (select id from requests where id = $3 and tenant_id = $2),
                        (select request_id from authentications where id = $3 and tenant_id = $2),
                        (select q.id from requests q join access_grants g on g.request_id = q.id
                         where q.customer_id = $1 and q.tenant_id = $2 order by q.created_at limit 1),
                        $3) end as request
             from identities where id = $1
             union all select key_of(customer_id), null, id from requests where id = $1 and tenant_id = $2",
            principal.uuid(),
            context.tenant.uuid(),
            context.conversation
        );
        let found = found.fetch_optional(conn).await?;
        let found = found.ok_or_else(|| Error::not_found("Identity"))?;
        Ok(Self {
            key: keyring.open_key(&found.key)?,
            contact: found.contact,
            request: found.request,
        })
    }
}

/// A workspace knows its own identities, the stand-ins of its requests, and the customers who have given it access.
pub(super) async fn require_known(
    conn: &mut PgConnection,
    workspace: TenantId,
    id: IdentityId,
) -> Result<()> {
    let known = sqlx::query_scalar!(
        "select id from identities i
         where id = $2 and deleted_at is null
           and (tenant_id = $1 or exists (select from requests q join access_grants g on g.request_id = q.id
                                          where q.customer_id = i.id and q.tenant_id = $1))
         union all select id from requests where id = $2 and tenant_id = $1",
        workspace.uuid(),
        id.uuid()
    );
    match known.fetch_optional(conn).await? {
        Some(_) => Ok(()),
        None => Err(Error::not_found("Identity")),
    }
}
