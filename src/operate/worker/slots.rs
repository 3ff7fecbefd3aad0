//! Gives each class of job its slots.
//!
//! The queue's own loop has every slot ask the database whenever any job arrives. With a hundred slots that is too
//! many queries. So one query finds the classes that have a job due, and each of those opens one more slot, which
//! works until the class has none left.

use std::{
    collections::HashSet,
    convert::Infallible,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use graphile_worker::{
    Worker,
    sql::worker_heartbeat::registration::{worker_deregister, worker_heartbeat},
};
use sqlx::{PgPool, postgres::PgListener};
use tokio::{
    sync::{Notify, Semaphore},
    task::JoinSet,
    time::{sleep, timeout},
};

use super::{HEARTBEAT, PRESUMED_DEAD};
use crate::platform::jobs::{JobClass, SCHEMA};
use crate::{Error, Result};

/// Lets one query serve several jobs that arrive together.
const PAUSE: Duration = Duration::from_millis(5);
/// Nothing announces that a postponed job has become due.
const POLL: Duration = Duration::from_secs(1);

/// What the jobs of this process tell its slots.
#[derive(Debug, Default)]
pub(super) struct Activity {
    running: Mutex<HashSet<i64>>,
    stirred: Notify,
}

/// A job counts as running until this is dropped.
pub(super) struct Running<'a>(&'a Activity, i64);

impl Activity {
    pub fn begin(&self, job: i64) -> Running<'_> {
        self.running().insert(job);
        // Another may be due behind it.
        self.stirred.notify_one();
        Running(self, job)
    }

    fn running(&self) -> MutexGuard<'_, HashSet<i64>> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        self.0.running().remove(&self.1);
    }
}

pub(super) struct ClassSlots {
    pub class: JobClass,
    /// It takes this class's jobs, one at a time.
    pub worker: Arc<Worker>,
    pub free: Arc<Semaphore>,
}

pub(super) struct Slots {
    pub db: PgPool,
    pub classes: Vec<ClassSlots>,
    pub activity: Arc<Activity>,
}

impl Slots {
    /// Works until `shutdown` completes and the open slots have closed.
    pub async fn work(&self, shutdown: impl Future<Output = ()>) -> Result<()> {
        self.beat().await?;
        let working = async {
            let mut open = JoinSet::new();
            tokio::select! {
                never = self.fill(&mut open) => match never {},
                never = self.listen() => match never {},
                () = shutdown => {}
            }
            while open.join_next().await.is_some() {}
        };
        let beating = async {
            loop {
                sleep(HEARTBEAT).await;
                // Each failure is logged where it arises, and the next round tries again.
                let _ = self.beat().await;
            }
        };
        tokio::select! {
            () = working => {}
            () = beating => {}
        }
        for class in &self.classes {
            let left = worker_deregister(&self.db, SCHEMA, class.worker.worker_id());
            left.await.map_err(Error::unavailable)?;
        }
        Ok(())
    }

    async fn fill(&self, open: &mut JoinSet<()>) -> Infallible {
        loop {
            for class in self.due().await.unwrap_or_default() {
                if let Ok(slot) = class.free.clone().try_acquire_owned() {
                    let worker = class.worker.clone();
                    open.spawn(async move {
                        let _ = worker.run_once().await;
                        drop(slot);
                    });
                }
            }
            while open.try_join_next().is_some() {}
            let _ = timeout(POLL, self.activity.stirred.notified()).await;
            sleep(PAUSE).await;
        }
    }

    /// The classes that have a free slot, and a job that could take it.
    async fn due(&self) -> Result<Vec<&ClassSlots>> {
        let has_room = |class: &&ClassSlots| class.free.available_permits() > 0;
        let free: Vec<_> = self.classes.iter().filter(has_room).collect();
        let priorities = free.iter().map(|free| free.class.priorities().into_inner());
        let (first, last): (Vec<i32>, Vec<i32>) = priorities.unzip();
        // Not checked at compile time, because the queue's schema is not in our migrations. Its public view lacks
        // the column by which the jobs are indexed.
        let are_due = sqlx::query_scalar::<_, bool>(
            "select (select true from graphile_worker._private_jobs j
                     where is_available and priority between first and last and run_at <= now()
                       and (job_queue_id is null or job_queue_id in (select id from graphile_worker._private_job_queues where is_available))
                     order by priority limit 1) is not null
             from unnest($1::int[], $2::int[]) with ordinality as class (first, last, place) order by place",
        );
        let are_due = are_due.bind(first).bind(last).fetch_all(&self.db).await?;
        let answers = free.into_iter().zip(are_due);
        Ok(Vec::from_iter(
            answers.filter_map(|(class, is_due)| is_due.then_some(class)),
        ))
    }

    /// While the database is away, [`POLL`] alone finds the new jobs.
    async fn listen(&self) -> Infallible {
        loop {
            if let Ok(mut listener) = PgListener::connect_with(&self.db).await
                && listener.listen("jobs:insert").await.is_ok()
            {
                while listener.recv().await.is_ok() {
                    self.activity.stirred.notify_one();
                }
            }
            sleep(POLL).await;
        }
    }

    /// Shows the other workers that ours are alive. That keeps them from taking over a job that one of ours still has
    /// locked because an outage swallowed its end, so such a job is given back here.
    async fn beat(&self) -> Result<()> {
        let ids = Vec::from_iter(self.classes.iter().map(|class| class.worker.worker_id()));
        for id in &ids {
            let beaten = worker_heartbeat(&self.db, SCHEMA, id, None);
            beaten.await.map_err(Error::unavailable)?;
        }
        let running = Vec::from_iter(self.activity.running().iter().copied());
        sqlx::query(
            "with stranded as (
                 update graphile_worker._private_jobs set locked_by = null, locked_at = null
                 where locked_by = any($1) and id <> all($2) and locked_at < now() - make_interval(secs => $3)
                 returning job_queue_id
             )
             update graphile_worker._private_job_queues set locked_by = null, locked_at = null
             where id in (table stranded) and locked_by = any($1)",
        )
        .bind(Vec::from_iter(ids.iter().map(|id| id.as_str())))
        .bind(running)
        .bind(PRESUMED_DEAD.as_secs_f64())
        .execute(&self.db)
        .await?;
        Ok(())
    }
}
