//! Who is under a legal hold, and so cannot be deleted, and is spared by the retention sweeps.
//! `console/privacy/hold.rs` places and releases the holds.

use sqlx::PgConnection;
use uuid::Uuid;

use crate::Result;
use crate::kernel::ids::IdentityId;

/// The identity whose hold covers one of `ids`, if any does: itself, one that was merged with it, or the account
/// that its recovery case claims.
pub(crate) async fn covering(conn: &mut PgConnection, ids: &[Uuid]) -> Result<Option<IdentityId>> {
    let held = sqlx::query_scalar!(
        "select identity_id from legal_holds where identity_id = any(array(
             select same_person(id) from unnest($1::uuid[]) id
             union select same_person(original_id) from recovery_cases
                   where pending_id = any($1) and original_id is not null
                     and coalesce(resolution not in ('different_user', 'different_persons'), true)))
         order by identity_id = any($1) desc, is_operators desc, created_at limit 1",
        ids
    );
    Ok(held.fetch_optional(conn).await?.map(Into::into))
}

/// What every sweep spares: all who are under a hold, and the records that may be the same people.
pub(crate) struct HeldRecords {
    pub identities: Vec<Uuid>,
    pub keys: Vec<Uuid>,
    /// Their requests and authentications.
    pub conversations: Vec<Uuid>,
}

impl HeldRecords {
    pub async fn load(conn: &mut PgConnection) -> Result<Self> {
        let held = sqlx::query_as!(
            HeldRecords,
            r#"with held as (
                 select identity_id as id from legal_holds
                 union select r.customer_id from reports r join reports p on p.id = r.merged_into join legal_holds h on h.identity_id = p.customer_id
                 union select p.customer_id from reports r join reports p on p.id = r.merged_into join legal_holds h on h.identity_id = r.customer_id
                 union select unnest(array[from_id, to_id]) from passed_reports join legal_holds h on h.identity_id in (from_id, to_id)
                 union select unnest(array[pending_id, original_id]) from recovery_cases
                       join legal_holds h on h.identity_id in (pending_id, original_id) where original_id is not null)
               select array(table held) as "identities!",
                      array(select key_id from identities where id = any(array(table held))) as "keys!",
                      array(select id from requests where customer_id = any(array(table held))
                            union all select id from authentications where customer_id = any(array(table held))) as "conversations!""#
        );
        Ok(held.fetch_one(conn).await?)
    }
}
