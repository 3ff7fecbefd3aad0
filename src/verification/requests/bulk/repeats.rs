//! Finds the rows whose customers the merchant is already waiting for.

use sqlx::PgConnection;

use super::BatchRow;
use crate::kernel::ids::{RequestId, TenantId};
use crate::people::identities;
use crate::platform::listing::to_strings;
use crate::verification::records::{ContactInfo, Record, Request, RequestOutcome};
use crate::{Platform, Result};

/// Gives each row the open request that it would repeat, as things stand now.
pub(super) async fn mark(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    rows: &mut [BatchRow],
) -> Result<()> {
    for row in rows.iter_mut().filter(|row| row.fault.is_none()) {
        row.open_request_id = open_request(conn, platform, tenant, row).await?;
    }
    Ok(())
}

/// The merchant's newest open request whose link went to the row's contact.
pub(super) async fn open_request(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    row: &BatchRow,
) -> Result<Option<RequestId>> {
    let given = ContactInfo {
        email_address: row.email_address.clone(),
        phone_number: row.phone_number.clone(),
    };
    let Some(contact) = given.primary() else {
        return Ok(None);
    };
    let Some(customer) = identities::holder_of(conn, platform, &contact).await? else {
        return Ok(None);
    };
    let open = Vec::from_iter(
        RequestOutcome::ALL
            .iter()
            .copied()
            .filter(|one| one.is_open()),
    );
    let ids = sqlx::query_scalar!(
        "select id from requests
         where customer_id = any(array(select same_person($1))) and tenant_id = $2 and outcome = any($3)
           and coalesce(outcome_until > $4, true)
         order by created_at desc",
        customer.uuid(),
        tenant.uuid(),
        &to_strings(&open),
        platform.now()
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    // A match through another contact of the same person would tell the merchant that the two belong together.
    let went_there = |request: &Request| {
        let to = request.details.contact.primary();
        to.is_some_and(|to| to.as_str() == contact.as_str())
    };
    let requests = Request::peek_all(conn, platform, &ids).await?;
    Ok(requests
        .into_iter()
        .find(went_there)
        .map(|request| request.id))
}
