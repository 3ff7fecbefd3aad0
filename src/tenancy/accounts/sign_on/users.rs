//! Finds, links or creates the user whom a verified token names.

use sqlx::PgConnection;

use super::claims::VerifiedClaims;
use crate::kernel::ids::UserId;
use crate::platform::audit::{Action, Entry};
use crate::platform::locks;
use crate::tenancy::accounts::{
    links,
    profile::{Profile, email_digest, roles_column},
};
use crate::{Actor, Error, Member, Platform, Result, Role};

/// With `is_sign_in`, the roles are also stored. The roles in an access token apply to that one call only.
pub(super) async fn admit(
    conn: &mut PgConnection,
    platform: &Platform,
    claims: &VerifiedClaims,
    is_sign_in: bool,
) -> Result<Member> {
    let tenant_name = sqlx::query_scalar!(
        "select name from tenants where id = $1 and closed_at is null",
        claims.tenant.uuid()
    );
    let tenant_name = tenant_name
        .fetch_optional(&mut *conn)
        .await?
        .ok_or_else(|| {
            Error::Forbidden(
                "The token names a tenant that does not exist here, or is closed.".into(),
            )
        })?;
    let id = match known(conn, claims).await? {
        Some(id) => id,
        None => enrol(conn, platform, claims, is_sign_in).await?,
    };
    let roles = roles_column(&claims.roles);
    let update = sqlx::query!(
        "update users set roles = $2 where id = $1 and roles <> $2",
        id.uuid(),
        &roles
    );
    if is_sign_in && update.execute(&mut *conn).await?.rows_affected() > 0 {
        let entry = Entry::new(claims.tenant, Actor::System, Action::UserRolesChanged, id);
        entry
            .with_detail(format!("By single sign-on: {}", roles.join(", ")))
            .record(conn, platform)
            .await?;
    }
    Ok(Member {
        actor: Actor::User(id),
        name: claims.name.clone(),
        tenant: claims.tenant,
        tenant_name,
        is_operator: claims.tenant == platform.operator,
        privileges: Role::privileges_of(&claims.roles),
        roles: claims.roles.clone(),
    })
}

async fn known(conn: &mut PgConnection, claims: &VerifiedClaims) -> Result<Option<UserId>> {
    match sqlx::query!(
        "select id, tenant_id, disabled_at from users where sign_on_digest = $1",
        claims.digest
    )
    .fetch_optional(conn)
    .await?
    {
        Some(user) if user.disabled_at.is_some() => {
            Err(Error::Forbidden("This account is disabled here.".into()))
        }
        Some(user) if user.tenant_id != claims.tenant.uuid() => Err(Error::Forbidden(
            "This account belongs to another organisation than the token names.".into(),
        )),
        user => Ok(user.map(|user| user.id.into())),
    }
}

/// An account or an invitation with the same address is taken over only at a sign-in, and only if the provider has verified it.
async fn enrol(
    conn: &mut PgConnection,
    platform: &Platform,
    claims: &VerifiedClaims,
    is_sign_in: bool,
) -> Result<UserId> {
    locks::hold(conn, &claims.digest).await?;
    if let Some(id) = known(conn, claims).await? {
        return Ok(id);
    }
    // An access token often has no address. The name under .invalid is unique, and reaches nobody.
    let email = claims.email.as_ref().map_or_else(
        || format!("{}@sign-on.invalid", hex::encode(&claims.digest[..8])),
        |email| email.as_str().into(),
    );
    let same_address = sqlx::query!(
        "select id, tenant_id, sign_on_digest from users where email_digest = $1 and (tenant_id = $2 or password_hash is not null) order by tenant_id = $2",
        email_digest(platform, &email),
        claims.tenant.uuid()
    );
    let (id, action) = match same_address.fetch_optional(&mut *conn).await? {
        None => {
            let profile = Profile { name: claims.name.clone(), email };
            (profile.insert(conn, platform, claims.tenant, &claims.roles, Some(String::new())).await?.0, Action::UserCreated)
        }
        Some(user) if is_sign_in && claims.is_email_verified && user.tenant_id == claims.tenant.uuid() && user.sign_on_digest.is_none() => (user.id.into(), Action::UserLinked),
        Some(_) => return Err(Error::Forbidden("Another account has your email address, and the provider's word is not enough to take it over. Sign in with its password.".into())),
    };
    sqlx::query!("update users set sign_on_digest = $2, password_hash = coalesce(password_hash, '') where id = $1", id.uuid(), claims.digest).execute(&mut *conn).await?;
    links::void(conn, id).await?;
    Entry::by_user(claims.tenant, id, action)
        .with_detail("By single sign-on.")
        .record(conn, platform)
        .await?;
    known(conn, claims).await?.ok_or(Error::Unauthenticated)
}
