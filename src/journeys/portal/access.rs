//! A customer takes back their consent.

use crate::journeys::sessions::signed_in;
use crate::kernel::ids::TenantId;
use crate::people::identities;
use crate::platform::audit::{Action, Entry};
use crate::say;
use crate::verification::records::{Record, Request};
use crate::{Actor, Caller, Error, Platform, Result};

/// The merchant loses every report of the customer at once, those that a merge took theirs into
/// included, and each request of its that still waited, answered or not, is withdrawn.
/// What the merchant was already told stays with it.
pub async fn revoke_access(platform: &Platform, caller: &Caller, merchant: TenantId) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    let customer = signed_in(&mut tx, platform, caller).await?;
    identities::lock_person(&mut tx, customer.id).await?;
    let requests = sqlx::query!(
        r#"select q.id, q.customer_id, g.request_id is not null as "is_granted!"
           from requests q left join access_grants g on g.request_id = q.id
           where q.report_id in (select held_reports($1)) and q.tenant_id = $2
             and (g.request_id is not null or q.status = 'pending')"#,
        customer.id.uuid(),
        merchant.uuid()
    );
    let requests = requests.fetch_all(&mut *tx).await?;
    if !requests.iter().any(|request| request.is_granted) {
        return Err(Error::conflict(say!("revoke-none")));
    }
    for row in requests {
        let owner = identities::peek(&mut tx, platform, row.customer_id.into()).await?;
        let mut request = Request::load(&mut tx, &owner, row.id.into()).await?;
        request.revoke(&mut tx, platform).await?;
        let (by, action) = (Actor::Customer(customer.id), Action::RequestAccessRevoked);
        let entry = Entry::new(merchant, by, action, request.id);
        entry.record(&mut tx, platform).await?;
    }
    Ok(tx.commit().await?)
}
