//! The Health page: the state of the jobs, storage, watchlists and outside services, and retrying what failed.
//!
//! Start with [`view_health`]. `gauges.rs` gives figures for a monitoring system.

mod gauges;

pub use gauges::read_gauges;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::validate;
use crate::people::screening::lists::{self, Watchlists};
use crate::platform::audit::{Action, Entry};
use crate::platform::jobs::{self, JobTally};
use crate::platform::media::{self, StorageHealth};
use crate::platform::messaging::DeliverMessage;
use crate::platform::provider_health::{self, ProviderHealth};
use crate::platform::webhooks::{self, FailingEndpoint};
use crate::platform::{backoff, disk};
use crate::{Caller, Member, Platform, Privilege, Result};

/// What failed longer ago is left alone: the link in a message has expired by then.
const RECENT: TimeDelta = TimeDelta::days(3);

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Health {
    /// Only the kinds that have a job in the queue.
    pub jobs: Vec<JobTally>,
    /// As the identities API lists them.
    #[schema(value_type = Object)]
    pub watchlists: Watchlists,
    pub providers: Vec<ProviderHealth>,
    pub has_models: bool,
    /// Given up on in the last three days.
    pub failed_messages: i64,
    /// Likewise. Each merchant replays its own.
    pub failed_webhooks: i64,
    /// The webhook endpoints that are backed off.
    pub failing_endpoints: Vec<FailingEndpoint>,
    pub storage: StorageHealth,
}

fn require_manager(caller: &Caller) -> Result<&Member> {
    caller.require_staff(
        Privilege::ManageSystem,
        "Only the operator sees the health of the installation.",
    )
}

pub async fn view_health(platform: &Platform, caller: &Caller) -> Result<Health> {
    require_manager(caller)?;
    let failed = sqlx::query!(
        r#"select (select count(*) from messages where status = 'failed' and not is_void and created_at > $1) as "messages!",
                  (select count(*) from webhook_deliveries where status = 'failed' and created_at > $1) as "webhooks!""#,
        platform.now() - RECENT
    )
    .fetch_one(&platform.db)
    .await?;
    Ok(Health {
        jobs: jobs::tally(&platform.db).await?,
        watchlists: lists::list_watchlists(platform, caller).await?,
        providers: provider_health::all(platform).await?,
        has_models: platform.engine.has_models(),
        failed_messages: failed.messages,
        failed_webhooks: failed.webhooks,
        failing_endpoints: webhooks::failing_endpoints(platform).await?,
        storage: media::storage_health(platform).await,
    })
}

/// Runs the failed and the postponed jobs of one kind now, each with all its tries again. Gives their number.
pub async fn retry_jobs(platform: &Platform, caller: &Caller, name: String) -> Result<u64> {
    let member = require_manager(caller)?;
    let name = validate::line("name", &name, 80)?;
    let mut tx = platform.db.begin().await?;
    backoff::end_pauses(&mut *tx).await?;
    let count = jobs::retry(&mut tx, &name).await?;
    let detail = if count > 0 {
        format!("{count} of {name}.")
    } else {
        "None waited.".into()
    };
    Entry::by(member, Action::JobsRetried, member.tenant)
        .with_detail(detail)
        .commit(tx, platform)
        .await?;
    Ok(count)
}

/// Tries each recently failed email and SMS again, but for those to a contact that was corrected. Gives their number.
pub async fn retry_messages(platform: &Platform, caller: &Caller) -> Result<u64> {
    let member = require_manager(caller)?;
    let mut tx = platform.db.begin().await?;
    let failed = sqlx::query!(
        "update messages set status = 'queued' where status = 'failed' and not is_void and created_at > $1 returning id, attempts, channel",
        platform.now() - RECENT
    )
    .fetch_all(&mut *tx)
    .await?;
    backoff::end_pauses(&mut *tx).await?;
    for message in &failed {
        let job = DeliverMessage {
            id: message.id.into(),
            attempts: message.attempts,
            channel: message.channel.as_deref().map(str::parse).transpose()?,
            is_code: false,
            tenant: Some(platform.operator),
        };
        jobs::enqueue(&mut tx, job).await?;
    }
    let entry = Entry::by(member, Action::MessagesRetried, member.tenant)
        .with_detail(format!("{}.", failed.len()));
    entry.commit(tx, platform).await?;
    Ok(failed.len() as u64)
}

/// How many megabytes this server's disk has free, if that is little.
pub fn scarce_megabytes(platform: &Platform) -> Option<u64> {
    let free = disk::free_bytes(&platform.settings.data_dir)?;
    disk::is_low(free).then_some(free >> 20)
}
