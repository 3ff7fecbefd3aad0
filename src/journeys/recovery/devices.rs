//! The browsers that a customer is known to use. A device is a random cookie, stored as a keyed digest.

use sqlx::PgConnection;

pub(super) use crate::journeys::browser::device_digest as digest;
use crate::kernel::ids::IdentityId;
use crate::{Caller, Platform, Result};

pub(super) async fn add(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: IdentityId,
    digest: Option<&[u8]>,
) -> Result<()> {
    let Some(digest) = digest else { return Ok(()) };
    sqlx::query!("insert into customer_devices (customer_id, digest, created_at) values ($1, $2, $3) on conflict do nothing", customer.uuid(), digest, platform.now())
        .execute(conn)
        .await?;
    Ok(())
}

/// The device from which a customer sends their ID is known. Once they are verified, only staff add another.
pub async fn note_first(
    conn: &mut PgConnection,
    platform: &Platform,
    caller: &Caller,
    customer: IdentityId,
) -> Result<()> {
    let is_verified = is_verified(conn, customer).await?;
    let device = digest(platform, caller).filter(|_| !is_verified);
    add(conn, platform, customer, device.as_deref()).await
}

/// Call it after a right code. A verified customer with no device on record has this one as their first.
pub async fn is_unknown(
    conn: &mut PgConnection,
    platform: &Platform,
    caller: &Caller,
    customer: IdentityId,
) -> Result<bool> {
    let own = digest(platform, caller);
    if !is_verified(conn, customer).await? {
        return Ok(false);
    }
    let known = sqlx::query_scalar!(
        "select digest from customer_devices where customer_id = $1",
        customer.uuid()
    );
    let known = known.fetch_all(&mut *conn).await?;
    if known.is_empty() {
        add(conn, platform, customer, own.as_deref()).await?;
        return Ok(false);
    }
    Ok(own.is_none_or(|own| !known.contains(&own)))
}

async fn is_verified(conn: &mut PgConnection, customer: IdentityId) -> Result<bool> {
    let cleared = sqlx::query_scalar!(
        "select id from reports where id in (select held_reports($1)) and status = 'cleared' limit 1",
        customer.uuid()
    );
    Ok(cleared.fetch_optional(conn).await?.is_some())
}
