//! Reaching a customer by their id, their contact or something that they own, and locking them.

use sqlx::{AssertSqlSafe, PgConnection};
use uuid::Uuid;

use super::{Customer, stored::contact_digest};
use crate::kernel::contact::Contact;
use crate::kernel::ids::IdentityId;
use crate::{Error, Platform, Result, TenantScope};

/// Every change to a customer's requests and reports takes this lock first, so such changes happen
/// one after another and cannot deadlock.
pub(crate) async fn lock(
    conn: &mut PgConnection,
    platform: &Platform,
    id: IdentityId,
) -> Result<Customer> {
    let key_id = sqlx::query_scalar!(
        "select key_id from identities where id = $1 for no key update",
        id.uuid()
    );
    let key_id = key_id.fetch_one(&mut *conn).await?;
    with_key(conn, platform, id, key_id).await
}

/// Locks a customer and all who were merged with them, in the order of their ids.
pub(crate) async fn lock_person(conn: &mut PgConnection, id: IdentityId) -> Result<Vec<Uuid>> {
    let people = super::same_person(conn, id).await?;
    sqlx::query!(
        "select from identities where id = any($1) order by id for no key update",
        &people
    )
    .execute(conn)
    .await?;
    Ok(people)
}

/// Like [`lock`], but takes no lock.
pub(crate) async fn peek(
    conn: &mut PgConnection,
    platform: &Platform,
    id: IdentityId,
) -> Result<Customer> {
    let key_id = sqlx::query_scalar!("select key_id from identities where id = $1", id.uuid());
    let key_id = key_id.fetch_optional(&mut *conn).await?;
    let key_id = key_id.ok_or_else(|| Error::not_found("User"))?;
    with_key(conn, platform, id, key_id).await
}

/// Loads the key in a statement of its own. A join would miss a key that an erasure created while
/// we waited for the lock.
async fn with_key(
    conn: &mut PgConnection,
    platform: &Platform,
    id: IdentityId,
    key_id: Uuid,
) -> Result<Customer> {
    let key = platform.keyring.load_key(conn, key_id.into()).await?;
    Ok(Customer { id, key })
}

/// The customer whose codes go to this contact, locked.
pub(crate) async fn find(
    conn: &mut PgConnection,
    platform: &Platform,
    contact: &Contact,
) -> Result<Option<Customer>> {
    lock_via(conn, platform, Via::Contact(contact)).await
}

/// Locks the customer of the row `id`. `query` gives that customer's id, if the row `$2` is in the scope `$1`.
pub(crate) async fn lock_owner(
    conn: &mut PgConnection,
    platform: &Platform,
    query: &str,
    scope: TenantScope,
    id: Uuid,
) -> Result<Option<Customer>> {
    lock_via(conn, platform, Via::Row(query, scope, id)).await
}

#[derive(Clone, Copy)]
enum Via<'a> {
    Contact(&'a Contact),
    Row(&'a str, TenantScope, Uuid),
}

/// While we wait for the lock, a recovery may move a contact, a merge may pass a report on, and an
/// erasure may remove either. So the customer is looked up again until it is the one we locked.
async fn lock_via(
    conn: &mut PgConnection,
    platform: &Platform,
    via: Via<'_>,
) -> Result<Option<Customer>> {
    let mut held: Option<Customer> = None;
    loop {
        let found = match via {
            Via::Contact(contact) => holder_of(conn, platform, contact).await?,
            Via::Row(query, scope, id) => {
                let owner = sqlx::query_scalar::<_, Uuid>(AssertSqlSafe(query))
                    .bind(scope.tenant())
                    .bind(id);
                owner.fetch_optional(&mut *conn).await?.map(Into::into)
            }
        };
        match found {
            None => return Ok(None),
            Some(id) if held.as_ref().is_some_and(|held| held.id == id) => return Ok(held),
            Some(id) => held = Some(lock(conn, platform, id).await?),
        }
    }
}

pub(crate) async fn holder_of(
    conn: &mut PgConnection,
    platform: &Platform,
    contact: &Contact,
) -> Result<Option<IdentityId>> {
    let known = sqlx::query_scalar!(
        "select id from identities where tenant_id = $1 and contact_digest = $2",
        platform.operator.uuid(),
        contact_digest(platform, contact.as_str())
    );
    Ok(known.fetch_optional(conn).await?.map(Into::into))
}
