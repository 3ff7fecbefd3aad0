//! Who is on a team, in which roles, and whether they may still sign in.

use sqlx::PgConnection;

use super::{
    User, UserStatus, links,
    profile::{Profile, read_roles, roles_column},
    sessions, tenants,
};
use crate::kernel::ids::{TenantId, UserId};
use crate::platform::audit::{Action, Entry};
use crate::{Caller, Error, Member, Platform, Privilege, Result, Role};

/// The caller's own team, or with `manage_tenants` that of `tenant`; by name.
pub async fn list_users(
    platform: &Platform,
    caller: &Caller,
    tenant: Option<TenantId>,
) -> Result<Vec<User>> {
    let tenant = managed_by(caller.require(Privilege::ManageUsers)?, tenant)?;
    let rows = sqlx::query!(
        r#"select u.id, wrapped_key(u.key_id) as key, u.profile, u.roles, u.created_at, u.last_sign_in_at, u.disabled_at,
                  u.password_hash is not null as "has_joined!",
                  exists (select from user_totp where user_id = u.id and is_confirmed) as "has_second_step!"
           from users u where u.tenant_id = $1 order by u.id"#,
        tenant.uuid()
    )
    .fetch_all(&platform.db)
    .await?;
    let mut users = Vec::with_capacity(rows.len());
    for row in rows {
        let Profile { name, email } = Profile::of_row(platform, &row.key, row.id, &row.profile)?;
        users.push(User {
            id: row.id.into(),
            tenant_id: tenant,
            name,
            email,
            roles: read_roles(&row.roles)?,
            status: match (row.disabled_at, row.has_joined) {
                (Some(_), _) => UserStatus::Disabled,
                (None, true) => UserStatus::Active,
                (None, false) => UserStatus::Invited,
            },
            has_second_step: row.has_second_step,
            created_at: row.created_at,
            last_sign_in_at: row.last_sign_in_at,
        });
    }
    users.sort_by_cached_key(|user| deunicode::deunicode(&user.name).to_lowercase());
    Ok(users)
}

/// Takes effect on the user's next request.
pub async fn change_roles(
    platform: &Platform,
    caller: &Caller,
    id: UserId,
    roles: Vec<Role>,
) -> Result<()> {
    let member = caller.require(Privilege::ManageUsers)?;
    let mut tx = platform.db.begin().await?;
    let tenant = lock_team_of(&mut tx, member, id).await?;
    check_roles(platform, tenant, &roles)?;
    require_rank(member, &roles)?;
    if !roles.contains(&administrator_of(platform, tenant)) {
        keep_an_administrator(&mut tx, platform, tenant, id).await?;
    }
    let roles = roles_column(&roles);
    sqlx::query!(
        "update users set roles = $2 where id = $1",
        id.uuid(),
        &roles
    )
    .execute(&mut *tx)
    .await?;
    let entry = Entry::new(tenant, member.actor, Action::UserRolesChanged, id)
        .with_detail(roles.join(", "));
    entry.commit(tx, platform).await
}

/// Ends the user's sessions and voids their invitation or reset link.
pub async fn disable_user(platform: &Platform, caller: &Caller, id: UserId) -> Result<()> {
    let member = caller.require(Privilege::ManageUsers)?;
    let mut tx = platform.db.begin().await?;
    let tenant = lock_team_of(&mut tx, member, id).await?;
    keep_an_administrator(&mut tx, platform, tenant, id).await?;
    sqlx::query!(
        "update users set disabled_at = coalesce(disabled_at, $2) where id = $1",
        id.uuid(),
        platform.now()
    )
    .execute(&mut *tx)
    .await?;
    sessions::end_all(&mut tx, platform, id, None).await?;
    links::void(&mut tx, id).await?;
    let entry = Entry::new(tenant, member.actor, Action::UserDisabled, id);
    entry.commit(tx, platform).await
}

/// The user's password works again. One who never chose a password needs a new invitation.
pub async fn enable_user(platform: &Platform, caller: &Caller, id: UserId) -> Result<()> {
    let member = caller.require(Privilege::ManageUsers)?;
    let mut tx = platform.db.begin().await?;
    let tenant = lock_team_of(&mut tx, member, id).await?;
    sqlx::query!(
        "update users set disabled_at = null where id = $1",
        id.uuid()
    )
    .execute(&mut *tx)
    .await?;
    let entry = Entry::new(tenant, member.actor, Action::UserEnabled, id);
    entry.commit(tx, platform).await
}

/// The tenant that the member asked for, or their own.
pub(super) fn managed_by(member: &Member, asked: Option<TenantId>) -> Result<TenantId> {
    let tenant = asked.unwrap_or(member.tenant);
    if !manages(member, tenant) {
        return Err(Error::not_found("Tenant"));
    }
    Ok(tenant)
}

fn manages(member: &Member, tenant: TenantId) -> bool {
    tenant == member.tenant || member.can(Privilege::ManageTenants)
}

pub(super) fn check_roles(platform: &Platform, tenant: TenantId, roles: &[Role]) -> Result<()> {
    if roles.is_empty() {
        return Err(Error::invalid("roles", "Choose at least one role."));
    }
    let is_misplaced = |role: &&Role| role.is_staff() != (tenant == platform.operator);
    let Some(role) = roles.iter().find(is_misplaced) else {
        return Ok(());
    };
    let people = if role.is_staff() {
        "the operator’s staff"
    } else {
        "a merchant’s team"
    };
    Err(Error::invalid(
        "roles",
        format!("The role “{}” is only for {people}.", role.label()),
    ))
}

/// Without this, a key that may only manage the team could invite an administrator and become one.
pub(super) fn require_rank(member: &Member, roles: &[Role]) -> Result<()> {
    let outranks = |role: &&Role| !role.privileges().is_subset(&member.privileges);
    match roles.iter().find(outranks) {
        Some(role) => Err(Error::Forbidden(format!(
            "Managing the role “{}” takes every privilege that it holds.",
            role.label()
        ))),
        None => Ok(()),
    }
}

/// Locks the user's tenant, provided that the member may manage that user.
pub(super) async fn lock_team_of(
    conn: &mut PgConnection,
    member: &Member,
    id: UserId,
) -> Result<TenantId> {
    let tenant = sqlx::query_scalar!("select tenant_id from users where id = $1", id.uuid())
        .fetch_optional(&mut *conn)
        .await?
        .map(TenantId::from)
        .filter(|tenant| manages(member, *tenant))
        .ok_or_else(|| Error::not_found("User"))?;
    tenants::lock(conn, tenant).await?;
    let roles = sqlx::query_scalar!("select roles from users where id = $1", id.uuid())
        .fetch_one(conn)
        .await?;
    require_rank(member, &read_roles(&roles)?)?;
    Ok(tenant)
}

fn administrator_of(platform: &Platform, tenant: TenantId) -> Role {
    if tenant == platform.operator {
        Role::Admin
    } else {
        Role::MerchantAdmin
    }
}

/// The tenant's lock keeps two administrators from removing each other at once.
async fn keep_an_administrator(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    leaving: UserId,
) -> Result<()> {
    let administrators = sqlx::query_scalar!(
        "select id from users
         where tenant_id = $1 and $2 = any(roles) and password_hash is not null and disabled_at is null limit 2",
        tenant.uuid(),
        administrator_of(platform, tenant).as_str()
    )
    .fetch_all(conn)
    .await?;
    if administrators == [leaving.uuid()] {
        return Err(Error::conflict(
            "This is the team’s last administrator. Make someone else one first.",
        ));
    }
    Ok(())
}
