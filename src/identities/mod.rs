//! People. Those who verify through the platform are identities of the operator tenant.

use sqlx::PgConnection;

use crate::{
    Error, Platform, Result,
    contact::Contact,
    crypto::PersonKey,
    ids::{IdentityId, TenantId},
};

#[derive(Clone)]
pub(crate) struct Customer {
    pub id: IdentityId,
    pub key: PersonKey,
}

/// The customer behind a contact. Only the contact that codes go to may name one: otherwise a
/// request could pair a stranger's email with the sender's phone and reach the stranger's clearance.
pub(crate) async fn find_or_create(
    conn: &mut PgConnection,
    platform: &Platform,
    contact: &Contact,
) -> Result<Customer> {
    let digest = platform
        .keyring
        .digest("identities.contact", contact.as_str());
    let (id, key_id) = insert(conn, platform, Some(&digest), None).await?;
    if let Some(id) = id {
        return lock(conn, platform, id).await;
    }
    sqlx::query!("delete from person_keys where id = $1", key_id)
        .execute(&mut *conn)
        .await?;
    let id = sqlx::query_scalar!(
        "select id from identities where tenant_id = $1 and contact_digest = $2",
        platform.operator.uuid(),
        digest
    )
    .fetch_one(&mut *conn)
    .await?;
    lock(conn, platform, id.into()).await
}

/// A customer seen in person, who has proved no contact.
pub(crate) async fn create_temporary(
    conn: &mut PgConnection,
    platform: &Platform,
) -> Result<Customer> {
    let code = format!("temp-{}", hex::encode(rand::random::<[u8; 8]>()));
    let (id, _) = insert(conn, platform, None, Some(&code)).await?;
    lock(
        conn,
        platform,
        id.ok_or_else(|| Error::internal("a temporary customer was not stored"))?,
    )
    .await
}

/// The new identity, unless the contact is taken, and the key that was made for it.
async fn insert(
    conn: &mut PgConnection,
    platform: &Platform,
    contact_digest: Option<&[u8]>,
    temporary_code: Option<&str>,
) -> Result<(Option<IdentityId>, uuid::Uuid)> {
    let now = platform.now();
    let key_id = platform.keyring.create_key(conn, now).await?.id.uuid();
    let id = sqlx::query_scalar!(
        "insert into identities (id, tenant_id, key_id, contact_digest, temporary_code, created_at)
         values ($1, $2, $3, $4, $5, $6)
         on conflict on constraint identities_contact_unique do nothing returning id",
        IdentityId::new(now).uuid(),
        platform.operator.uuid(),
        key_id,
        contact_digest,
        temporary_code,
        now
    )
    .fetch_optional(conn)
    .await?;
    Ok((id.map(Into::into), key_id))
}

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
    )
    .fetch_one(&mut *conn)
    .await?;
    Ok(Customer {
        id,
        key: platform.keyring.load_key(conn, key_id.into()).await?,
    })
}

pub(crate) async fn exists(
    conn: &mut PgConnection,
    tenant: TenantId,
    id: IdentityId,
) -> Result<bool> {
    let found = sqlx::query_scalar!(
        "select id from identities where tenant_id = $1 and id = $2",
        tenant.uuid(),
        id.uuid()
    );
    Ok(found.fetch_optional(conn).await?.is_some())
}

/// A customer counts as verified while they hold a cleared report.
pub(crate) async fn refresh_verified(conn: &mut PgConnection, id: IdentityId) -> Result<()> {
    sqlx::query!(
        "update identities
         set id_verified = exists (select from reports where customer_id = $1 and status = 'cleared')
         where id = $1",
        id.uuid()
    )
    .execute(conn)
    .await?;
    Ok(())
}
