//! Bearer tokens that act for a tenant with some of their creator's privileges.

use std::collections::BTreeSet;

use chrono::TimeDelta;
use sqlx::PgConnection;

use super::{ApiKey, ApiKeyRequest, CreatedApiKey, NewApiKey, sessions::USE_RESOLUTION};
use crate::kernel::ids::{ApiKeyId, UserId};
use crate::kernel::validate::{self, Faults};
use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::random_token;
use crate::{Actor, Caller, Error, Member, Platform, Privilege, Result};

/// Lets a secret scanner recognise a leaked key.
const PREFIX: &str = "csk_";
const HINT_LENGTH: usize = 4;

fn digest(platform: &Platform, token: &str) -> Vec<u8> {
    platform.keyring.digest("api_keys.token", token)
}

/// A key that does not expire.
pub async fn create_api_key(
    platform: &Platform,
    caller: &Caller,
    NewApiKey { name, privileges }: NewApiKey,
) -> Result<CreatedApiKey> {
    let request = ApiKeyRequest {
        name,
        privileges,
        expires_at: None,
    };
    issue_api_key(platform, caller, request).await
}

/// The reply holds the only copy of the secret.
pub async fn issue_api_key(
    platform: &Platform,
    caller: &Caller,
    request: ApiKeyRequest,
) -> Result<CreatedApiKey> {
    let member = caller.require(Privilege::ManageApiKeys)?;
    let mut tx = platform.db.begin().await?;
    let created = issue(&mut tx, platform, member, request).await?;
    tx.commit().await?;
    Ok(created)
}

/// Makes a successor with the same name, privileges and length of life. The old key goes on working
/// for `overlap_hours`, 24 unless given, so that programs can change over.
pub async fn rotate_api_key(
    platform: &Platform,
    caller: &Caller,
    id: ApiKeyId,
    overlap_hours: Option<i32>,
) -> Result<CreatedApiKey> {
    let member = caller.require(Privilege::ManageApiKeys)?;
    let now = platform.now();
    let hours = validate::within("overlapHours", overlap_hours.unwrap_or(24), 0..=720)?;
    let mut tx = platform.db.begin().await?;
    let old = sqlx::query!(
        "select name, privileges, created_at, expires_at, revoked_at from api_keys where tenant_id = $1 and id = $2 for update",
        member.tenant.uuid(),
        id.uuid()
    );
    let old = old
        .fetch_optional(&mut *tx)
        .await?
        .ok_or_else(|| Error::not_found("API key"))?;
    if old.revoked_at.is_some() || old.expires_at.is_some_and(|end| end <= now) {
        return Err(Error::conflict(
            "This key no longer works. Create a new one.",
        ));
    }
    let request = ApiKeyRequest {
        name: old.name,
        privileges: read_privileges(&old.privileges)?,
        expires_at: old.expires_at.map(|end| now + (end - old.created_at)),
    };
    let created = issue(&mut tx, platform, member, request).await?;
    sqlx::query!(
        "update api_keys set expires_at = least(expires_at, $2) where id = $1",
        id.uuid(),
        now + TimeDelta::hours(hours.into())
    )
    .execute(&mut *tx)
    .await?;
    Entry::by(member, Action::ApiKeyRotated, id)
        .with_detail(format!("Succeeded by {}.", created.key.id))
        .commit(tx, platform)
        .await?;
    Ok(created)
}

async fn issue(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    input: ApiKeyRequest,
) -> Result<CreatedApiKey> {
    let privileges = BTreeSet::from_iter(input.privileges);
    let mut faults = Faults::default();
    let name = faults
        .check(validate::line("name", &input.name, 80))
        .unwrap_or_default();
    if privileges.is_empty() {
        faults.add("privileges", "Choose at least one privilege.");
    }
    if let Some(beyond) = privileges.difference(&member.privileges).next() {
        faults.add(
            "privileges",
            format!("You do not hold “{}”, so your key cannot.", beyond.label()),
        );
    }
    if input.expires_at.is_some_and(|end| end <= platform.now()) {
        faults.add("expiresAt", "The end must be in the future.");
    }
    faults.finish()?;

    let now = platform.now();
    let id = ApiKeyId::new(now);
    let secret = format!("{PREFIX}{}", random_token());
    let hint = secret[secret.len() - HINT_LENGTH..].to_owned();
    let names: Vec<String> = privileges.iter().map(Privilege::to_string).collect();

    sqlx::query!(
        "insert into api_keys (id, tenant_id, name, token_digest, hint, privileges, created_at, expires_at)
         values ($1, $2, $3, $4, $5, $6, $7, $8)",
        id.uuid(),
        member.tenant.uuid(),
        name,
        digest(platform, &secret),
        hint,
        &names,
        now, input.expires_at
    )
    .execute(&mut *conn)
    .await?;
    Entry::by(member, Action::ApiKeyCreated, id)
        .with_detail(names.join(", "))
        .record(conn, platform)
        .await?;
    let privileges = privileges.into_iter().collect();
    let key = ApiKey {
        id,
        name,
        hint,
        privileges,
        created_at: now,
        last_used_at: None,
        revoked_at: None,
        expires_at: input.expires_at,
    };
    Ok(CreatedApiKey { key, secret })
}

/// The tenant's keys: those in force first, newest first.
pub async fn list_api_keys(platform: &Platform, caller: &Caller) -> Result<Vec<ApiKey>> {
    let member = caller.require(Privilege::ManageApiKeys)?;
    let rows = sqlx::query!(
        "select id, name, hint, privileges, created_at, last_used_at, revoked_at, expires_at from api_keys
         where tenant_id = $1 order by revoked_at is not null, created_at desc",
        member.tenant.uuid()
    )
    .fetch_all(&platform.db)
    .await?;
    rows.into_iter()
        .map(|row| {
            Ok(ApiKey {
                id: row.id.into(),
                name: row.name,
                hint: row.hint,
                privileges: read_privileges(&row.privileges)?,
                created_at: row.created_at,
                last_used_at: row.last_used_at,
                revoked_at: row.revoked_at,
                expires_at: row.expires_at,
            })
        })
        .collect()
}

/// The key stops working at once. Its row stays, so that the audit log can still name it.
pub async fn revoke_api_key(platform: &Platform, caller: &Caller, id: ApiKeyId) -> Result<()> {
    let member = caller.require(Privilege::ManageApiKeys)?;
    let mut tx = platform.db.begin().await?;
    let revoked = sqlx::query!(
        "update api_keys set revoked_at = coalesce(revoked_at, $3) where tenant_id = $1 and id = $2",
        member.tenant.uuid(),
        id.uuid(),
        platform.now()
    )
    .execute(&mut *tx)
    .await?;
    if revoked.rows_affected() == 0 {
        return Err(Error::not_found("API key"));
    }
    let entry = Entry::by(member, Action::ApiKeyRevoked, id);
    entry.commit(tx, platform).await
}

pub async fn authenticate_key(platform: &Platform, token: &str) -> Result<Option<Member>> {
    let found = sqlx::query!(
        "select k.id, k.tenant_id, k.name, k.privileges, k.last_used_at, t.name as tenant_name, t.is_operator
         from api_keys k join tenants t on t.id = k.tenant_id
         where k.token_digest = $1 and k.revoked_at is null and t.closed_at is null and coalesce(k.expires_at > $2, true)", digest(platform, token), platform.now()
    )
    .fetch_optional(&platform.db)
    .await?;
    let Some(row) = found else { return Ok(None) };
    let now = platform.now();
    if row
        .last_used_at
        .is_none_or(|used| now - used >= USE_RESOLUTION)
    {
        sqlx::query!(
            "update api_keys set last_used_at = $2 where id = $1",
            row.id,
            now
        )
        .execute(&platform.db)
        .await?;
    }
    Ok(Some(Member {
        actor: Actor::ApiKey(row.id.into()),
        name: row.name,
        tenant: row.tenant_id.into(),
        tenant_name: row.tenant_name,
        is_operator: row.is_operator,
        roles: Vec::new(),
        privileges: read_privileges(&row.privileges)?,
    }))
}

/// Whether `actor` is the user, a key that they made, or a key made with such a key.
pub(super) async fn made_by(conn: &mut PgConnection, actor: Actor, user: UserId) -> Result<bool> {
    let (_, id) = actor.to_columns();
    let traces = sqlx::query_scalar!(
        r#"with recursive makers (id) as (
             select $1::uuid
             union
             select e.actor_id from makers m join audit_entries e on e.subject_id = m.id and e.action = 'api_key.created')
           select exists (select from makers where id = $2) as "traces!""#,
        id,
        user.uuid()
    );
    Ok(traces.fetch_one(conn).await?)
}

pub(super) fn read_privileges<C: FromIterator<Privilege>>(column: &[String]) -> Result<C> {
    column.iter().map(|privilege| privilege.parse()).collect()
}
