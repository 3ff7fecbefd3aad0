//! Many requests from one file: read and shown first, then sent by a job.

mod read;
mod send;

pub use read::{BULK_TEMPLATE, MOST_IN_BATCH};
pub(crate) use send::SendBatch;

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use crate::kernel::ids::{BatchId, TenantId};
use crate::kernel::validate;
use crate::platform::audit::{Action, Entry};
use crate::platform::jobs;
use crate::{Caller, Error, Platform, Privilege, Result};

const CONTENT: &str = "request_batches.content";
/// A preview that nobody sent is dropped after this.
const PREVIEW_LIFE: TimeDelta = TimeDelta::days(1);

words! {
    /// Where a batch stands.
    BatchStatus {
        Preview = "preview", "Not sent yet";
        Sending = "sending", "Sending";
        Sent = "sent", "Sent";
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct BatchRow {
    pub line: u64,
    pub name: String,
    pub email_address: Option<String>,
    pub phone_number: Option<String>,
    pub reference_number: Option<String>,
    pub originator: Option<String>,
    /// Why this row cannot be sent.
    pub fault: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Batch {
    pub id: BatchId,
    pub status: BatchStatus,
    /// The rows without a fault, and how many of them have become requests.
    pub total: i32,
    pub sent: i32,
    /// Empty once all are sent.
    pub rows: Vec<BatchRow>,
    pub created_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
#[schema(as = BatchOrder)]
pub struct BatchOptions {
    /// How long the links work: 1 to 72, and 24 unless given.
    pub hours: Option<i32>,
    /// Also asks each customer for their TRN.
    pub trn: bool,
    /// Sends the good rows although others have faults.
    pub skip_faulty: bool,
}

/// Reads a CSV file or a workbook, and sends nothing.
pub async fn preview_batch(platform: &Platform, caller: &Caller, file: Vec<u8>) -> Result<Batch> {
    let member = caller.require(Privilege::ManageRequests)?;
    let reading = platform.clone();
    let rows = tokio::task::spawn_blocking(move || read::rows(&reading, file))
        .await
        .map_err(Error::internal)??;
    let now = platform.now();
    let total = rows.iter().filter(|row| row.fault.is_none()).count() as i32;
    let id = BatchId::new(now);
    let mut tx = platform.db.begin().await?;
    let key = platform
        .keyring
        .tenant_key(&mut tx, member.tenant, now)
        .await?;
    sqlx::query!(
        "insert into request_batches (id, tenant_id, status, content, total, created_at) values ($1, $2, 'preview', $3, $4, $5)",
        id.uuid(),
        member.tenant.uuid(),
        key.seal(CONTENT, id, &rows)?,
        total,
        now
    )
    .execute(&mut *tx)
    .await?;
    Entry::by(member, Action::BatchUploaded, id)
        .with_detail(format!("{} rows.", rows.len()))
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    Ok(Batch {
        id,
        status: BatchStatus::Preview,
        total,
        sent: 0,
        rows,
        created_at: now,
    })
}

pub async fn view_batch(platform: &Platform, caller: &Caller, id: BatchId) -> Result<Batch> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut conn = platform.db.acquire().await?;
    lock(&mut conn, platform, member.tenant, id).await
}

/// A batch is sent once: a second call is a conflict.
pub async fn send_batch(
    platform: &Platform,
    caller: &Caller,
    id: BatchId,
    options: BatchOptions,
) -> Result<()> {
    let member = caller.require(Privilege::ManageRequests)?;
    let hours = validate::within("hours", options.hours.unwrap_or(24), 1..=72)?;
    let mut tx = platform.db.begin().await?;
    let batch = lock(&mut tx, platform, member.tenant, id).await?;
    if batch.status != BatchStatus::Preview {
        return Err(Error::conflict("These requests have been sent already."));
    }
    if batch.total == 0
        || (!options.skip_faulty && batch.rows.iter().any(|row| row.fault.is_some()))
    {
        return Err(Error::invalid(
            "skipFaulty",
            "Some rows have faults. Mend the file, or choose to send the others without them.",
        ));
    }
    let (sender_kind, sender_id) = member.actor.to_columns();
    sqlx::query!("update request_batches set status = 'sending', sender_kind = $2, sender_id = $3 where id = $1", id.uuid(), sender_kind, sender_id)
        .execute(&mut *tx)
        .await?;
    let job = SendBatch {
        id,
        tenant: member.tenant,
        hours,
        trn: options.trn,
    };
    jobs::enqueue(&mut tx, job).await?;
    Entry::by(member, Action::BatchSent, id)
        .with_detail(format!("{} requests.", batch.total))
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}

async fn lock(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    id: BatchId,
) -> Result<Batch> {
    let row = sqlx::query!(
        "select status, content, total, sent, created_at from request_batches where id = $1 and tenant_id = $2 for update",
        id.uuid(),
        tenant.uuid()
    );
    let row = row
        .fetch_optional(&mut *conn)
        .await?
        .ok_or_else(|| Error::not_found("Batch"))?;
    let key = platform
        .keyring
        .tenant_key(conn, tenant, platform.now())
        .await?;
    let rows = row
        .content
        .map(|encrypted| key.open(CONTENT, id, &encrypted));
    Ok(Batch {
        id,
        status: row.status.parse()?,
        total: row.total,
        sent: row.sent,
        rows: rows.transpose()?.unwrap_or_default(),
        created_at: row.created_at,
    })
}

pub(crate) async fn sweep_batches(platform: &Platform) -> Result<()> {
    sqlx::query!(
        "delete from request_batches where status <> 'sending' and created_at < $1",
        platform.now() - PREVIEW_LIFE
    )
    .execute(&platform.db)
    .await?;
    Ok(())
}
