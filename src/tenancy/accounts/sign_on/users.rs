//! Finds, links or creates the user whom a verified token names.

use serde_json::Value;
use sqlx::PgConnection;
use uuid::Uuid;

use super::claims::{self, Membership, Subject};
use crate::kernel::ids::{TenantId, UserId};
use crate::platform::audit::{Action, Entry};
use crate::platform::locks;
use crate::platform::providers::OpenId;
use crate::tenancy::accounts::{
    links,
    profile::{Profile, email_digest, roles_column},
};
use crate::{Actor, Error, Member, Platform, Result, Role};

/// How a token arrived.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrival {
    /// `is_whole` is false if the provider withheld some claims.
    SignIn {
        is_whole: bool,
    },
    Bearer,
}

struct Account {
    id: Uuid,
    tenant_id: Uuid,
    roles: Vec<String>,
    is_disabled: bool,
    is_linked: bool,
}

/// At a sign-in, the roles are also stored. The roles in an access token apply to that one call only.
pub(super) async fn admit(
    conn: &mut PgConnection,
    platform: &Platform,
    provider: &OpenId,
    claims: &Value,
    arrival: Arrival,
) -> Result<Member> {
    let subject = claims::subject(platform, &provider.settings, claims);
    let is_whole = arrival != Arrival::SignIn { is_whole: false };
    let claimed = match provider.is_for_invited_only() {
        true => None,
        false => Some(claims::membership(conn, platform, provider, claims, is_whole).await?),
    };
    if let Some(claimed) = &claimed {
        open_tenant(conn, claimed.tenant).await?;
    }
    let account = match known(conn, &subject).await? {
        Some(account) => account,
        None => {
            enrol(
                conn,
                platform,
                provider,
                &subject,
                claimed.as_ref(),
                arrival,
            )
            .await?
        }
    };
    let (id, tenant) = (UserId::from(account.id), TenantId::from(account.tenant_id));
    if account.is_disabled {
        return Err(Error::Forbidden("This account is disabled here.".into()));
    }
    let roles = match claimed {
        Some(claimed) if claimed.tenant != tenant => {
            let why = "This account belongs to another organisation than the token names.";
            return Err(Error::Forbidden(why.into()));
        }
        Some(claimed) => claimed.roles,
        None => account
            .roles
            .iter()
            .map(|role| role.parse())
            .collect::<Result<_>>()?,
    };
    if arrival != Arrival::Bearer {
        store(conn, platform, (tenant, id), &subject, &roles).await?;
    }
    Ok(Member {
        actor: Actor::User(id),
        name: subject.name,
        tenant,
        tenant_name: open_tenant(conn, tenant).await?,
        is_operator: tenant == platform.operator,
        privileges: Role::privileges_of(&roles),
        roles,
    })
}

/// Gives its name.
async fn open_tenant(conn: &mut PgConnection, tenant: TenantId) -> Result<String> {
    let name = sqlx::query_scalar!(
        "select name from tenants where id = $1 and closed_at is null",
        tenant.uuid()
    );
    name.fetch_optional(conn).await?.ok_or_else(|| {
        Error::Forbidden("The token names a tenant that does not exist here, or is closed.".into())
    })
}

async fn store(
    conn: &mut PgConnection,
    platform: &Platform,
    (tenant, id): (TenantId, UserId),
    subject: &Subject,
    roles: &[Role],
) -> Result<()> {
    // A user who was known by `sub` alone is from now on known to the tokens of every application.
    sqlx::query!(
        "update users set sign_on_digest = $2 where id = $1 and not exists (select from users where sign_on_digest = $2)",
        id.uuid(),
        subject.digests.last()
    )
    .execute(&mut *conn)
    .await?;
    let roles = roles_column(roles);
    let update = sqlx::query!(
        "update users set roles = $2 where id = $1 and roles <> $2",
        id.uuid(),
        &roles
    );
    if update.execute(&mut *conn).await?.rows_affected() > 0 {
        let entry = Entry::new(tenant, Actor::System, Action::UserRolesChanged, id);
        entry
            .with_detail(format!("By single sign-on: {}", roles.join(", ")))
            .record(conn, platform)
            .await?;
    }
    Ok(())
}

async fn known(conn: &mut PgConnection, subject: &Subject) -> Result<Option<Account>> {
    let account = sqlx::query_as!(
        Account,
        r#"select id, tenant_id, roles, disabled_at is not null as "is_disabled!", true as "is_linked!"
           from users where sign_on_digest = any($1) order by array_position($1, sign_on_digest) limit 1"#,
        &subject.digests
    );
    Ok(account.fetch_optional(conn).await?)
}

/// An account or an invitation with the same address is taken over only at a sign-in, and only if the provider has
/// verified it. Without a membership in the claims, or with one that is only presumed, nobody is created.
async fn enrol(
    conn: &mut PgConnection,
    platform: &Platform,
    provider: &OpenId,
    subject: &Subject,
    claimed: Option<&Membership>,
    arrival: Arrival,
) -> Result<Account> {
    let digest = subject.digests.last().ok_or(Error::Unauthenticated)?;
    locks::hold(conn, digest).await?;
    if let Some(account) = known(conn, subject).await? {
        return Ok(account);
    }
    // An access token often has no address. The name under .invalid is unique, and reaches nobody.
    let email = subject.email.as_ref().map_or_else(
        || format!("{}@sign-on.invalid", hex::encode(&digest[..8])),
        |email| email.as_str().into(),
    );
    let tenant = claimed.map(|claimed| claimed.tenant.uuid());
    // An address may be invited to several tenants, and can have an account in one.
    let same_address = sqlx::query_as!(
        Account,
        r#"select id, tenant_id, roles, disabled_at is not null as "is_disabled!", sign_on_digest is not null as "is_linked!"
           from users where email_digest = $1 and ($2::uuid is null or tenant_id = $2 or password_hash is not null)
           order by password_hash is null, created_at desc limit 1"#,
        email_digest(platform, &email),
        tenant
    );
    let may_take_over = |account: &Account| {
        let is_in_tenant = tenant.is_none_or(|tenant| tenant == account.tenant_id);
        arrival != Arrival::Bearer
            && subject.is_email_verified
            && is_in_tenant
            && !account.is_linked
    };
    let (tenant, id, action) = match (same_address.fetch_optional(&mut *conn).await?, claimed) {
        (Some(account), _) if may_take_over(&account) => (
            account.tenant_id.into(),
            account.id.into(),
            Action::UserLinked,
        ),
        (Some(_), _) => {
            let why = "Another account has your email address, and the provider's word is not enough to take it over. Sign in with its password.";
            return Err(Error::Forbidden(why.into()));
        }
        (None, None) => {
            let why = "Nobody has invited your email address. Ask an administrator here.";
            return Err(Error::Forbidden(why.into()));
        }
        (None, Some(claimed)) if claimed.is_presumed => {
            let claim = &provider.settings.tenant_claim;
            return Err(claims::refusal(format!(
                "The claim “{claim}” is missing, so your organisation is not known."
            )));
        }
        (None, Some(claimed)) => {
            let profile = Profile {
                name: subject.name.clone(),
                email,
            };
            let created = profile.insert(
                conn,
                platform,
                claimed.tenant,
                &claimed.roles,
                Some(String::new()),
            );
            (claimed.tenant, created.await?.0, Action::UserCreated)
        }
    };
    sqlx::query!(
        "update users set sign_on_digest = $2, password_hash = coalesce(password_hash, '') where id = $1",
        id.uuid(),
        digest
    )
    .execute(&mut *conn)
    .await?;
    links::void(conn, id).await?;
    Entry::by_user(tenant, id, action)
        .with_detail("By single sign-on.")
        .record(conn, platform)
        .await?;
    known(conn, subject).await?.ok_or(Error::Unauthenticated)
}
