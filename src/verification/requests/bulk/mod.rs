//! Many requests from one file: read and shown first, then sent by a job.

mod read;
mod repeats;
mod send;

pub use read::{BULK_TEMPLATE, MOST_IN_BATCH};
pub(crate) use send::SendBatch;

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use super::RequestedType;
use crate::kernel::ids::{BatchId, FlowId, RequestId, TenantId};
use crate::kernel::{language, validate};
use crate::platform::audit::{Action, Entry};
use crate::platform::jobs;
use crate::verification::{flows, requests::check};
use crate::{Caller, Error, Platform, Privilege, Result};

const CONTENT: &str = "request_batches.content";
/// A batch is dropped after this, unless it is still being sent.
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
    /// The merchant's open request to the same contact. The row is left out, unless `askAgain` is true.
    #[serde(default)]
    pub open_request_id: Option<RequestId>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Batch {
    pub id: BatchId,
    pub status: BatchStatus,
    /// The rows that are to become requests, and how many of them have. The links go out afterwards.
    pub total: i32,
    pub sent: i32,
    /// The other rows: those with a fault or an open request.
    #[serde(default)]
    pub skipped: i32,
    /// Empty once all are sent.
    pub rows: Vec<BatchRow>,
    /// The file's columns that were not read.
    #[serde(default)]
    pub unused_columns: Vec<String>,
    pub created_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
#[schema(as = BatchOrder)]
pub struct BatchOptions {
    /// How long the links work: 1 to 72, or as many as the flow's `linkHours`. Unless given, 24 or those.
    pub hours: Option<i32>,
    /// Also asks each customer for their TRN.
    pub trn: bool,
    /// Sends the good rows although others have faults.
    pub skip_faulty: bool,
    /// Also sends the rows whose contact already has an open request.
    pub ask_again: bool,
    /// One of your saved flows. Without it, your default flow applies, if you have one.
    pub flow_id: Option<FlowId>,
    /// The customers' language, such as `es`.
    pub locale: Option<String>,
    /// What to ask each customer for, as in `initiate`. Without it, what the flow says, or else an ID.
    pub verification_requests: Vec<RequestedType>,
}

impl Batch {
    /// Call it while all the rows are there.
    fn recount(&mut self) {
        self.skipped = self.rows.iter().filter(|row| row.is_skipped()).count() as i32;
        self.total = self.rows.len() as i32 - self.skipped;
    }

    async fn mark_repeats(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        tenant: TenantId,
    ) -> Result<()> {
        repeats::mark(conn, platform, tenant, &mut self.rows).await?;
        self.recount();
        Ok(())
    }

    /// Inserts or updates. Once all its requests are made, only the skipped rows are kept.
    async fn save(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        tenant: TenantId,
    ) -> Result<()> {
        if self.status == BatchStatus::Sending && self.sent == self.total {
            self.status = BatchStatus::Sent;
            self.rows.retain(BatchRow::is_skipped);
        }
        let key = platform
            .keyring
            .tenant_key(conn, tenant, platform.now())
            .await?;
        let content = (!self.rows.is_empty()).then(|| key.seal(CONTENT, self.id, &self.rows));
        sqlx::query!(
            "insert into request_batches (id, tenant_id, status, content, total, sent, skipped, unused_columns, created_at)
             values ($1, $2, $3, $4, $5, $6, $7, $8, $9)
             on conflict (id) do update set status = $3, content = $4, total = $5, sent = $6, skipped = $7",
            self.id.uuid(),
            tenant.uuid(),
            self.status.as_str(),
            content.transpose()?,
            self.total,
            self.sent,
            self.skipped,
            &self.unused_columns,
            self.created_at
        )
        .execute(conn)
        .await?;
        Ok(())
    }
}

/// Reads a CSV file or a workbook, and sends nothing.
pub async fn preview_batch(platform: &Platform, caller: &Caller, file: Vec<u8>) -> Result<Batch> {
    let member = caller.require(Privilege::ManageRequests)?;
    let reading = platform.clone();
    let (rows, unused_columns) = tokio::task::spawn_blocking(move || read::rows(&reading, file))
        .await
        .map_err(Error::internal)??;
    let now = platform.now();
    let mut batch = Batch {
        id: BatchId::new(now),
        status: BatchStatus::Preview,
        total: 0,
        sent: 0,
        skipped: 0,
        rows,
        unused_columns,
        created_at: now,
    };
    let mut tx = platform.db.begin().await?;
    batch.mark_repeats(&mut tx, platform, member.tenant).await?;
    batch.save(&mut tx, platform, member.tenant).await?;
    Entry::by(member, Action::BatchUploaded, batch.id)
        .with_detail(format!("{} rows.", batch.rows.len()))
        .commit(tx, platform)
        .await?;
    Ok(batch)
}

pub async fn view_batch(platform: &Platform, caller: &Caller, id: BatchId) -> Result<Batch> {
    let mut batch = with_kept_rows(platform, caller, id).await?;
    if batch.status == BatchStatus::Sent {
        batch.rows.clear();
    }
    Ok(batch)
}

/// The rows that get no request, before the batch is sent or after.
pub(crate) async fn skipped_rows(
    platform: &Platform,
    caller: &Caller,
    id: BatchId,
) -> Result<Vec<BatchRow>> {
    let mut rows = with_kept_rows(platform, caller, id).await?.rows;
    rows.retain(BatchRow::is_skipped);
    Ok(rows)
}

async fn with_kept_rows(platform: &Platform, caller: &Caller, id: BatchId) -> Result<Batch> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut conn = platform.db.acquire().await?;
    let mut batch = lock(&mut conn, platform, member.tenant, id).await?;
    if batch.status == BatchStatus::Preview {
        batch
            .mark_repeats(&mut conn, platform, member.tenant)
            .await?;
    }
    Ok(batch)
}

/// A batch is sent once: a second call is a conflict.
pub async fn send_batch(
    platform: &Platform,
    caller: &Caller,
    id: BatchId,
    options: BatchOptions,
) -> Result<()> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut tx = platform.db.begin().await?;
    let flow = flows::for_request(&mut tx, platform, member.tenant, options.flow_id, None).await?;
    let (flow_id, flow) = flow
        .map(|flow| (flow.id, flow.definition))
        .unwrap_or_default();
    let hours = options.hours.unwrap_or(flow.link_life().num_hours() as i32);
    let hours = validate::within(
        "hours",
        hours,
        1..=flow.longest_link_life().num_hours() as i32,
    )?;
    if options.trn && !platform.offers_trns() {
        return Err(Error::invalid("trn", check::NO_TRN));
    }
    let mut batch = lock(&mut tx, platform, member.tenant, id).await?;
    if batch.status != BatchStatus::Preview {
        return Err(Error::conflict("This file has been sent already."));
    }
    let faulty = batch.rows.iter().filter(|row| row.fault.is_some()).count();
    if faulty == batch.rows.len() || (faulty > 0 && !options.skip_faulty) {
        return Err(Error::invalid(
            "skipFaulty",
            "Some rows have faults. Mend the file, or choose to send the others without them.",
        ));
    }
    if options.ask_again {
        for row in &mut batch.rows {
            row.open_request_id = None;
        }
        batch.recount();
    } else {
        batch.mark_repeats(&mut tx, platform, member.tenant).await?;
    }
    if batch.total == 0 {
        return Err(Error::invalid(
            "askAgain",
            "Every row that could be sent already has an open request. Choose to ask them again, or leave the file unsent.",
        ));
    }
    batch.status = BatchStatus::Sending;
    batch.save(&mut tx, platform, member.tenant).await?;
    let (sender_kind, sender_id) = member.actor.to_columns();
    sqlx::query!(
        "update request_batches set sender_kind = $2, sender_id = $3 where id = $1",
        id.uuid(),
        sender_kind,
        sender_id
    )
    .execute(&mut *tx)
    .await?;
    let job = SendBatch {
        types: options.verification_requests,
        id,
        tenant: member.tenant,
        hours,
        trn: options.trn,
        ask_again: options.ask_again,
        flow_id,
        locale: options.locale.as_deref().and_then(language::well_formed),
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
        "select status, content, total, sent, skipped, unused_columns, created_at from request_batches where id = $1 and tenant_id = $2 for update",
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
        skipped: row.skipped,
        unused_columns: row.unused_columns,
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
