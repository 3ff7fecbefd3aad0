//! Customers: the identities behind requests and reports. They belong to the operator's tenant.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    IdentityStatus, IdentityType, find,
    stored::{Identity, IdentityDetails},
};
use crate::kernel::contact::Contact;
use crate::kernel::ids::{IdentityId, TenantId};
use crate::platform::crypto::PersonKey;
use crate::{Platform, Result};

#[derive(Clone)]
pub(crate) struct Customer {
    pub id: IdentityId,
    pub key: PersonKey,
}

impl From<Identity> for Customer {
    fn from(Identity { id, key, .. }: Identity) -> Self {
        Self { id, key }
    }
}

/// What is known of a customer from a request. The name comes from the merchant, so it is not
/// screened. Otherwise anyone could get a stranger denied.
pub(crate) fn as_requested(name: &str, contact: Option<&Contact>) -> IdentityDetails {
    let (first, last) = match name.rsplit_once(' ') {
        Some((first, last)) => (first.trim_end(), Some(last)),
        None => (name, None),
    };
    IdentityDetails {
        email: match contact {
            Some(Contact::Email(address)) => Some(address.clone()),
            _ => None,
        },
        first_name: Some(first.to_owned()),
        last_name: last.map(str::to_owned),
        ..IdentityDetails::default()
    }
}

/// Someone who has no contact until their recovery case is resolved.
pub(crate) async fn create_pending(
    conn: &mut PgConnection,
    platform: &Platform,
    name: &str,
) -> Result<Customer> {
    let identity = individual(conn, platform, as_requested(name, None)).await?;
    identity.insert(conn, platform, None, None).await?;
    Ok(identity.into())
}

/// The soft delete, which frees the contact.
pub(crate) async fn retire(
    conn: &mut PgConnection,
    platform: &Platform,
    id: IdentityId,
) -> Result<()> {
    sqlx::query!(
        "update identities set deleted_at = $2, updated_at = $2, contact_digest = null, search = '', imported_until = null, lapse_announced_for = null where id = $1",
        id.uuid(),
        platform.now()
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// The customer behind a contact, locked. Only the contact that codes go to may name one: otherwise
/// a request could pair a stranger's email with the sender's phone and reach the stranger's clearance.
pub(crate) async fn find_or_create(
    conn: &mut PgConnection,
    platform: &Platform,
    name: &str,
    contact: &Contact,
) -> Result<Customer> {
    // A second round finds whoever a concurrent request created in between.
    loop {
        if let Some(known) = find(conn, platform, contact).await? {
            return Ok(known);
        }
        let identity = individual(conn, platform, as_requested(name, Some(contact))).await?;
        if identity.insert(conn, platform, Some(contact), None).await? {
            return Ok(identity.into());
        }
        let unused_key = identity.key.id.uuid();
        sqlx::query!("delete from person_keys where id = $1", unused_key)
            .execute(&mut *conn)
            .await?;
    }
}

/// A customer seen in person, who has proved no contact.
pub(crate) async fn create_temporary(
    conn: &mut PgConnection,
    platform: &Platform,
    name: &str,
) -> Result<Customer> {
    let code = format!("temp-{}", hex::encode(rand::random::<[u8; 8]>()));
    let identity = individual(conn, platform, as_requested(name, None)).await?;
    identity.insert(conn, platform, None, Some(&code)).await?;
    Ok(identity.into())
}

async fn individual(
    conn: &mut PgConnection,
    platform: &Platform,
    details: IdentityDetails,
) -> Result<Identity> {
    let kind = IdentityType::Individual;
    Identity::new(conn, platform, platform.operator, kind, details).await
}

pub(crate) async fn is_temporary(conn: &mut PgConnection, id: IdentityId) -> Result<bool> {
    let code = sqlx::query_scalar!(
        "select temporary_code from identities where id = $1",
        id.uuid()
    );
    Ok(code.fetch_one(conn).await?.is_some())
}

/// Whether the customer is deleted, and so is every record that was merged with theirs.
pub(crate) async fn is_gone(conn: &mut PgConnection, id: IdentityId) -> Result<bool> {
    let is_gone = sqlx::query_scalar!(r#"select is_gone($1) as "is_gone!""#, id.uuid());
    Ok(is_gone.fetch_one(conn).await?)
}

pub(crate) async fn exists(
    conn: &mut PgConnection,
    tenant: TenantId,
    id: IdentityId,
) -> Result<bool> {
    let found = sqlx::query_scalar!(
        "select id from identities where tenant_id = $1 and id = $2 and deleted_at is null",
        tenant.uuid(),
        id.uuid()
    );
    Ok(found.fetch_optional(conn).await?.is_some())
}

pub(crate) async fn status_of(conn: &mut PgConnection, id: IdentityId) -> Result<IdentityStatus> {
    sqlx::query_scalar!("select status from identities where id = $1", id.uuid())
        .fetch_one(conn)
        .await?
        .parse()
}

/// The customer, and those whom merges have found to be the same person.
pub(crate) async fn same_person(conn: &mut PgConnection, id: IdentityId) -> Result<Vec<Uuid>> {
    let ids = sqlx::query_scalar!(r#"select id as "id!" from same_person($1) id"#, id.uuid());
    Ok(ids.fetch_all(conn).await?)
}

/// What stops this person from being trusted, under any of their customer records. A confirmed hit
/// on one of the operator's sanctions lists counts as a denial, whatever the status.
pub(crate) async fn bar_of(
    conn: &mut PgConnection,
    id: IdentityId,
) -> Result<Option<IdentityStatus>> {
    let people = same_person(conn, id).await?;
    let bar = sqlx::query_scalar!(
        r#"select status as "status!" from identities where id = any($1) and status in ('DENIED', 'BLOCKED', 'FROZEN')
           union all
           select 'DENIED' from screening_hits where identity_id = any($1) and status = 'confirmed' and category = 'sanctions' and merchant_id is null
           limit 1"#,
        &people
    );
    let bar = bar.fetch_optional(conn).await?;
    bar.map(|status| status.parse()).transpose()
}

/// On a sanctions list. A customer's hit on one merchant's list does not count here.
pub(crate) async fn has_confirmed_hit(
    conn: &mut PgConnection,
    identity: IdentityId,
) -> Result<bool> {
    let confirmed = sqlx::query_scalar!(
        "select id from screening_hits where identity_id = $1 and status = 'confirmed' and category = 'sanctions' and merchant_id is null limit 1",
        identity.uuid()
    );
    Ok(confirmed.fetch_optional(conn).await?.is_some())
}
