//! Closing a merchant. Everything that acts for it ends, and its records stay.
//!
//! Start with [`close_merchant`]. A job then ends its requests, of which there may be too many for one transaction.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use crate::kernel::caller::Unattended;
use crate::kernel::ids::{RequestId, TenantId};
use crate::platform::audit::{Action, Entry};
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::platform::sweep;
use crate::tenancy::accounts;
use crate::verification::records::{Record, Request, outcome};
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

/// How many requests one run of the job ends.
const BATCH: i64 = 200;

/// What closing a merchant ends.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Closing {
    /// Active and invited users, who are disabled and signed out.
    pub users: i64,
    /// Keys that still work, which are revoked.
    pub api_keys: i64,
    /// Enabled endpoints, which are disabled.
    pub webhooks: i64,
    /// Requests whose status is `pending` or `awaitingClearance`, which are withdrawn.
    pub open_requests: i64,
    /// Reports that the merchant may see, to which it loses access.
    pub shared_reports: i64,
}

/// Changes nothing.
pub async fn preview_closing(
    platform: &Platform,
    caller: &Caller,
    id: TenantId,
) -> Result<Closing> {
    caller.require(Privilege::ManageTenants)?;
    count(&mut *platform.db.acquire().await?, platform, id).await
}

/// It cannot be undone. Gives what it ends.
pub async fn close_merchant(platform: &Platform, caller: &Caller, id: TenantId) -> Result<Closing> {
    let member = caller.require(Privilege::ManageTenants)?;
    let mut tx = platform.db.begin().await?;
    let closing = count(&mut tx, platform, id).await?;
    accounts::shut_out(&mut tx, platform, id).await?;
    sqlx::query!(
        "with endpoints as (update webhooks set disabled_at = $2 where tenant_id = $1 and disabled_at is null)
         update authentications set expires_at = $2 where tenant_id = $1 and status = 'waiting' and expires_at > $2",
        id.uuid(),
        platform.now()
    )
    .execute(&mut *tx)
    .await?;
    let job = EndRequests {
        merchant: id,
        after: None,
    };
    jobs::enqueue(&mut tx, job).await?;
    let detail = format!(
        "Users: {}. API keys: {}. Webhooks: {}. Open requests: {}. Shared reports: {}.",
        closing.users,
        closing.api_keys,
        closing.webhooks,
        closing.open_requests,
        closing.shared_reports
    );
    Entry::new(id, member.actor, Action::TenantClosed, id)
        .with_detail(detail)
        .commit(tx, platform)
        .await?;
    Ok(closing)
}

async fn count(conn: &mut PgConnection, platform: &Platform, id: TenantId) -> Result<Closing> {
    if id == platform.operator {
        return Err(Error::conflict(
            "The operator runs the installation, and cannot be closed.",
        ));
    }
    let closing = sqlx::query_as!(
        Closing,
        r#"select (select count(*) from users where tenant_id = t.id and disabled_at is null) as "users!",
                  (select count(*) from api_keys
                   where tenant_id = t.id and revoked_at is null and coalesce(expires_at > $2, true)) as "api_keys!",
                  (select count(*) from webhooks where tenant_id = t.id and disabled_at is null) as "webhooks!",
                  (select count(*) from requests
                   where tenant_id = t.id and status in ('pending', 'awaitingClearance')) as "open_requests!",
                  (select count(distinct report_id) from access_grants where tenant_id = t.id) as "shared_reports!"
           from tenants t where t.id = $1"#,
        id.uuid(),
        platform.now()
    );
    let closing = closing.fetch_optional(conn).await?;
    closing.ok_or_else(|| Error::not_found("Merchant"))
}

/// Withdraws a closed merchant's open requests and ends its access grants, a batch at a time.
#[derive(Serialize, Deserialize)]
pub(crate) struct EndRequests {
    merchant: TenantId,
    /// The last request of the batch before.
    after: Option<RequestId>,
}

impl Job for EndRequests {
    const NAME: &'static str = "end_requests";

    fn place(&self) -> Place {
        Place::of(JobClass::Batches)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let ids = sqlx::query_scalar!(
            "select id from requests q
             where tenant_id = $1 and id > $2
               and (status in ('pending', 'awaitingClearance') or exists (select from access_grants where request_id = q.id))
             order by id limit $3",
            self.merchant.uuid(),
            self.after.map(RequestId::uuid).unwrap_or_default(),
            BATCH
        );
        let ids = ids.fetch_all(&platform.db).await?;
        for &id in &ids {
            let ended = self.end(platform, id.into()).await;
            sweep::unless_damaged(platform, "closing a merchant", id, ended).await?;
        }
        match ids.last() {
            Some(&last) if ids.len() == BATCH as usize => {
                let after = Some(last.into());
                jobs::enqueue(&mut *platform.db.acquire().await?, Self { after, ..self }).await
            }
            _ => Ok(()),
        }
    }
}

impl EndRequests {
    async fn end(&self, platform: &Platform, id: RequestId) -> Result<()> {
        let mut tx = platform.db.begin().await?;
        let mut request = match Request::lock(&mut tx, platform, self.scope(), id).await {
            // Its customer was erased meanwhile.
            Err(Error::NotFound(_)) => return Ok(()),
            locked => locked?,
        };
        let mut action = Action::RequestAccessRevoked;
        if request.status.is_open() {
            request.withdraw(&mut tx, platform).await?;
            action = Action::RequestWithdrawn;
        }
        request.end_access(&mut tx, platform).await?;
        outcome::refresh(&mut tx, platform, request.customer.id).await?;
        request
            .entry(Actor::System, action)
            .with_detail("The merchant was closed.")
            .commit(tx, platform)
            .await
    }
}
