//! The time, which tests and the demo can move.

use std::sync::{
    Arc,
    atomic::{AtomicI64, Ordering},
};

use chrono::{DateTime, SubsecRound, TimeDelta, Utc};

/// Its clones move together.
#[derive(Clone, Default)]
pub(crate) struct Clock {
    seconds_ahead: Arc<AtomicI64>,
}

impl Clock {
    /// To the microsecond that Postgres keeps.
    pub fn now(&self) -> DateTime<Utc> {
        Utc::now().trunc_subsecs(6) + TimeDelta::seconds(self.seconds_ahead.load(Ordering::Relaxed))
    }

    pub fn advance(&self, by: TimeDelta) {
        self.seconds_ahead
            .fetch_add(by.num_seconds(), Ordering::Relaxed);
    }
}
