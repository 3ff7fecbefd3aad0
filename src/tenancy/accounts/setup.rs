//! The link that creates an installation's first administrator.

use sqlx::PgExecutor;

use super::{Session, Setup, password, profile::Profile, sessions, tenants};
use crate::kernel::validate::Faults;
use crate::platform::audit::{Action, Entry};
use crate::{Caller, Error, Platform, Result, Role};

const PURPOSE: &str = "installation.setup";
const ORGANISATION: &str = "organisation";

/// `None` once an administrator exists.
///
/// The token is a keyed digest and is stored nowhere, so every start of every server prints the same link.
pub async fn setup_link(platform: &Platform) -> Result<Option<String>> {
    if is_set_up(&platform.db, platform).await? {
        return Ok(None);
    }
    let operator = platform.operator.to_string();
    let token = hex::encode(platform.keyring.digest(PURPOSE, &operator));
    Ok(Some(platform.url(&format!("/setup/{token}"))))
}

/// Whether the link still works, for the page that asks for the details.
pub async fn check_setup_link(platform: &Platform, _caller: &Caller, token: &str) -> Result<()> {
    let operator = platform.operator.to_string();
    let is_genuine = hex::decode(token)
        .is_ok_and(|digest| platform.keyring.digest_matches(PURPOSE, &operator, &digest));
    if !is_genuine || is_set_up(&platform.db, platform).await? {
        return Err(expired_or_used());
    }
    Ok(())
}

/// Creates the administrator and signs them in.
pub async fn complete_setup(
    platform: &Platform,
    caller: &Caller,
    token: &str,
    input: Setup,
) -> Result<Session> {
    complete_setup_for(platform, caller, token, None, input).await
}

/// Like [`complete_setup`], and gives the operator the name of its `organisation`. Without one, the name stays.
pub async fn complete_setup_for(
    platform: &Platform,
    caller: &Caller,
    token: &str,
    organisation: Option<String>,
    input: Setup,
) -> Result<Session> {
    check_setup_link(platform, caller, token).await?;
    let mut faults = Faults::default();
    let organisation =
        organisation.and_then(|name| faults.check(tenants::checked_name(ORGANISATION, &name)));
    let profile = Profile::read(&mut faults, &input.name, &input.email);
    faults.check(password::check("password", &input.password));
    faults.finish()?;
    let hash = password::hash(input.password).await?;

    let mut tx = platform.db.begin().await?;
    let operator = platform.operator;
    tenants::lock(&mut tx, operator).await?;
    if is_set_up(&mut *tx, platform).await? {
        return Err(expired_or_used());
    }
    if let Some(name) = organisation {
        tenants::set_name(&mut tx, operator, ORGANISATION, &name).await?;
    }
    let (id, _) = profile
        .insert(&mut tx, platform, operator, &[Role::Admin], Some(hash))
        .await?;
    let session = sessions::start(&mut tx, platform, caller, id, false).await?;
    let entry =
        Entry::by_user(operator, id, Action::UserCreated).with_detail("first administrator");
    entry.commit(tx, platform).await?;
    Ok(session)
}

async fn is_set_up(db: impl PgExecutor<'_>, platform: &Platform) -> Result<bool> {
    let found = sqlx::query_scalar!(
        "select id from users where tenant_id = $1 and $2 = any(roles) and password_hash is not null limit 1",
        platform.operator.uuid(),
        Role::Admin.as_str()
    )
    .fetch_optional(db)
    .await?;
    Ok(found.is_some())
}

fn expired_or_used() -> Error {
    Error::NotFound("This set-up link is not valid, or the administrator already exists.".into())
}
