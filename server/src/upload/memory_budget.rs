//! The memory budget that all uploads share. Memory is reserved as the bytes arrive, so that a slow
//! or idle sender holds little.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use axum::{extract::Request, middleware::Next, response::Response};
use tokio::sync::Semaphore;

/// A permit is a byte.
static BUDGET: Semaphore = Semaphore::const_new(400 << 20);

tokio::task_local! {
    static RESERVATION: Arc<Reservation>;
}

/// Keeps a request's reservation until it is answered, since its files stay in memory that long.
pub async fn keep_reservation(request: Request, next: Next) -> Response {
    RESERVATION.scope(Arc::default(), next.run(request)).await
}

/// The part of the budget that one request has reserved.
pub(super) struct Reservation {
    budget: &'static Semaphore,
    taken: AtomicUsize,
    ran_out: AtomicBool,
}

impl Reservation {
    fn of(budget: &'static Semaphore) -> Self {
        Self {
            budget,
            taken: AtomicUsize::new(0),
            ran_out: AtomicBool::new(false),
        }
    }

    /// The current request's reservation, or a new one outside [`keep_reservation`].
    pub fn current() -> Arc<Self> {
        RESERVATION.try_with(Arc::clone).unwrap_or_default()
    }

    pub fn take(&self, bytes: usize) -> Result<(), axum::Error> {
        let wanted = u32::try_from(bytes).unwrap_or(u32::MAX);
        let Ok(permit) = self.budget.try_acquire_many(wanted) else {
            self.ran_out.store(true, Relaxed);
            return Err(axum::Error::new("no room for the upload"));
        };
        permit.forget();
        self.taken.fetch_add(bytes, Relaxed);
        Ok(())
    }

    /// For bytes that were taken, and are now thrown away.
    pub fn give_back(&self, bytes: usize) {
        self.taken.fetch_sub(bytes, Relaxed);
        self.budget.add_permits(bytes);
    }

    pub fn ran_out(&self) -> bool {
        self.ran_out.load(Relaxed)
    }
}

impl Default for Reservation {
    fn default() -> Self {
        Self::of(&BUDGET)
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.budget.add_permits(self.taken.load(Relaxed));
    }
}

#[cfg(test)]
mod tests {
    use countersign::platform::media::picture::MAX_BYTES;
    use countersign::platform::retry_after;

    use super::*;
    use crate::upload::{read, tests::form};

    const END: &str = "\r\n--edge--\r\n";

    #[tokio::test]
    async fn an_upload_that_finds_no_room_waits_until_another_is_answered() {
        static SMALL: Semaphore = Semaphore::const_new(3000);
        let start = || Arc::new(Reservation::of(&SMALL));
        let first = start();
        let upload = RESERVATION
            .scope(first.clone(), read(form(2000, END)))
            .await;
        assert_eq!(upload.unwrap().files.unwrap()["front"].len(), 2000);

        let second = RESERVATION.scope(start(), read(form(2000, END)));
        let (refused, wait) = retry_after::watch(second).await;
        assert_eq!((refused.err().unwrap().status(), wait), (503, Some(2)));
        drop(first);
        assert_eq!(SMALL.available_permits(), 3000);
    }

    #[tokio::test]
    async fn a_file_that_is_thrown_away_keeps_no_room() {
        let reservation = Arc::new(Reservation::default());
        let upload = RESERVATION.scope(reservation.clone(), read(form(MAX_BYTES + 1, END)));
        assert_eq!(upload.await.unwrap().files.unwrap_err().status(), 413);
        assert!((1..1000).contains(&reservation.taken.load(Relaxed)));
    }
}
