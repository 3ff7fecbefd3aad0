//! Runs the queue's jobs. Every kind of job is registered here.

use std::{fmt, time::Duration};

use graphile_worker::{
    Cron, CrontabFill, IntoTaskHandlerResult, TaskHandler, WorkerContext, WorkerOptions,
};
use serde::{Deserialize, Serialize};
use tokio::sync::watch;

use super::Job;
use crate::{
    Error, Platform, Result, messaging::DeliverMessage, reports, webhooks::DeliverWebhook,
};

const CONCURRENCY: usize = 8;
const HEARTBEAT: Duration = Duration::from_secs(5);
/// A worker that is silent for this long was killed, and its jobs go to another.
const PRESUMED_DEAD: Duration = Duration::from_secs(20);
const RESTART_PAUSE: Duration = Duration::from_secs(2);

/// Works until `shutdown` completes, then gives the running jobs a moment to finish.
pub async fn work(
    platform: Platform,
    shutdown: impl Future<Output = ()> + Send + 'static,
) -> Result<()> {
    let (stop, stopping) = watch::channel(false);
    tokio::spawn(async move {
        shutdown.await;
        stop.send_replace(true);
    });
    // A worker gives up when the database goes away, though the server lives on.
    while !*stopping.borrow() {
        if work_until(&platform, stopping.clone()).await.is_err() {
            tracing::warn!("the job worker stopped and will start again");
            tokio::time::sleep(RESTART_PAUSE).await;
        }
    }
    Ok(())
}

async fn work_until(platform: &Platform, mut stopping: watch::Receiver<bool>) -> Result<()> {
    // `fill` makes up for a run that was missed while no server was on.
    let daily = Cron::daily_at::<Task<ExpireLapsed>>(6, 0)
        .map_err(Error::internal)?
        .fill(CrontabFill::new(0, 1, 0, 0, 0))
        .payload(Task(ExpireLapsed {}))
        .map_err(Error::internal)?;
    let worker = options(platform)
        .with_crons([daily])
        .heartbeat_interval(HEARTBEAT)
        .sweep_interval(HEARTBEAT)
        .sweep_threshold(PRESUMED_DEAD)
        .recovery_delay(Duration::ZERO)
        .shutdown_interrupted_job_retry_delay(Duration::ZERO)
        .shutdown_signal(async move {
            // An error means that the sender is gone, which is a reason to stop as well.
            let _ = stopping.wait_for(|stop| *stop).await;
        })
        .init()
        .await
        .map_err(Error::internal)?;
    worker.run().await.map_err(Error::internal)
}

/// Runs the jobs that are due, and returns.
pub async fn drain(platform: &Platform) -> Result<()> {
    let worker = options(platform).init().await.map_err(Error::internal)?;
    worker.run_once().await.map_err(Error::internal)
}

fn options(platform: &Platform) -> WorkerOptions {
    WorkerOptions::default()
        .pg_pool(platform.db.clone())
        .concurrency(CONCURRENCY)
        .listen_os_shutdown_signals(false)
        .add_extension(Shared(platform.clone()))
        .define_job::<Task<DeliverMessage>>()
        .define_job::<Task<DeliverWebhook>>()
        .define_job::<Task<ExpireLapsed>>()
}

#[derive(Serialize, Deserialize)]
struct ExpireLapsed {}

impl Job for ExpireLapsed {
    const NAME: &'static str = "expire_lapsed_reports";

    async fn run(self, platform: &Platform) -> Result<()> {
        let expired = reports::expire_lapsed(platform).await?;
        tracing::info!(expired, "marked the reports whose documents have expired");
        Ok(())
    }
}

/// The queue wants `Debug` of what it hands to jobs, and the platform holds keys.
#[derive(Clone)]
struct Shared(Platform);

impl fmt::Debug for Shared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Platform")
    }
}

/// Adapts a [`Job`] to the queue, so that no other module knows which queue it is.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct Task<J>(J);

impl<J: Job> TaskHandler for Task<J> {
    const IDENTIFIER: &'static str = J::NAME;

    async fn run(self, context: WorkerContext) -> impl IntoTaskHandlerResult {
        match context.get_ext::<Shared>() {
            Some(Shared(platform)) => self.0.run(platform).await,
            None => Err(Error::internal(
                "the job worker was started without the platform",
            )),
        }
    }
}
