//! Runs the models off the async threads, a picture on each thread.

use std::{num::NonZero, sync::Arc, thread};

use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot, watch};

use crate::vision::Models;
use crate::{Error, Result, Settings, vision};

pub const NO_MODELS: &str = "The models are not installed on this server.";

/// Who goes first when every thread is busy.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Urgency {
    /// Someone waits at a screen, or for a reply.
    Awaited,
    Backlog,
}

#[derive(Clone)]
pub struct Engine {
    models: Option<Arc<Models>>,
    threads: Arc<Threads>,
    /// Whether a picture is analysed as it is uploaded, or later by a job.
    pub(crate) looks_at_once: bool,
}

struct Threads {
    count: usize,
    free: Arc<Semaphore>,
    /// Has a receiver for each awaited picture that has no thread yet.
    awaited: watch::Sender<()>,
}

impl Engine {
    pub(crate) fn open(settings: &Settings) -> Result<Self> {
        let open = |folder: &std::path::Path| {
            Models::open(folder)
                .map_err(|error| Error::internal(format!("{}: {error}", folder.display())))
        };
        let models = settings.models.as_deref().map(open).transpose()?;
        let count = settings
            .analysis_threads
            .or(thread::available_parallelism().ok());
        Ok(Self {
            looks_at_once: models.is_some(),
            models: models.map(Arc::new),
            threads: Arc::new(Threads::new(count.map_or(1, NonZero::get))),
        })
    }

    pub fn has_models(&self) -> bool {
        self.models.is_some()
    }

    /// How many pictures it analyses at a time.
    pub(crate) fn threads(&self) -> usize {
        self.threads.count
    }

    /// An engine that leaves all analysis to the jobs, so that the demo is ready before its pictures are read.
    pub(crate) fn deferring(&self) -> Self {
        Self {
            looks_at_once: false,
            ..self.clone()
        }
    }

    /// The error is a message for staff. It is logged here, and holds nothing from the picture.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        urgency: Urgency,
        work: impl FnOnce(&Models) -> vision::Result<T> + Send + 'static,
    ) -> Result<T, String> {
        let models = self.models.clone().ok_or(NO_MODELS)?;
        let turn = self.threads.take(urgency).await;
        let (answer, answered) = oneshot::channel();
        // A thread of its own, because its priority cannot be raised again. If none starts, no answer comes.
        let _ = thread::Builder::new().spawn(move || {
            let _turn = turn;
            if urgency == Urgency::Backlog {
                yield_to_requests();
            }
            let _ = answer.send(work(&models));
        });
        let outcome = match answered.await {
            Ok(outcome) => outcome.map_err(|error| error.to_string()),
            Err(_) => Err("The analysis of a picture broke off.".into()),
        };
        outcome.inspect_err(|cause| tracing::error!(%cause, "a picture was not analysed"))
    }
}

/// With every core at work on a backlog, pages and uploads must still get theirs. Only Linux has a priority for each thread.
fn yield_to_requests() {
    const NICENESS: i32 = 5;
    if cfg!(target_os = "linux") {
        let _ = rustix::process::nice(NICENESS);
    }
}

impl Threads {
    fn new(count: usize) -> Self {
        Self {
            count,
            free: Arc::new(Semaphore::new(count)),
            awaited: watch::Sender::new(()),
        }
    }

    /// The semaphore is never closed, so there is always a permit.
    async fn take(&self, urgency: Urgency) -> Option<OwnedSemaphorePermit> {
        if urgency == Urgency::Awaited {
            let _waiting = self.awaited.subscribe();
            return self.free.clone().acquire_owned().await.ok();
        }
        loop {
            self.awaited.closed().await;
            let turn = self.free.clone().acquire_owned().await.ok();
            if self.awaited.is_closed() {
                return turn;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::pin::pin;
    use std::task::{Context, Poll, Waker};

    use super::*;

    #[tokio::test]
    async fn a_customer_who_comes_later_gets_the_thread_before_the_backlog() {
        let (threads, context) = (Threads::new(1), &mut Context::from_waker(Waker::noop()));
        let busy = threads.take(Urgency::Backlog).await;
        let mut backlog = pin!(threads.take(Urgency::Backlog));
        let mut customer = pin!(threads.take(Urgency::Awaited));
        assert!(backlog.as_mut().poll(context).is_pending());
        assert!(customer.as_mut().poll(context).is_pending());

        drop(busy);
        assert!(backlog.as_mut().poll(context).is_pending());
        let Poll::Ready(turn) = customer.poll(context) else {
            panic!("the customer still waits");
        };
        assert!(backlog.as_mut().poll(context).is_pending());
        drop(turn);
        assert!(backlog.poll(context).is_ready());
    }
}
