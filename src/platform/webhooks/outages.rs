//! The endpoints that are backed off, for the operator.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::kernel::ids::WebhookId;
use crate::platform::backoff;
use crate::{Platform, Result};

/// It keeps failing, so it is only called now and then. Its URL is the merchant's own, and is not shown.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct FailingEndpoint {
    pub id: WebhookId,
    pub merchant: String,
    pub failing_since: DateTime<Utc>,
    /// The calls that failed in a row.
    pub failures: i32,
    /// The deliveries that are still to be tried.
    pub waiting: i64,
}

/// The longest outage first.
pub(crate) async fn failing_endpoints(platform: &Platform) -> Result<Vec<FailingEndpoint>> {
    let outages = backoff::outages(platform).await?.into_iter();
    let of_endpoints =
        outages.filter_map(|outage| Some((outage.service.parse::<Uuid>().ok()?, outage)));
    let (ids, outages): (Vec<Uuid>, Vec<_>) = of_endpoints.unzip();
    let rows = sqlx::query!(
        r#"select w.id, t.name, (select count(*) from webhook_deliveries where webhook_id = w.id and status = 'pending') as "waiting!"
           from webhooks w join tenants t on t.id = w.tenant_id where w.id = any($1) and w.disabled_at is null"#,
        &ids
    );
    let rows = rows.fetch_all(&platform.db).await?;
    let failing = ids.into_iter().zip(outages).filter_map(|(id, outage)| {
        let row = rows.iter().find(|row| row.id == id)?;
        Some(FailingEndpoint {
            id: id.into(),
            merchant: row.name.clone(),
            failing_since: outage.failing_since,
            failures: outage.failures,
            waiting: row.waiting,
        })
    });
    Ok(failing.collect())
}
