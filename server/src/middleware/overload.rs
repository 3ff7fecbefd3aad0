//! Load shedding: answers 503 when the server is saturated, so that no queue grows without bound.

use std::{sync::Arc, time::Duration};

use axum::{
    extract::{Request, State},
    middleware::Next,
    response::Response,
};
use countersign::Error;
use countersign::platform::{PgPool, retry_after};
use tokio::sync::Semaphore;

use crate::refusal;

const MAX_WAITING: usize = 200;
const LONGEST_WAIT: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub struct AdmissionControl {
    db: PgPool,
    waiting: Arc<Semaphore>,
}

impl AdmissionControl {
    pub fn new(db: PgPool) -> Self {
        Self {
            db,
            waiting: Arc::new(Semaphore::new(MAX_WAITING)),
        }
    }

    /// Nearly every request needs the database, so a queue forms at its connections. A request that finds
    /// none free may wait briefly, in a line of bounded length.
    async fn admits(&self) -> bool {
        if self.db.num_idle() > 0 {
            return true;
        }
        let Ok(_place) = self.waiting.try_acquire() else {
            return false;
        };
        let connection = tokio::time::timeout(LONGEST_WAIT, self.db.acquire());
        matches!(connection.await, Ok(Ok(_)))
    }
}

pub async fn shed(
    State(admission): State<AdmissionControl>,
    request: Request,
    next: Next,
) -> Response {
    if !admission.admits().await {
        return refusal::answer(request.into_parts().0, overloaded()).await;
    }
    next.run(request).await
}

/// The 503 error. It also records the value for `Retry-After`.
pub fn overloaded() -> Error {
    retry_after::note(LONGEST_WAIT.as_secs());
    Error::Unavailable("overloaded".into())
}
