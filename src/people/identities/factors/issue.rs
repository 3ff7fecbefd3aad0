//! Sending a code, listing factors and revoking one.

use chrono::{DateTime, TimeDelta, Utc};
use sqlx::PgConnection;

use super::{
    FactorKind, FactorStatus, FactorView, NewFactor, TRIES,
    stored::{CODE, Factor, HANDLE},
};
use crate::kernel::contact::Contact;
use crate::kernel::ids::{FactorId, IdentityId, TenantId};
use crate::people::events::Event;
use crate::people::identities::stored::Identity;
use crate::platform::audit::Action;
use crate::platform::idempotency::{self, Begun};
use crate::platform::{locks, retry_after};
use crate::say;
use crate::tenancy::branding::Letter;
use crate::{Caller, Platform, Privilege, Result};

/// Counted per contact within a tenant, so that no merchant can use up another's codes.
const CODES_A_DAY: u32 = 10;
const CODE_LIFE: TimeDelta = TimeDelta::minutes(15);

/// Sends a new code, which revokes the identity's pending ones for the same contact.
pub async fn create_factor(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    input: NewFactor,
) -> Result<FactorView> {
    const ACTION: Action = Action::IdentityFactorCreated;
    let member = caller.require(Privilege::WriteIdentities)?;
    let contact = match input.kind {
        FactorKind::EmailOtp => Contact::email("handle", &input.handle)?,
        FactorKind::SmsOtp => {
            Contact::recorded_phone("handle", &input.handle, &platform.settings.phone_region)?
        }
    };
    let mut write =
        match idempotency::begin(platform, caller, ACTION.as_str(), &(id, &input)).await? {
            Begun::Replay(reply) => return Ok(reply),
            Begun::Fresh(write) => write,
        };
    let conn = &mut *write.tx;
    let identity = Identity::lock_in(conn, platform, member.identity_scope(), id).await?;
    let now = platform.now();
    let factor = FactorView {
        id: FactorId::new(now),
        identity_id: id,
        kind: input.kind,
        status: FactorStatus::Pending,
        handle: contact.as_str().to_owned(),
        created_at: now,
        updated_at: now,
        expires_at: now + CODE_LIFE,
    };
    let handle_digest = platform.keyring.digest(HANDLE, &factor.handle);
    if let Some(until) = capped_until(conn, platform, identity.tenant, &handle_digest).await? {
        let locked = Event::LockedPer24h {
            principal: id,
            cap: CODES_A_DAY,
        };
        identity
            .record_event(conn, platform, factor.id, locked)
            .await?;
        write.tx.commit().await?;
        let message = format!(
            "This contact has had {CODES_A_DAY} codes in 24 hours. Use the last one, or try again tomorrow."
        );
        return Err(retry_after::refusal(platform, until, message));
    }

    let code = rand::random_range(100_000..=999_999);
    sqlx::query!(
        "with voided as (
             update factors set status = 'REVOKED', updated_at = $9
             where identity_id = $3 and handle_digest = $6 and status = 'PENDING')
         insert into factors (id, tenant_id, identity_id, kind, status, handle, handle_digest, code_digest,
                              tries_left, created_at, updated_at, expires_at)
         values ($1, $2, $3, $4, 'PENDING', $5, $6, $7, $8, $9, $9, $10)",
        factor.id.uuid(),
        identity.tenant.uuid(),
        id.uuid(),
        factor.kind.as_str(),
        identity.key.seal(HANDLE, factor.id, &factor.handle)?,
        handle_digest,
        platform.keyring.digest(CODE, &format!("{} {code}", factor.id)),
        TRIES,
        now,
        factor.expires_at
    )
    .execute(&mut *conn)
    .await?;
    let (code, minutes) = (code.to_string(), CODE_LIFE.num_minutes());
    // Nothing says which language an identity reads.
    let letter = platform.settings.languages.english().during(|| {
        let text = say!(
            "mail-factor",
            code = &code,
            merchant = &member.tenant_name,
            minutes = minutes
        );
        Letter::new(say!("mail-code-subject"), text).code(&code)
    });
    letter
        .send(conn, platform, member.tenant, &identity.key, contact)
        .await?;
    identity.audit(conn, platform, member.actor, ACTION).await?;
    write.commit(platform, &identity.key, factor).await
}

/// When the contact may have another code, if not now. Locks the contact until the transaction
/// ends, since several identities may name it at once.
async fn capped_until(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    handle_digest: &[u8],
) -> Result<Option<DateTime<Utc>>> {
    locks::hold(conn, handle_digest).await?;
    let sent = sqlx::query_scalar!(
        "select created_at from factors where tenant_id = $1 and handle_digest = $2 order by created_at desc limit $3",
        tenant.uuid(),
        handle_digest,
        i64::from(CODES_A_DAY)
    );
    let sent = sent.fetch_all(conn).await?;
    Ok(retry_after::daily_cap(platform, CODES_A_DAY, &sent))
}

/// The newest 100.
pub async fn list_factors(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
) -> Result<Vec<FactorView>> {
    let member = caller.require(Privilege::ReadIdentities)?;
    let identity = Identity::read_in(&platform.db, platform, member.identity_scope(), id).await?;
    let rows = sqlx::query!(
        "select id, kind, status, handle, created_at, updated_at, expires_at from factors
         where identity_id = $1 order by created_at desc, id desc limit 100",
        id.uuid()
    )
    .fetch_all(&platform.db)
    .await?;
    rows.into_iter()
        .map(|row| {
            Ok(FactorView {
                id: row.id.into(),
                identity_id: id,
                kind: row.kind.parse()?,
                status: row.status.parse()?,
                handle: identity.key.open(HANDLE, row.id, &row.handle)?,
                created_at: row.created_at,
                updated_at: row.updated_at,
                expires_at: row.expires_at,
            })
        })
        .collect()
}

/// Revokes a pending or a verified factor.
pub async fn revoke_factor(platform: &Platform, caller: &Caller, id: FactorId) -> Result<()> {
    const ACTION: Action = Action::IdentityFactorRevoked;
    let member = caller.require(Privilege::WriteIdentities)?;
    let mut write = match idempotency::begin(platform, caller, ACTION.as_str(), &id).await? {
        Begun::Replay(reply) => return Ok(reply),
        Begun::Fresh(write) => write,
    };
    let conn = &mut *write.tx;
    let mut factor = Factor::lock_for(conn, platform, member, id).await?;
    factor.status = FactorStatus::Revoked;
    factor.save(conn, platform).await?;
    let identity = &factor.identity;
    identity.audit(conn, platform, member.actor, ACTION).await?;
    write.commit(platform, &identity.key, ()).await
}
