//! A customer takes back their consent.

use crate::journeys::sessions::signed_in;
use crate::kernel::ids::TenantId;
use crate::people::identities;
use crate::platform::audit::{Action, Entry};
use crate::verification::records::{Record, Request};
use crate::{Actor, Caller, Error, Platform, Result};

/// The merchant loses every report of the customer at once, those that a merge took theirs into
/// included, and a request that still waited is withdrawn. What the merchant was already told stays with it.
pub async fn revoke_access(platform: &Platform, caller: &Caller, merchant: TenantId) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    let customer = signed_in(&mut tx, platform, caller).await?;
    identities::lock_person(&mut tx, customer.id).await?;
    let granted = sqlx::query!(
        "select q.id, q.customer_id from access_grants g join requests q on q.id = g.request_id
         where g.report_id in (select held_reports($1)) and g.tenant_id = $2",
        customer.id.uuid(),
        merchant.uuid()
    );
    let granted = granted.fetch_all(&mut *tx).await?;
    if granted.is_empty() {
        return Err(Error::conflict("This organisation has no access."));
    }
    for grant in granted {
        let owner = identities::peek(&mut tx, platform, grant.customer_id.into()).await?;
        let mut request = Request::load(&mut tx, &owner, grant.id.into()).await?;
        request.revoke(&mut tx, platform).await?;
        let (by, action) = (Actor::Customer(customer.id), Action::RequestAccessRevoked);
        let entry = Entry::new(merchant, by, action, request.id);
        entry.record(&mut tx, platform).await?;
    }
    Ok(tx.commit().await?)
}
