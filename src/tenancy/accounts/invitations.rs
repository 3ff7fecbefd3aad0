//! How a person joins a team.

use sqlx::PgConnection;

use super::{
    Invitation, InvitationPreview, NewInvitation, Secret, Session,
    links::Link,
    password,
    profile::{Profile, email_digest, roles_column},
    sessions, team, tenants,
};
use crate::kernel::contact::Contact;
use crate::kernel::error::violated_constraint;
use crate::kernel::ids::{TenantId, UserId};
use crate::kernel::validate::Faults;
use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::PersonKey;
use crate::tenancy::branding::Letter;
use crate::{Caller, Error, Platform, Privilege, Result, Role};

/// Emails the link and returns it too, for installations that deliver no mail.
///
/// Inviting someone who has not yet accepted replaces their invitation.
pub async fn invite_user(
    platform: &Platform,
    caller: &Caller,
    input: NewInvitation,
) -> Result<Invitation> {
    let member = caller.require(Privilege::ManageUsers)?;
    let tenant = team::managed_by(member, input.tenant_id)?;
    let mut faults = Faults::default();
    let profile = Profile::read(&mut faults, &input.name, &input.email);
    faults.check(team::check_roles(platform, tenant, &input.roles));
    faults.finish()?;
    team::require_rank(member, &input.roles)?;

    let mut tx = platform.db.begin().await?;
    let tenant_name = tenants::lock(&mut tx, tenant).await?;
    let (id, key) = enrol(&mut tx, platform, tenant, &profile, &input.roles).await?;
    let (link, expires_at) = Link::Invitation.issue(&mut tx, platform, id).await?;
    let subject = format!("Join {tenant_name} on Countersign");
    let days = Link::Invitation.lifetime().num_days();
    let letter = Letter::new(subject, format!("Hello {},", profile.name))
        .paragraph(format!(
            "You are invited to join {tenant_name} on Countersign. Choose your password here:"
        ))
        .link(link.clone())
        .closing(format!("The link works once, within {days} days."));
    let to = Contact::Email(profile.email.clone());
    letter.send(&mut tx, platform, tenant, &key, to).await?;
    let entry = Entry::new(tenant, member.actor, Action::UserInvited, id)
        .with_detail(roles_column(&input.roles).join(", "));
    entry.commit(tx, platform).await?;
    Ok(Invitation {
        user_id: id,
        email: profile.email,
        link,
        expires_at,
    })
}

/// Adds the user, or rewrites the one who was invited at this address before. The tenant is locked.
async fn enrol(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    profile: &Profile,
    roles: &[Role],
) -> Result<(UserId, PersonKey)> {
    let earlier = sqlx::query!(
        r#"select id, key_id, password_hash is not null as "has_joined!" from users
           where tenant_id = $1 and email_digest = $2 for no key update"#,
        tenant.uuid(),
        email_digest(platform, &profile.email)
    )
    .fetch_optional(&mut *conn)
    .await?;
    let Some(earlier) = earlier else {
        return profile.insert(conn, platform, tenant, roles, None).await;
    };
    if earlier.has_joined {
        return Err(Error::invalid(
            "email",
            "Someone on this team already has this email address.",
        ));
    }
    let key = platform
        .keyring
        .load_key(&mut *conn, earlier.key_id.into())
        .await?;
    sqlx::query!(
        "update users set profile = $2, roles = $3, disabled_at = null where id = $1",
        earlier.id,
        profile.seal(&key, earlier.id.into())?,
        &roles_column(roles)
    )
    .execute(conn)
    .await?;
    Ok((earlier.id.into(), key))
}

pub async fn view_invitation(
    platform: &Platform,
    _caller: &Caller,
    token: &str,
) -> Result<InvitationPreview> {
    let holder = Link::Invitation
        .holder(&platform.db, platform, token)
        .await?;
    Ok(InvitationPreview {
        name: holder.profile.name,
        email: holder.profile.email,
        tenant_name: holder.tenant_name,
        roles: holder.roles,
    })
}

/// Sets the invited user's password and signs them in.
pub async fn accept_invitation(
    platform: &Platform,
    caller: &Caller,
    token: &str,
    chosen: Secret,
) -> Result<Session> {
    // First, so that a made-up token costs no hashing.
    view_invitation(platform, caller, token).await?;
    password::check("password", &chosen)?;
    let hash = password::hash(chosen).await?;

    let mut tx = platform.db.begin().await?;
    let user = Link::Invitation.spend(&mut tx, platform, token).await?;
    sqlx::query!("update users set password_hash = $2 where id = $1", user.id.uuid(), hash)
        .execute(&mut *tx)
        .await
        .map_err(|error| match violated_constraint(&error) {
            Some("users_email_signs_in") => Error::conflict(
                "This email address already belongs to another organisation. Ask to be invited at a different one.",
            ),
            _ => error.into(),
        })?;
    let session = sessions::start(&mut tx, platform, caller, user.id, false).await?;
    let entry = Entry::by_user(user.tenant, user.id, Action::UserJoined);
    entry.commit(tx, platform).await?;
    Ok(session)
}
