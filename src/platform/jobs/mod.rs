//! Background jobs, queued in Postgres by the transaction that causes them.
//!
//! Start with the `Job` trait in `queue.rs`. `operate/worker/` registers every job and runs them.

mod inspect;
mod queue;

pub use inspect::JobTally;
pub(crate) use inspect::{retry, tally};
pub use queue::migrate;
pub(crate) use queue::{Job, enqueue, enqueue_after, pause_after};
