//! The classes of job. Each has slots of its own on every worker, so that one that hangs or piles up delays no other.

use std::ops::RangeInclusive;

/// How many priorities each class has to itself.
const PRIORITIES: i32 = 1000;

/// The queue's index is in this order, and a search for one class reads past those before it. So the classes that
/// someone waits for come first, and those that can pile up come last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum JobClass {
    /// Scheduled jobs, and any that names no class.
    #[default]
    Housekeeping,
    EmailCodes,
    SmsCodes,
    /// Pictures for which a customer waits at a screen.
    Advice,
    Screening,
    Registers,
    Storage,
    Batches,
    Rescreening,
    Sms,
    Email,
    Analysis,
    Webhooks,
}

impl JobClass {
    /// All but [`Self::Housekeeping`], whose jobs have no flag.
    pub const FLAGGED: [Self; 12] = [
        Self::EmailCodes,
        Self::SmsCodes,
        Self::Advice,
        Self::Screening,
        Self::Registers,
        Self::Storage,
        Self::Batches,
        Self::Rescreening,
        Self::Sms,
        Self::Email,
        Self::Analysis,
        Self::Webhooks,
    ];

    /// How many of its jobs one process runs at a time, if it analyses pictures on `threads` threads.
    pub fn slots(self, threads: usize) -> usize {
        match self {
            Self::Batches | Self::Rescreening => 2,
            Self::Housekeeping | Self::Screening | Self::Registers | Self::Storage => 4,
            Self::EmailCodes | Self::SmsCodes | Self::Sms | Self::Email => 8,
            // Some read or store a picture while the others have the threads.
            Self::Advice => 2 * threads,
            Self::Analysis => threads + 1,
            Self::Webhooks => 32,
        }
    }

    /// What marks its jobs in the queue.
    pub fn flag(self) -> Option<String> {
        (self != Self::Housekeeping).then(|| format!("class:{self:?}"))
    }

    /// Lower runs first.
    pub fn priorities(self) -> RangeInclusive<i32> {
        let first = self as i32 * PRIORITIES;
        first..=first + PRIORITIES - 1
    }
}
