//! The merchants of an installation.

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
    let name = validate::line("name", &input.name, 120)?;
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
    .map_err(|error| match violated_constraint(&error) {
        Some("tenants_name_unique") => {
            Error::invalid("name", "Another organisation already has this name.")
        }
        _ => error.into(),
    })?;
    let entry = Entry::by(member, Action::TenantCreated, id);
    entry.commit(tx, platform).await?;
    Ok(Tenant {
        id,
        name,
        is_operator: false,
        user_count: 0,
        created_at: now,
    })
}

/// The operator first, then the merchants by name.
pub async fn list_tenants(platform: &Platform, caller: &Caller) -> Result<Vec<Tenant>> {
    caller.require(Privilege::ManageTenants)?;
    let rows = sqlx::query!(
        r#"select t.id, t.name, t.is_operator, t.created_at,
                  (select count(*) from users u where u.tenant_id = t.id and u.disabled_at is null) as "user_count!"
           from tenants t order by t.is_operator desc, lower(t.name)"#
    )
    .fetch_all(&platform.db)
    .await?;
    let tenants = rows.into_iter().map(|row| Tenant {
        id: row.id.into(),
        name: row.name,
        is_operator: row.is_operator,
        user_count: row.user_count,
        created_at: row.created_at,
    });
    Ok(tenants.collect())
}

/// Makes changes to one team take turns until the transaction ends. Returns the tenant's name.
pub(super) async fn lock(conn: &mut PgConnection, tenant: TenantId) -> Result<String> {
    sqlx::query_scalar!(
        "select name from tenants where id = $1 for no key update",
        tenant.uuid()
    )
    .fetch_optional(conn)
    .await?
    .ok_or_else(|| Error::not_found("Tenant"))
}
