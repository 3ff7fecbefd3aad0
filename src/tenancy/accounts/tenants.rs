//! The operator and the merchants of an installation.

use sqlx::PgConnection;

use super::{NewTenant, Tenant};
use crate::kernel::error::violated_constraint;
use crate::kernel::ids::TenantId;
use crate::kernel::validate;
use crate::platform::audit::{Action, Entry};
use crate::{Caller, Error, Platform, Privilege, Result};

/// Adds a merchant, which has no users until one is invited.
pub async fn create_tenant(
    platform: &Platform,
    caller: &Caller,
    input: NewTenant,
) -> Result<Tenant> {
    let member = caller.require(Privilege::ManageTenants)?;
    let name = checked_name("name", &input.name)?;
    let now = platform.now();
    let id = TenantId::new(now);

    let mut tx = platform.db.begin().await?;
    sqlx::query!(
        "insert into tenants (id, name, created_at) values ($1, $2, $3)",
        id.uuid(),
        name,
        now
    )
    .execute(&mut *tx)
    .await
    .map_err(|error| unless_taken("name", error))?;
    let entry = Entry::by(member, Action::TenantCreated, id);
    entry.commit(tx, platform).await?;
    Ok(Tenant {
        id,
        name,
        is_operator: false,
        user_count: 0,
        created_at: now,
        closed_at: None,
    })
}

/// Renames a merchant or the operator. Only the operator may, because customers consent to a merchant by its name.
pub async fn rename_tenant(
    platform: &Platform,
    caller: &Caller,
    id: TenantId,
    name: String,
) -> Result<()> {
    let member = caller.require(Privilege::ManageTenants)?;
    let name = checked_name("name", &name)?;
    let mut tx = platform.db.begin().await?;
    let earlier = set_name(&mut tx, id, "name", &name).await?;
    if earlier == name {
        return Ok(());
    }
    // Consents that were given before now were given to the earlier name.
    Entry::new(id, member.actor, Action::TenantRenamed, id)
        .with_detail(format!("From “{earlier}” to “{name}”."))
        .commit(tx, platform)
        .await
}

pub(super) fn checked_name(field: &str, name: &str) -> Result<String> {
    // A page shows any run of spaces as one, and customers consent by what they see.
    let is_space = |c: char| c.is_whitespace() && !c.is_control();
    let words = Vec::from_iter(name.split(is_space).filter(|word| !word.is_empty()));
    validate::line(field, &words.join(" "), 120)
}

/// Returns the earlier name.
pub(super) async fn set_name(
    conn: &mut PgConnection,
    id: TenantId,
    field: &str,
    name: &str,
) -> Result<String> {
    let earlier = lock_open_or_closed(conn, id).await?;
    sqlx::query!(
        "update tenants set name = $2 where id = $1",
        id.uuid(),
        name
    )
    .execute(conn)
    .await
    .map_err(|error| unless_taken(field, error))?;
    Ok(earlier)
}

fn unless_taken(field: &str, error: sqlx::Error) -> Error {
    match violated_constraint(&error) {
        Some("tenants_name_unique") => {
            Error::invalid(field, "Another organisation already has this name.")
        }
        _ => error.into(),
    }
}

/// The operator first, then the open merchants by name, then the closed ones.
pub async fn list_tenants(platform: &Platform, caller: &Caller) -> Result<Vec<Tenant>> {
    caller.require(Privilege::ManageTenants)?;
    let rows = sqlx::query!(
        r#"select t.id, t.name, t.is_operator, t.created_at, t.closed_at,
                  (select count(*) from users u where u.tenant_id = t.id and u.disabled_at is null) as "user_count!"
           from tenants t order by t.is_operator desc, t.closed_at is not null, lower(t.name)"#
    )
    .fetch_all(&platform.db)
    .await?;
    let tenants = rows.into_iter().map(|row| Tenant {
        id: row.id.into(),
        name: row.name,
        is_operator: row.is_operator,
        user_count: row.user_count,
        created_at: row.created_at,
        closed_at: row.closed_at,
    });
    Ok(tenants.collect())
}

pub(crate) async fn is_closed(conn: &mut PgConnection, tenant: TenantId) -> Result<bool> {
    let closed_at =
        sqlx::query_scalar!("select closed_at from tenants where id = $1", tenant.uuid());
    Ok(closed_at.fetch_one(conn).await?.is_some())
}

/// Refuses anything new on behalf of a closed merchant.
pub(crate) async fn require_open(conn: &mut PgConnection, tenant: TenantId) -> Result<()> {
    match is_closed(conn, tenant).await? {
        true => Err(Error::conflict("This merchant is closed.")),
        false => Ok(()),
    }
}

/// Marks an open merchant as closed, and ends every way of acting for it: users, sessions, links and API keys.
pub(crate) async fn shut_out(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
) -> Result<()> {
    lock(conn, tenant).await?;
    sqlx::query!(
        "with team as (select id from users where tenant_id = $1),
              users as (update users set disabled_at = $2 where tenant_id = $1 and disabled_at is null),
              sessions as (delete from user_sessions where user_id in (table team)),
              links as (delete from user_links where user_id in (table team)),
              keys as (update api_keys set revoked_at = $2 where tenant_id = $1 and revoked_at is null)
         update tenants set closed_at = $2 where id = $1",
        tenant.uuid(),
        platform.now()
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Makes changes to one team take turns until the transaction ends, and refuses those to a closed
/// merchant's. Returns the tenant's name.
pub(super) async fn lock(conn: &mut PgConnection, tenant: TenantId) -> Result<String> {
    let name = lock_open_or_closed(conn, tenant).await?;
    require_open(conn, tenant).await?;
    Ok(name)
}

async fn lock_open_or_closed(conn: &mut PgConnection, tenant: TenantId) -> Result<String> {
    sqlx::query_scalar!(
        "select name from tenants where id = $1 for no key update",
        tenant.uuid()
    )
    .fetch_optional(conn)
    .await?
    .ok_or_else(|| Error::not_found("Tenant"))
}
