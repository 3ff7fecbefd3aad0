//! How long each kind of data is kept. Nothing is removed until the operator sets a period.

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use sqlx::{AssertSqlSafe, PgConnection};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{erase::erase, people::Person, pictures, unconfirmed};
use crate::kernel::validate;
use crate::people::legal_holds::HeldRecords;
use crate::platform::audit::{Action, Entry};
use crate::platform::jobs::Job;
use crate::platform::sweep;
use crate::verification::records::REPORT_KINDS;
use crate::{Actor, Caller, Member, Platform, Privilege, Result};

const BATCH: i64 = 200;

words! {
    /// What can have a retention period. Events have theirs per workspace.
    DataKind {
        Messages = "messages", "Emails and texts";
        Deliveries = "deliveries", "Webhook deliveries";
        Pictures = "pictures", "Pictures and faces";
        Abandoned = "abandoned", "Customers who never sent an ID or a proof";
        Customers = "customers", "All customers";
        Deleted = "deleted", "Deleted identities";
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct RetentionPeriod {
    pub kind: DataKind,
    /// Null for good.
    pub days: Option<i32>,
    /// How many a sweep would remove now.
    pub due: i64,
}

fn require_manager(caller: &Caller) -> Result<&Member> {
    caller.require_staff(
        Privilege::ManageSystem,
        "Only the operator sets how long data is kept.",
    )
}

/// What is due for removal: how many, and the first batch of ids. The preview and the sweep share it.
/// `only` narrows it to one id, to check again under that identity's lock. `damaged` ids are left out.
async fn due(
    conn: &mut PgConnection,
    kind: DataKind,
    before: DateTime<Utc>,
    only: Option<Uuid>,
    damaged: &[Uuid],
) -> Result<(i64, Vec<Uuid>)> {
    let held = HeldRecords::load(conn).await?;
    let (mut none_waits, mut none_is_recent) = (String::new(), String::new());
    for kind in REPORT_KINDS {
        let (table, last_active) = (kind.table.name, kind.last_active);
        let none = format!("and not exists (select from {table} r where r.customer_id =");
        let waits = "r.status in ('submitted', 'processing', 'flagged')";
        none_waits += &format!("{none} m.customer_id and {waits})");
        none_is_recent += &format!("{none} i.id and ({waits} or {last_active} >= $2))");
    }
    let query = format!(
        "with held as (select unnest($5::uuid[])), held_keys as (select unnest($6::uuid[]))
         select id, count(*) over () from (
             select id from messages where $1 = 'messages' and created_at < $2 and status <> 'queued' and key_id not in (table held_keys)
             union all select id from webhook_deliveries
                 where $1 = 'deliveries' and created_at < $2 and status <> 'pending' and key_id not in (table held_keys)
             union all select m.id from media m where $1 = 'pictures' and m.created_at < $2 and m.customer_id not in (table held) {none_waits}
             union all select id from identities where $1 = 'deleted' and deleted_at < $2 and erased_at is null and id not in (table held)
             union all select i.id from identities i join tenants t on t.id = i.tenant_id and t.is_operator
                 where $1 in ('abandoned', 'customers') and i.erased_at is null and i.id not in (table held) {none_is_recent}
                   and greatest(coalesce((select max(greatest(created_at, expires_at)) from requests where customer_id = i.id),
                                         case when i.temporary_code is not null then i.created_at end),
                                case when i.imported_until is not null then i.updated_at end) < $2
                   and (i.imported_until is null or $1 = 'customers')
                   and not exists (select from authentications where customer_id = i.id and created_at >= $2)
                   and not exists (select from reports r where r.customer_id = i.id and $1 = 'abandoned' and (r.submitted_at is not null or r.attempt > 1))
                   and not exists (select from proofs r where r.customer_id = i.id and $1 = 'abandoned' and (r.submitted_at is not null or r.attempt > 1))
         ) found where ($3::uuid is null or id = $3) and id <> all($7) limit $4");
    let rows: Vec<(Uuid, i64)> = sqlx::query_as(AssertSqlSafe(query))
        .bind(kind.as_str())
        .bind(before)
        .bind(only)
        .bind(BATCH)
        .bind(&held.identities)
        .bind(&held.keys)
        .bind(damaged)
        .fetch_all(conn)
        .await?;
    let total = rows.first().map_or(0, |&(_, total)| total);
    Ok((total, rows.into_iter().map(|(id, _)| id).collect()))
}

async fn periods(platform: &Platform) -> Result<Vec<(DataKind, Option<i32>)>> {
    let rows = sqlx::query!("select kind, days from retention_periods")
        .fetch_all(&platform.db)
        .await?;
    let period = |&kind: &DataKind| {
        let row = rows.iter().find(|row| row.kind == kind.as_str());
        (kind, row.map(|row| row.days))
    };
    Ok(DataKind::ALL.iter().map(period).collect())
}

pub async fn list_retention(platform: &Platform, caller: &Caller) -> Result<Vec<RetentionPeriod>> {
    require_manager(caller)?;
    let mut previews = Vec::new();
    for (kind, days) in periods(platform).await? {
        previews.push(preview_retention(platform, caller, kind, days).await?);
    }
    Ok(previews)
}

/// What a period of `days` would remove. Changes nothing.
pub async fn preview_retention(
    platform: &Platform,
    caller: &Caller,
    kind: DataKind,
    days: Option<i32>,
) -> Result<RetentionPeriod> {
    require_manager(caller)?;
    let due = match days {
        Some(days) => {
            let conn = &mut *platform.db.acquire().await?;
            let before = platform.now() - TimeDelta::days(checked(days)?.into());
            due(conn, kind, before, None, &[]).await?.0
        }
        None => 0,
    };
    Ok(RetentionPeriod { kind, days, due })
}

fn checked(days: i32) -> Result<i32> {
    validate::within("days", days, 1..=36_500)
}

/// Takes effect at the next daily sweep. The sweep erases people, so the caller needs that privilege too.
pub async fn set_retention_period(
    platform: &Platform,
    caller: &Caller,
    kind: DataKind,
    days: Option<i32>,
) -> Result<()> {
    let member = require_manager(caller)?;
    caller.require(Privilege::ErasePeople)?;
    let mut tx = platform.db.begin().await?;
    sqlx::query!(
        "delete from retention_periods where kind = $1",
        kind.as_str()
    )
    .execute(&mut *tx)
    .await?;
    if let Some(days) = days {
        sqlx::query!("insert into retention_periods (kind, days) values ($1, $2) on conflict (kind) do update set days = $2", kind.as_str(), checked(days)?)
            .execute(&mut *tx)
            .await?;
    }
    let period = days.map_or("for good".into(), |days| format!("{days} days"));
    let detail = format!("{}: {period}.", kind.label());
    Entry::by(member, Action::RetentionChanged, member.tenant)
        .with_detail(detail)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SweepRetention {}

impl Job for SweepRetention {
    const NAME: &'static str = "sweep_retention";

    async fn run(self, platform: &Platform) -> Result<()> {
        sweep_retention(platform).await
    }
}

/// Removes all that is due, a batch to a transaction.
pub async fn sweep_retention(platform: &Platform) -> Result<()> {
    for (kind, days) in periods(platform).await? {
        let Some(days) = days else { continue };
        let before = platform.now() - TimeDelta::days(days.into());
        let mut damaged = Vec::new();
        loop {
            let mut conn = platform.db.acquire().await?;
            let (_, ids) = due(&mut conn, kind, before, None, &damaged).await?;
            drop(conn);
            if ids.is_empty() {
                break;
            }
            if let DataKind::Messages | DataKind::Deliveries | DataKind::Pictures = kind {
                remove(platform, kind, &ids).await?;
                continue;
            }
            for id in ids {
                let erased = erase_one(platform, kind, before, id).await;
                let erased = sweep::unless_damaged(platform, "retention", id, erased).await?;
                if erased.is_none() {
                    damaged.push(id);
                }
            }
        }
    }
    Ok(())
}

async fn remove(platform: &Platform, kind: DataKind, ids: &[Uuid]) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    match kind {
        DataKind::Messages => {
            sqlx::query!("delete from messages where id = any($1)", ids)
                .execute(&mut *tx)
                .await?;
        }
        DataKind::Deliveries => {
            sqlx::query!("delete from webhook_deliveries where id = any($1)", ids)
                .execute(&mut *tx)
                .await?;
        }
        _ => drop(pictures::remove(&mut tx, ids).await?),
    }
    let entry = Entry::by_system(platform, Action::RetentionSwept, platform.operator)
        .with_detail(format!("{}: {}.", kind.label(), ids.len()));
    entry.record(&mut tx, platform).await?;
    Ok(tx.commit().await?)
}

/// Erases one record, with the unconfirmed recovery cases that claim it. A newer record that it was merged with stays until it is due itself.
async fn erase_one(
    platform: &Platform,
    kind: DataKind,
    before: DateTime<Utc>,
    id: Uuid,
) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    let tenant = sqlx::query_scalar!("select tenant_id from identities where id = $1", id)
        .fetch_one(&mut *tx)
        .await?;
    let ids = [vec![id], unconfirmed::claimants(&mut tx, &[id]).await?].concat();
    let person = Person::lock_only(&mut tx, platform, tenant, &ids).await?;
    if due(&mut tx, kind, before, Some(id), &[]).await?.0 > 0 {
        let detail = format!("By the retention period: {}.", kind.label().to_lowercase());
        erase(&mut tx, platform, Actor::System, &person, &detail).await?;
    }
    Ok(tx.commit().await?)
}
