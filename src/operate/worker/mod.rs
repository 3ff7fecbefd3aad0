//! Runs the queue's jobs. Start with [`work`]. A new kind of job is registered in `options`, and a recurring one is
//! also scheduled in `keep_house`. `slots.rs` runs every class of job but housekeeping.

mod daily;
mod slots;

use std::{fmt, sync::Arc, time::Duration};

use graphile_worker::{
    Cron, CronBuilder, CrontabFill, IntoTaskHandlerResult, TaskHandler, WorkerContext,
    WorkerOptions,
};
use serde::{Deserialize, Serialize};
use tokio::sync::{Semaphore, watch};

use crate::console::closing::EndRequests;
use crate::console::privacy::SweepRetention;
use crate::journeys::meetings::DeleteRoom;
use crate::journeys::rules::ApplyRules;
use crate::journeys::rules::ApplyRulesToProof;
use crate::journeys::tickets::SweepTicketLinks;
use crate::people::events::SweepEvents;
use crate::people::imports::{AnnounceLapsedImports, CheckImport, ImportCustomers};
use crate::people::onboarding::RetryCall;
use crate::people::registers::{ClearEditions, ReadUpload};
use crate::people::screening::{Rescreen, ScreenOne, lists::RefreshLists};
use crate::platform::jobs::{Job, JobClass};
use crate::platform::media::{staging::SweepStagedFiles, store::DiscardFiles};
use crate::platform::messaging::DeliverMessage;
use crate::platform::webhooks::DeliverWebhook;
use crate::verification::analysis::AdviseOnPicture;
use crate::verification::authentications::JudgeAuthentication;
use crate::verification::proofs::AnalyseProof;
use crate::verification::reports::{AnalyseReport, ExpireLapsed, ScreenReport, ScreenReports};
use crate::verification::requests::{AnnounceChanges, SendBatch, SendReminders};
use crate::verification::trn::ValidateTrn;
use crate::{Error, Platform, Result};
use daily::{RefreshScreenings, SweepBatches, SweepIdempotencyKeys};
use slots::{Activity, ClassSlots, Slots};

const DRAINING_SLOTS: usize = 8;
const HEARTBEAT: Duration = Duration::from_secs(5);
/// A worker that is silent for this long was killed, and its jobs go to another.
const PRESUMED_DEAD: Duration = Duration::from_secs(20);
const RESTART_PAUSE: Duration = Duration::from_secs(2);
const HOUSEKEEPING_POLL: Duration = Duration::from_millis(500);

type Stopping = watch::Receiver<bool>;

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
    tokio::join!(
        persist(&stopping, || keep_house(&platform, &stopping)),
        persist(&stopping, || work_classes(&platform, &stopping))
    );
    Ok(())
}

/// A worker gives up when the database goes away, though the server lives on.
async fn persist<F: Future<Output = Result<()>>>(stopping: &Stopping, work: impl Fn() -> F) {
    while !*stopping.borrow() {
        if work().await.is_err() {
            tracing::warn!("the job worker stopped and will start again");
            tokio::time::sleep(RESTART_PAUSE).await;
        }
    }
}

async fn stopped(mut stopping: Stopping) {
    // An error means that the sender is gone, which is a reason to stop as well.
    let _ = stopping.wait_for(|stop| *stop).await;
}

async fn work_classes(platform: &Platform, stopping: &Stopping) -> Result<()> {
    let (activity, mut classes) = (Arc::<Activity>::default(), Vec::new());
    for class in JobClass::FLAGGED {
        let worker = stoppable(platform, stopping)
            .concurrency(1)
            .add_accepted_flag(&class.flag().unwrap_or_default())
            .add_extension(activity.clone());
        classes.push(ClassSlots {
            class,
            worker: Arc::new(worker.init().await.map_err(Error::unavailable)?),
            free: Arc::new(Semaphore::new(class.slots(platform.engine.threads()))),
        });
    }
    let slots = Slots {
        db: platform.db.clone(),
        classes,
        activity,
    };
    slots.work(stopped(stopping.clone())).await
}

/// Starts the scheduled jobs, runs those that have no class, and takes back the jobs of workers that were killed.
async fn keep_house(platform: &Platform, stopping: &Stopping) -> Result<()> {
    // Each watchlist source has its own schedule. This job only downloads those that are due.
    let downloads = every(10, RefreshLists {})?;
    let flags = JobClass::FLAGGED.into_iter().filter_map(JobClass::flag);
    let worker = flags
        .fold(stoppable(platform, stopping), |worker, flag| {
            worker.add_forbidden_flag(&flag)
        })
        .concurrency(JobClass::Housekeeping.slots(platform.engine.threads()))
        // Nobody waits for these, so they are left to the queue's poll.
        .use_notification_delivery(false)
        .poll_interval(HOUSEKEEPING_POLL)
        .with_crons([every(30, SweepStagedFiles {})?])
        .with_crons([downloads])
        .with_crons([every(10, AnnounceLapsedImports {})?])
        .with_crons([daily(6, 0, ExpireLapsed {})?])
        .with_crons([daily(6, 15, SweepIdempotencyKeys {})?])
        .with_crons([every(5, SendReminders {})?])
        .with_crons([daily(6, 20, SweepBatches {})?])
        .with_crons([daily(6, 30, SweepEvents {})?])
        .with_crons([daily(6, 40, SweepTicketLinks {})?])
        .with_crons([daily(6, 45, ClearEditions {})?])
        .with_crons([daily(6, 50, SweepRetention {})?])
        .with_crons([daily(7, 0, RefreshScreenings {})?])
        .heartbeat_interval(HEARTBEAT)
        .sweep_interval(HEARTBEAT)
        .sweep_threshold(PRESUMED_DEAD)
        .recovery_delay(Duration::ZERO)
        .init()
        .await
        .map_err(Error::unavailable)?;
    worker.run().await.map_err(Error::unavailable)
}

fn stoppable(platform: &Platform, stopping: &Stopping) -> WorkerOptions {
    options(platform)
        .shutdown_interrupted_job_retry_delay(Duration::ZERO)
        .shutdown_signal(stopped(stopping.clone()))
}

fn every<J: Job>(minutes: u32, job: J) -> Result<CronBuilder<Task<J>>> {
    Cron::every_n_minutes::<Task<J>>(minutes)
        .map_err(Error::internal)?
        .payload(Task(job))
        .map_err(Error::internal)
}

/// At a time in UTC. `fill` makes up for a run that was missed while no server was on.
fn daily<J: Job>(hour: u32, minute: u32, job: J) -> Result<CronBuilder<Task<J>>> {
    Cron::daily_at::<Task<J>>(hour, minute)
        .map_err(Error::internal)?
        .fill(CrontabFill::new(0, 1, 0, 0, 0))
        .payload(Task(job))
        .map_err(Error::internal)
}

/// Runs the jobs that are due, and returns.
pub async fn drain(platform: &Platform) -> Result<()> {
    let worker = options(platform).concurrency(DRAINING_SLOTS).init().await;
    let worker = worker.map_err(Error::internal)?;
    worker.run_once().await.map_err(Error::internal)
}

fn options(platform: &Platform) -> WorkerOptions {
    WorkerOptions::default()
        .pg_pool(platform.db.clone())
        .listen_os_shutdown_signals(false)
        .add_extension(Shared(platform.clone()))
        .define_job::<Task<AdviseOnPicture>>()
        .define_job::<Task<AnalyseReport>>()
        .define_job::<Task<AnalyseProof>>()
        .define_job::<Task<ApplyRulesToProof>>()
        .define_job::<Task<AnnounceChanges>>()
        .define_job::<Task<AnnounceLapsedImports>>()
        .define_job::<Task<ApplyRules>>()
        .define_job::<Task<CheckImport>>()
        .define_job::<Task<ClearEditions>>()
        .define_job::<Task<DeleteRoom>>()
        .define_job::<Task<DeliverMessage>>()
        .define_job::<Task<DeliverWebhook>>()
        .define_job::<Task<DiscardFiles>>()
        .define_job::<Task<EndRequests>>()
        .define_job::<Task<ExpireLapsed>>()
        .define_job::<Task<ImportCustomers>>()
        .define_job::<Task<JudgeAuthentication>>()
        .define_job::<Task<ReadUpload>>()
        .define_job::<Task<RefreshLists>>()
        .define_job::<Task<RefreshScreenings>>()
        .define_job::<Task<Rescreen>>()
        .define_job::<Task<RetryCall>>()
        .define_job::<Task<ScreenOne>>()
        .define_job::<Task<ScreenReport>>()
        .define_job::<Task<ScreenReports>>()
        .define_job::<Task<SendBatch>>()
        .define_job::<Task<SendReminders>>()
        .define_job::<Task<SweepBatches>>()
        .define_job::<Task<SweepEvents>>()
        .define_job::<Task<SweepIdempotencyKeys>>()
        .define_job::<Task<SweepRetention>>()
        .define_job::<Task<SweepStagedFiles>>()
        .define_job::<Task<SweepTicketLinks>>()
        .define_job::<Task<ValidateTrn>>()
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
        // The queue adds `_cron` to the payload of a job that it starts on a schedule.
        let is_sweep = context.payload().get("_cron").is_some();
        let activity = context.get_ext::<Arc<Activity>>();
        let _running = activity.map(|activity| activity.begin(*context.job().id()));
        match context.get_ext::<Shared>() {
            Some(Shared(platform)) => match self.0.run(platform).await {
                // The job's subject has been erased. A sweep has other rows to reach, so it is retried instead.
                Err(Error::NotFound(_)) if !is_sweep => Ok(()),
                outcome => outcome,
            },
            None => Err(Error::internal(
                "the job worker was started without the platform",
            )),
        }
    }
}
