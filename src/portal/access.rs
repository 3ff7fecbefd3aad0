//! A customer takes back their consent.

use super::signed_in;
use crate::{
    Actor, Caller, Error, Platform, Result,
    audit::{self, Entry},
    ids::TenantId,
    reports::stored::Report,
    requests::{RequestStatus, stored::Request},
};

/// The merchant loses every report of the customer at once, and a request that still waited is
/// withdrawn. What the merchant was already told stays with it.
pub async fn revoke_access(platform: &Platform, caller: &Caller, merchant: TenantId) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    let customer = signed_in(&mut tx, platform, caller).await?;
    let revoked = sqlx::query_scalar!(
        "delete from access_grants g using reports r where r.id = g.report_id and r.customer_id = $1 and g.tenant_id = $2 returning g.request_id",
        customer.id.uuid(),
        merchant.uuid()
    );
    let revoked = revoked.fetch_all(&mut *tx).await?;
    if revoked.is_empty() {
        return Err(Error::conflict("This organisation has no access."));
    }
    for report in Report::all_of(&mut tx, &customer).await? {
        for mut request in Request::of_report(&mut tx, &report).await? {
            if !revoked.contains(&request.id.uuid()) {
                continue;
            }
            if request.status.is_open() {
                request.advance(RequestStatus::Withdrawn)?;
                request.save(&mut tx).await?;
            }
            request.emit_grants(&mut tx, platform).await?;
            audit::record(
                &mut tx,
                platform,
                Entry::new(
                    merchant,
                    Actor::Customer(customer.id),
                    "request.access_revoked",
                    request.id,
                ),
            )
            .await?;
        }
    }
    Ok(tx.commit().await?)
}
