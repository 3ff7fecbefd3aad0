//! One queue over all that waits for staff: ID reports, Taxpayer Registration Number (TRN) reports, proofs,
//! screening hits and recoveries.
//!
//! A case has the id of what it is about. The SQL view `open_cases` says which are open, and the function
//! `queue_for` which lanes each is in for a reviewer. Start with `queue.rs`.

pub(crate) mod assign;
mod claim;
pub(crate) mod notes;
pub(crate) mod presence;
pub(crate) mod queue;
pub(crate) mod subject;
mod timeline;
mod view;

pub use assign::{assign_case, escalate_case};
pub(crate) use claim::renew;
pub use claim::{claim_case, next_case, release_case};
pub use notes::comment_on_case;
pub use queue::{count_lanes, count_queue, list_queue};
pub(crate) use timeline::of;
pub use view::*;

words! {
    /// What a case waits for.
    Stage {
        Review = "review", "Review";
        Approval = "approval", "Second approval";
        Sample = "sample", "Spot check";
        Recheck = "recheck", "Second look";
    }
}

words! {
    /// The parts of the queue.
    Lane {
        Mine = "mine", "Mine";
        Free = "free", "Free";
        Overdue = "overdue", "Overdue";
        Escalated = "escalated", "Escalated";
        Approval = "approval", "Second approval";
        Sample = "sample", "Spot check";
    }
}
