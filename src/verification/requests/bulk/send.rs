//! Turns a batch's rows into requests.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::kernel::ids::{BatchId, TenantId};
use crate::platform::jobs::Job;
use crate::verification::requests::{Expiration, NewRequest, TrnRequirement, initiate};
use crate::{Actor, Platform, Result};

#[derive(Serialize, Deserialize)]
pub(crate) struct SendBatch {
    pub id: BatchId,
    pub tenant: TenantId,
    pub hours: i32,
    pub trn: bool,
}

impl Job for SendBatch {
    const NAME: &'static str = "send_batch";
    const PRIORITY: i32 = 3;

    /// Each request commits with the count of those sent, so a job that runs again repeats none.
    async fn run(self, platform: &Platform) -> Result<()> {
        let mut conn = platform.db.acquire().await?;
        let batch = super::lock(&mut conn, platform, self.tenant, self.id).await?;
        drop(conn);
        let sender = sqlx::query!(
            r#"select b.sender_kind as "kind!", b.sender_id, t.name from request_batches b join tenants t on t.id = b.tenant_id where b.id = $1"#,
            self.id.uuid()
        );
        let sender = sender.fetch_one(&platform.db).await?;
        let requester = initiate::Requester {
            tenant: self.tenant,
            organisation: &sender.name,
            actor: Actor::from_columns(&sender.kind, sender.sender_id),
        };
        let good_rows = batch.rows.iter().filter(|row| row.fault.is_none());
        for (row, before) in good_rows.zip(0..).skip(batch.sent as usize) {
            let mut tx = platform.db.begin().await?;
            let counted = sqlx::query!(
                "update request_batches set sent = sent + 1, status = case when sent + 1 = total then 'sent' else status end,
                        content = case when sent + 1 < total then content end
                 where id = $1 and sent = $2",
                self.id.uuid(),
                before
            );
            if counted.execute(&mut *tx).await?.rows_affected() == 1 {
                let expiration = Expiration {
                    expires_at: Some(platform.now() + TimeDelta::hours(self.hours.into())),
                };
                let request = NewRequest {
                    trn: Some(TrnRequirement::Asked(self.trn)),
                    expiration: Some(expiration),
                    ..row.request()
                };
                initiate::initiate(&mut tx, platform, &requester, request).await?;
                tx.commit().await?;
            }
        }
        Ok(())
    }
}
