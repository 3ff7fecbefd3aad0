//! A report's lifecycle.

words! {
    /// Where a report stands.
    ReportStatus {
        New = "new", "New";
        Submitted = "submitted", "Submitted";
        Processing = "processing", "Processing";
        Flagged = "flagged", "Flagged";
        Cleared = "cleared", "Cleared";
        Rejected = "rejected", "Rejected";
        Expired = "expired", "Expired";
        Deleted = "deleted", "Deleted";
        Duplicated = "duplicated", "Duplicate";
        /// The customer passed over an optional proof.
        Skipped = "skipped", "Skipped";
    }
}

impl ReportStatus {
    /// Submitted, and waiting for a decision.
    pub const UNDECIDED: &'static [Self] = &[Self::Submitted, Self::Processing, Self::Flagged];

    pub fn is_undecided(self) -> bool {
        Self::UNDECIDED.contains(&self)
    }

    /// It is cleared, or was until its document expired.
    pub fn is_clearance(self) -> bool {
        matches!(self, Self::Cleared | Self::Expired)
    }

    /// It is cleared, or was not needed.
    pub(crate) fn leaves_nothing_to_do(self) -> bool {
        matches!(self, Self::Cleared | Self::Skipped)
    }

    /// Its pictures are sent, and it has been neither deleted nor merged away.
    pub fn has_own_pictures(self) -> bool {
        self.may_become(Self::Duplicated)
    }

    pub fn may_become(self, next: Self) -> bool {
        use ReportStatus::*;
        let allowed: &[Self] = match self {
            New => &[Submitted, Skipped, Deleted],
            Submitted => &[Processing, Flagged, Cleared, Rejected, Duplicated, Deleted],
            Flagged => &[Processing, Cleared, Rejected, Duplicated, Deleted],
            Processing => &[Cleared, Rejected, Duplicated, Deleted],
            Rejected => &[New, Duplicated, Deleted],
            // Staff may overturn a clearance, and that rejection is final.
            Cleared => &[Expired, Rejected, Duplicated, Deleted],
            Expired => &[Rejected, Duplicated, Deleted],
            Duplicated => &[Deleted],
            Deleted | Skipped => &[],
        };
        allowed.contains(&next)
    }
}

#[cfg(test)]
mod tests {
    use rand::{SeedableRng, rngs::StdRng, seq::IndexedRandom};

    use super::ReportStatus::{self, *};

    #[test]
    fn no_walk_decides_twice_on_one_submission_but_to_overturn_a_clearance() {
        let mut rng = StdRng::seed_from_u64(3);
        let mut cleared_walks = 0;
        for _ in 0..500 {
            let mut walk = vec![New];
            for _ in 0..40 {
                let next = *ReportStatus::ALL.choose(&mut rng).unwrap();
                // An overturning is final, which `Report::may_try_again` holds.
                let is_barred = next == New && walk.contains(&Cleared);
                if walk[walk.len() - 1].may_become(next) && !is_barred {
                    walk.push(next);
                }
            }
            let count = |status| walk.iter().filter(|&&step| step == status).count();
            let overturned = walk
                .windows(2)
                .filter(|pair| pair[0].is_clearance() && pair[1] == Rejected)
                .count();
            assert!(
                count(Cleared) + count(Rejected) <= count(Submitted) + overturned,
                "{walk:?}"
            );
            assert!(
                count(Cleared) <= 1 && count(Expired) <= count(Cleared),
                "{walk:?}"
            );
            assert!(!walk[..walk.len() - 1].contains(&Deleted), "{walk:?}");
            cleared_walks += count(Cleared);
        }
        assert!(cleared_walks > 10);
    }
}
