//! The names of those who act, for the audit log and for every history.

use std::collections::HashMap;

use serde::Deserialize;
use sqlx::PgConnection;
use uuid::Uuid;

use crate::kernel::ids::TenantId;
use crate::{Actor, Platform, Result};

/// The label under which a user's name and email address are encrypted.
pub(crate) const USER_PROFILE: &str = "users.profile";

#[derive(Deserialize)]
struct Named {
    name: String,
}

/// A name for each of `actors`, as the tenant `viewer` may see it. A merchant learns the names of its own users and
/// API keys, and not those of the operator's staff. A customer is only "Customer".
pub(crate) async fn actor_names(
    conn: &mut PgConnection,
    platform: &Platform,
    viewer: TenantId,
    actors: &[Actor],
) -> Result<HashMap<Actor, String>> {
    let mut names: HashMap<Actor, String> = actors
        .iter()
        .map(|actor| (*actor, kind_of(*actor).into()))
        .collect();
    let ids: Vec<Uuid> = names
        .keys()
        .filter_map(|actor| actor.to_columns().1)
        .collect();
    if ids.is_empty() {
        return Ok(names);
    }
    let tenant = (viewer != platform.operator).then(|| viewer.uuid());
    let users = sqlx::query!(
        "select u.id, wrapped_key(u.key_id) as key, u.profile from users u
         where u.id = any($1) and ($2::uuid is null or u.tenant_id = $2)",
        &ids,
        tenant
    )
    .fetch_all(&mut *conn)
    .await?;
    let keyring = &platform.keyring;
    for user in users {
        let profile: Named = keyring.open_row(&user.key, USER_PROFILE, user.id, &user.profile)?;
        names.insert(Actor::User(user.id.into()), profile.name);
    }
    let keys = sqlx::query!(
        "select id, name from api_keys where id = any($1) and ($2::uuid is null or tenant_id = $2)",
        &ids,
        tenant
    )
    .fetch_all(&mut *conn)
    .await?;
    for key in keys {
        let name = format!("{} (API key)", key.name);
        names.insert(Actor::ApiKey(key.id.into()), name);
    }
    Ok(names)
}

pub(crate) fn kind_of(actor: Actor) -> &'static str {
    match actor {
        Actor::User(_) => "Staff member",
        Actor::ApiKey(_) => "API key",
        Actor::Customer(_) => "Customer",
        Actor::Anonymous => "Visitor",
        Actor::System => "System",
    }
}
