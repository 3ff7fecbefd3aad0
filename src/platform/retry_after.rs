//! The `Retry-After` of a reply: how long a caller must wait after meeting a rate limit or an overloaded server.
//!
//! The wait travels beside the [`Error`], not in it: a page shows a refusal in its form and passes
//! on only the status.

use std::cell::Cell;

use chrono::{DateTime, TimeDelta, Utc};

use crate::{Error, Platform};

tokio::task_local! {
    static SECONDS: Cell<Option<u64>>;
}

/// Runs `work`. If it was told to wait, also gives for how many seconds.
pub async fn watch<T>(work: impl Future<Output = T>) -> (T, Option<u64>) {
    let watched = async {
        let outcome = work.await;
        (outcome, SECONDS.with(Cell::get))
    };
    SECONDS.scope(Cell::new(None), watched).await
}

/// Tells [`watch`] the wait that goes with the refusal being made.
pub fn note(seconds: u64) {
    // This fails in a job or a command, which do not run under `watch` and need no wait.
    let _ = SECONDS.try_with(|noted| noted.set(Some(seconds)));
}

/// When a cap of `most` in any 24 hours lifts, if it is reached. `newest` has the latest uses first.
pub(crate) fn daily_cap(
    platform: &Platform,
    most: u32,
    newest: &[DateTime<Utc>],
) -> Option<DateTime<Utc>> {
    let lifts = *newest.get(most as usize - 1)? + TimeDelta::days(1);
    (lifts > platform.now()).then_some(lifts)
}

/// The refusal of a throttle that lifts at `until`.
pub(crate) fn refusal(
    platform: &Platform,
    until: DateTime<Utc>,
    message: impl Into<String>,
) -> Error {
    // Rounded up, so that whoever waits as told is not refused again.
    let seconds = (until - platform.now()).num_seconds().max(0).unsigned_abs() + 1;
    note(seconds);
    Error::TooMany(message.into())
}
