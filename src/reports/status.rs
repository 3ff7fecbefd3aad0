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
    }
}

impl ReportStatus {
    /// Submitted, and waiting for a decision.
    pub const UNDECIDED: &'static [Self] = &[Self::Submitted, Self::Processing, Self::Flagged];

    pub fn is_undecided(self) -> bool {
        Self::UNDECIDED.contains(&self)
    }

    /// Its pictures are sent, and it has been neither deleted nor merged away.
    pub fn has_own_pictures(self) -> bool {
        self.may_become(Self::Duplicated)
    }

    pub fn may_become(self, next: Self) -> bool {
        use ReportStatus::*;
        let allowed: &[Self] = match self {
            New => &[Submitted, Deleted],
            Submitted => &[Processing, Flagged, Cleared, Rejected, Duplicated, Deleted],
            Flagged => &[Processing, Cleared, Rejected, Duplicated, Deleted],
            Processing => &[Cleared, Rejected, Duplicated, Deleted],
            Rejected => &[New, Duplicated, Deleted],
            Cleared => &[Expired, Duplicated, Deleted],
            Expired => &[Duplicated, Deleted],
            Duplicated => &[Deleted],
            Deleted => &[],
        };
        allowed.contains(&next)
    }
}

#[cfg(test)]
mod tests {
    use rand::{SeedableRng, rngs::StdRng, seq::IndexedRandom};

    use super::ReportStatus::{self, *};

    #[test]
    fn no_walk_decides_twice_on_one_submission_or_clears_twice() {
        let mut rng = StdRng::seed_from_u64(3);
        let mut cleared_walks = 0;
        for _ in 0..500 {
            let mut walk = vec![New];
            for _ in 0..40 {
                let next = *ReportStatus::ALL.choose(&mut rng).unwrap();
                if walk[walk.len() - 1].may_become(next) {
                    walk.push(next);
                }
            }
            let count = |status| walk.iter().filter(|&&step| step == status).count();
            assert!(
                count(Cleared) + count(Rejected) <= count(Submitted),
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
