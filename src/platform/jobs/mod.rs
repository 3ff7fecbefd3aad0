//! Background jobs, queued in Postgres by the transaction that causes them.
//!
//! Start with the `Job` trait in `queue.rs`. `operate/worker/` registers every job and runs them.

mod class;
mod inspect;
mod queue;

pub(crate) use class::JobClass;
pub use inspect::JobTally;
pub(crate) use inspect::{retry, tally};
pub use queue::migrate;
pub(crate) use queue::{Job, Place, SCHEMA, enqueue, enqueue_after, hasten, pause_after};
