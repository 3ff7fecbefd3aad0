//! Side effects, queued in Postgres by the transaction that causes them.

mod backlog;
mod daily;
mod inspect;
mod queue;
mod worker;

pub use inspect::JobTally;
pub(crate) use inspect::{retry, tally};
pub use queue::migrate;
pub(crate) use queue::{Job, enqueue, enqueue_after, pause_after};
pub use worker::{drain, work};
