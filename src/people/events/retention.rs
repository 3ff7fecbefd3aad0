//! How long each workspace keeps its events, and the daily sweep that deletes the older ones.

use std::ops::RangeInclusive;

use chrono::{DateTime, Months, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use super::member_of;
use crate::kernel::ids::TenantId;
use crate::people::legal_holds::HeldRecords;
use crate::platform::audit::{Action, Entry};
use crate::platform::jobs::Job;
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

const DEFAULT_MONTHS: i32 = 24;
const ALLOWED_MONTHS: RangeInclusive<i32> = 3..=84;
/// Each batch is a transaction of its own, so that a long backlog holds no lock for long.
const BATCH: i64 = 5000;

#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
pub struct NewRetention {
    /// From 3 to 84.
    pub months: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Retention {
    pub months: i32,
    /// Events that occurred before this are due for deletion.
    pub cutoff: DateTime<Utc>,
    /// How many those are now, less any under a legal hold. The next daily sweep deletes them.
    pub events_due: i64,
}

/// The period in force, or what the `proposed` one would delete.
pub async fn view_retention(
    platform: &Platform,
    caller: &Caller,
    workspace: TenantId,
    proposed: Option<NewRetention>,
) -> Result<Retention> {
    member_of(caller, workspace, Privilege::ReadEvents)?;
    let mut conn = platform.db.acquire().await?;
    let months = match proposed {
        Some(proposed) => proposed.checked()?,
        None => months_of(&mut conn, workspace).await?,
    };
    effect(&mut conn, platform, workspace, months).await
}

/// Deletes nothing itself, so a mistake can be undone until the next sweep.
pub async fn set_retention(
    platform: &Platform,
    caller: &Caller,
    workspace: TenantId,
    new: NewRetention,
) -> Result<Retention> {
    let member = member_of(caller, workspace, Privilege::ManageRetention)?;
    let months = new.checked()?;
    let mut tx = platform.db.begin().await?;
    sqlx::query!(
        "insert into event_retention (tenant_id, months) values ($1, $2)
         on conflict (tenant_id) do update set months = excluded.months",
        workspace.uuid(),
        months
    )
    .execute(&mut *tx)
    .await?;
    let entry = Entry::by(member, Action::EventRetentionChanged, workspace)
        .with_detail(format!("Events are kept for {months} months."));
    entry.record(&mut tx, platform).await?;
    let retention = effect(&mut tx, platform, workspace, months).await?;
    tx.commit().await?;
    Ok(retention)
}

impl NewRetention {
    /// Reads the number as it was typed in a form or a URL.
    pub fn parse(text: &str) -> Result<Self> {
        let months = text.trim().parse().map_err(|_| Self::refusal())?;
        Ok(Self { months })
    }

    fn checked(self) -> Result<i32> {
        Some(self.months)
            .filter(|months| ALLOWED_MONTHS.contains(months))
            .ok_or_else(Self::refusal)
    }

    fn refusal() -> Error {
        let (least, most) = ALLOWED_MONTHS.into_inner();
        let message = format!("Choose a whole number of months from {least} to {most}.");
        Error::invalid("months", message)
    }
}

pub(super) async fn months_of(conn: &mut PgConnection, workspace: TenantId) -> Result<i32> {
    let months = sqlx::query_scalar!(
        "select months from event_retention where tenant_id = $1",
        workspace.uuid()
    );
    Ok(months.fetch_optional(conn).await?.unwrap_or(DEFAULT_MONTHS))
}

pub(super) fn cutoff(now: DateTime<Utc>, months: i32) -> DateTime<Utc> {
    now - Months::new(months.unsigned_abs())
}

async fn effect(
    conn: &mut PgConnection,
    platform: &Platform,
    workspace: TenantId,
    months: i32,
) -> Result<Retention> {
    let cutoff = cutoff(platform.now(), months);
    let held = HeldRecords::load(conn).await?;
    let events_due = sqlx::query_scalar!(
        r#"select count(*) as "count!" from identity_events where tenant_id = $1 and occurred_at < $2
           and coalesce(contact_id <> all($3), true) and key_id <> all($4) and conversation_id <> all($5)"#,
        workspace.uuid(),
        cutoff,
        &held.identities,
        &held.keys,
        &held.conversations
    )
    .fetch_one(conn)
    .await?;
    Ok(Retention {
        months,
        cutoff,
        events_due,
    })
}

/// Deletes the events that are past their workspace's period and under no legal hold, and returns how many.
pub async fn sweep(platform: &Platform) -> Result<u64> {
    let workspaces = sqlx::query_scalar!("select id from tenants order by id");
    let mut total = 0;
    for workspace in workspaces.fetch_all(&platform.db).await? {
        while let deleted @ 1.. = sweep_batch(platform, workspace.into()).await? {
            total += deleted;
        }
    }
    Ok(total)
}

/// Reads the period and the holds anew, so that a change to either reaches a sweep that is under way.
async fn sweep_batch(platform: &Platform, workspace: TenantId) -> Result<u64> {
    let mut tx = platform.db.begin().await?;
    let months = months_of(&mut tx, workspace).await?;
    let held = HeldRecords::load(&mut tx).await?;
    let deleted = sqlx::query!(
        "delete from identity_events where id = any(array(
             select id from identity_events where tenant_id = $1 and occurred_at < $2
               and coalesce(contact_id <> all($3), true) and key_id <> all($4) and conversation_id <> all($5)
             order by occurred_at limit $6 for update skip locked))",
        workspace.uuid(),
        cutoff(platform.now(), months),
        &held.identities,
        &held.keys,
        &held.conversations,
        BATCH
    )
    .execute(&mut *tx)
    .await?
    .rows_affected();
    if deleted > 0 {
        let entry = Entry::new(workspace, Actor::System, Action::EventsDeleted, workspace)
            .with_detail(format!("{deleted} older than {months} months."));
        entry.record(&mut tx, platform).await?;
    }
    tx.commit().await?;
    Ok(deleted)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SweepEvents {}

impl Job for SweepEvents {
    const NAME: &'static str = "sweep_identity_events";

    async fn run(self, platform: &Platform) -> Result<()> {
        let deleted = sweep(platform).await?;
        tracing::info!(deleted, "deleted the events that are past their retention");
        Ok(())
    }
}
