//! What a user or an API key may do now, for a job that acts in their name.

use std::collections::BTreeSet;

use super::{api_keys::read_privileges, profile::read_roles};
use crate::{Actor, Platform, Privilege, Result, Role};

/// Empty for a disabled user, and for a key that is revoked or has expired. `None` for an actor that is not on record,
/// such as a member of a program that uses this library and keeps its own accounts.
pub(crate) async fn present_privileges(
    platform: &Platform,
    actor: Actor,
) -> Result<Option<BTreeSet<Privilege>>> {
    match actor {
        Actor::User(id) => {
            let roles = sqlx::query_scalar!(
                r#"select case when disabled_at is null then roles else '{}' end as "roles!" from users where id = $1"#,
                id.uuid()
            );
            let roles = roles.fetch_optional(&platform.db).await?;
            let roles = roles.as_deref().map(read_roles).transpose()?;
            Ok(roles.as_deref().map(Role::privileges_of))
        }
        Actor::ApiKey(id) => {
            let held = sqlx::query_scalar!(
                r#"select case when revoked_at is null and coalesce(expires_at > $2, true) then privileges else '{}' end as "held!"
                   from api_keys where id = $1"#,
                id.uuid(),
                platform.now()
            );
            let held = held.fetch_optional(&platform.db).await?;
            held.as_deref().map(read_privileges).transpose()
        }
        Actor::Customer(_) | Actor::Anonymous | Actor::System => Ok(None),
    }
}
