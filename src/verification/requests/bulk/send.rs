//! Turns a batch's rows into requests.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{BatchRow, BatchStatus, repeats};
use crate::kernel::ids::{BatchId, FlowId, TenantId};
use crate::platform::jobs::{Job, JobClass, Place};
use crate::platform::locks;
use crate::verification::requests::{
    Expiration, NewRequest, RequestedType, TrnRequirement, initiate,
};
use crate::{Actor, Error, Platform, Result};

#[derive(Serialize, Deserialize)]
pub(crate) struct SendBatch {
    pub id: BatchId,
    pub tenant: TenantId,
    pub hours: i32,
    pub trn: bool,
    #[serde(default)]
    pub ask_again: bool,
    pub flow_id: Option<FlowId>,
    pub locale: Option<String>,
    #[serde(default)]
    pub types: Vec<RequestedType>,
}

impl Job for SendBatch {
    const NAME: &'static str = "send_batch";

    fn place(&self) -> Place {
        Place::of(JobClass::Batches)
    }

    /// Each request commits with the count of those sent, so a job that runs again repeats none.
    async fn run(self, platform: &Platform) -> Result<()> {
        loop {
            let mut tx = platform.db.begin().await?;
            // A merchant's batches take turns, so that two uploads of one file cannot both miss the other's request.
            locks::hold(&mut tx, format!("batches of {}", self.tenant).as_bytes()).await?;
            let mut batch = super::lock(&mut tx, platform, self.tenant, self.id).await?;
            if batch.status != BatchStatus::Sending {
                return Ok(());
            }
            let mut due = batch.rows.iter_mut().filter(|row| !row.is_skipped());
            if let Some(row) = due.nth(batch.sent as usize) {
                self.send_or_skip(&mut tx, platform, row).await?;
                batch.sent += i32::from(!row.is_skipped());
            }
            batch.recount();
            batch.sent = batch.sent.min(batch.total);
            batch.save(&mut tx, platform, self.tenant).await?;
            tx.commit().await?;
        }
    }
}

impl SendBatch {
    /// Makes the row's request, or marks the row with what has come in its way since the batch was sent.
    async fn send_or_skip(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        row: &mut BatchRow,
    ) -> Result<()> {
        let sender = sqlx::query!(
            r#"select b.sender_kind as "kind!", b.sender_id, t.name, t.closed_at
               from request_batches b join tenants t on t.id = b.tenant_id where b.id = $1 for share of t"#,
            self.id.uuid()
        );
        let sender = sender.fetch_one(&mut *conn).await?;
        if sender.closed_at.is_some() {
            row.fault = Some("The merchant was closed.".into());
        } else if !self.ask_again {
            row.open_request_id = repeats::open_request(conn, platform, self.tenant, row).await?;
        }
        if row.is_skipped() {
            return Ok(());
        }
        let requester = initiate::Requester {
            tenant: self.tenant,
            organisation: &sender.name,
            actor: Actor::from_columns(&sender.kind, sender.sender_id),
            address: None,
        };
        let expiration = Expiration {
            expires_at: Some(platform.now() + TimeDelta::hours(self.hours.into())),
        };
        let request = NewRequest {
            trn: Some(TrnRequirement::Asked(self.trn)),
            expiration: Some(expiration),
            flow_id: self.flow_id,
            locale: self.locale.clone(),
            verification_requests: match self.types.is_empty() && self.flow_id.is_none() {
                true => vec![RequestedType::IDENTITY],
                false => self.types.clone(),
            },
            ..row.request()
        };
        match initiate::initiate(conn, platform, &requester, request).await {
            // The flow has been changed or deleted since the batch was sent. Both are found before anything is written.
            Err(error @ (Error::Invalid(_) | Error::NotFound(_))) => {
                row.fault = Some(error.to_string())
            }
            made => drop(made?),
        }
        Ok(())
    }
}
