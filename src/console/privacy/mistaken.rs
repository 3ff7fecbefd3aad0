//! Removing the customer record that a mistyped contact left behind.

use sqlx::PgConnection;

use super::{erase::erase, people::Person};
use crate::kernel::ids::{IdentityId, RequestId};
use crate::people::legal_holds;
use crate::{Actor, Platform, Result};

/// `former` had `request` until its contact was corrected. If it was made for that request, and nothing else has
/// happened to it, it holds only the person's name beside a stranger's contact, where their erasure would not find it.
pub(crate) async fn erase_if_mistaken(
    conn: &mut PgConnection,
    platform: &Platform,
    former: IdentityId,
    request: RequestId,
) -> Result<()> {
    let unused = sqlx::query_scalar!(
        "select i.id from identities i join requests q on q.id = $2
         where i.id = $1 and i.created_at >= q.created_at and i.updated_at = i.created_at
           and not exists (select from reports where customer_id = i.id)
           and not exists (select from trn_reports where customer_id = i.id)
           and not exists (select from authentications where customer_id = i.id and selfie_id is not null)",
        former.uuid(),
        request.uuid()
    );
    if unused.fetch_optional(&mut *conn).await?.is_none() {
        return Ok(());
    }
    let person =
        Person::lock_only(conn, platform, platform.operator.uuid(), &[former.uuid()]).await?;
    if legal_holds::covering(conn, &person.ids).await?.is_none() {
        let detail = "It was made for a contact that the merchant has corrected.";
        erase(conn, platform, Actor::System, &person, detail).await?;
    }
    Ok(())
}
