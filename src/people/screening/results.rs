//! The stored result of each screening.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::{PgConnection, PgExecutor};
use utoipa::ToSchema;
use uuid::Uuid;

use super::Decision;
use crate::kernel::ids::{IdentityId, ScreeningId, prefixed};
use crate::people::identities::{IdentityStatus, stored::Identity};
use crate::platform::listing;
use crate::{Caller, Platform, Privilege, Result};

pub(super) const DECISION: &str = "compliance_results.decision";

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ComplianceResult {
    #[serde(serialize_with = "prefixed")]
    pub compliance_result_id: ScreeningId,
    #[serde(flatten)]
    pub decision: Decision,
    pub checked_at: DateTime<Utc>,
}

/// A new decision, and where it leaves the person.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Refreshed {
    pub decision: Decision,
    pub identity: Standing,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Standing {
    #[serde(serialize_with = "prefixed")]
    pub identity_id: IdentityId,
    pub status: IdentityStatus,
}

impl Refreshed {
    pub(crate) fn new(decision: Decision, identity: &Identity) -> Self {
        let identity = Standing {
            identity_id: identity.id,
            status: identity.status,
        };
        Self { decision, identity }
    }
}

/// Newest first: 10 unless `limit` is given, and at most 100.
pub async fn list_compliance(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    limit: Option<u32>,
) -> Result<Vec<ComplianceResult>> {
    let member = caller.require(Privilege::ReadIdentities)?;
    let limit = listing::limit(limit, 10, 100)?;
    Identity::read_in(&platform.db, platform, member.identity_scope(), id).await?;
    results_of(&platform.db, platform, &[id.uuid()], Some(limit)).await
}

pub(super) async fn newest(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
) -> Result<Option<Decision>> {
    if identity.screened_at.is_none() {
        return Ok(None);
    }
    let newest = results_of(conn, platform, &[identity.id.uuid()], Some(1))
        .await?
        .pop();
    Ok(newest.map(|result| result.decision))
}

/// Of these identities, deleted or not, newest first.
pub(crate) async fn results_of(
    db: impl PgExecutor<'_>,
    platform: &Platform,
    ids: &[Uuid],
    limit: Option<i64>,
) -> Result<Vec<ComplianceResult>> {
    let rows = sqlx::query!(
        "select id, decision, created_at, key_of(identity_id) as key
         from (select * from compliance_results where identity_id = any($1) order by position desc limit $2) newest order by position desc",
        ids,
        limit
    )
    .fetch_all(db)
    .await?;
    rows.into_iter()
        .map(|row| {
            Ok(ComplianceResult {
                compliance_result_id: row.id.into(),
                decision: platform
                    .keyring
                    .open_row(&row.key, DECISION, row.id, &row.decision)?,
                checked_at: row.created_at,
            })
        })
        .collect()
}

pub(super) async fn record(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &mut Identity,
    decision: &Decision,
) -> Result<()> {
    let now = platform.now();
    let id = ScreeningId::new(now);
    identity.screened_at = Some(now);
    sqlx::query!(
        "with noted as (update identities set screened_at = $4 where id = $2)
         insert into compliance_results (id, identity_id, decision, created_at) values ($1, $2, $3, $4)",
        id.uuid(),
        identity.id.uuid(),
        identity.key.seal(DECISION, id, decision)?,
        now
    )
    .execute(conn)
    .await?;
    Ok(())
}
