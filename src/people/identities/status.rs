//! An identity's lifecycle.

use ChangedBy::*;
use IdentityStatus::*;

words! {
    /// Where an identity stands.
    IdentityStatus {
        Pending = "PENDING", "Pending";
        Active = "ACTIVE", "Active";
        InReview = "IN_REVIEW", "In review";
        Denied = "DENIED", "Denied";
        Blocked = "BLOCKED", "Blocked";
        Frozen = "FROZEN", "Frozen";
    }
}

/// Who changes a status. Beside these transitions, dismissing a hit undoes a denial that it alone caused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChangedBy {
    Person,
    Screening,
}

#[rustfmt::skip]
const TRANSITIONS: &[(IdentityStatus, IdentityStatus, &[ChangedBy])] = &[
    (Pending,  Active,   &[Person, Screening]),
    (Pending,  InReview, &[Person, Screening]),
    (Pending,  Denied,   &[Person, Screening]),
    (Active,   InReview, &[Person, Screening]),
    (Active,   Blocked,  &[Person]),
    (Active,   Denied,   &[Screening]),
    (InReview, Active,   &[Person, Screening]),
    (InReview, Denied,   &[Person, Screening]),
    (InReview, Frozen,   &[Person]),
    (Blocked,  InReview, &[Person]),
    (Blocked,  Denied,   &[Person]),
    (Frozen,   InReview, &[Person]),
];

impl IdentityStatus {
    /// The statuses that `changed_by` may choose from this one.
    pub fn next(self, changed_by: ChangedBy) -> Vec<Self> {
        TRANSITIONS
            .iter()
            .filter(|(from, _, allowed)| *from == self && allowed.contains(&changed_by))
            .map(|(_, to, _)| *to)
            .collect()
    }

    /// Whether screening may move to `next` from this status, which `last` brought about.
    /// It never ends a review that a person opened.
    pub(crate) fn yields_to_screening(self, last: ChangedBy, next: Self) -> bool {
        self.next(Screening).contains(&next) && (self, last, next) != (InReview, Person, Active)
    }

    /// Whether the person has been stopped, as opposed to merely being looked at.
    pub fn is_barred(self) -> bool {
        matches!(self, Denied | Blocked | Frozen)
    }
}

#[cfg(test)]
mod tests {
    use rand::{SeedableRng, rngs::StdRng, seq::IndexedRandom};

    use super::*;

    #[test]
    fn on_no_walk_does_screening_undo_what_a_person_imposed() {
        let mut rng = StdRng::seed_from_u64(4);
        let mut reached = std::collections::BTreeSet::new();
        for _ in 0..500 {
            let (mut status, mut last) = (Pending, Screening);
            for _ in 0..30 {
                let next = *IdentityStatus::ALL.choose(&mut rng).unwrap();
                let changed_by = *[Person, Screening].choose(&mut rng).unwrap();
                let allowed = match changed_by {
                    Person => status.next(Person).contains(&next),
                    Screening => status.yields_to_screening(last, next),
                };
                if !allowed {
                    continue;
                }
                assert!(status != Denied && next != Pending && next != status);
                assert!(next != Active || !status.is_barred());
                if changed_by == Screening {
                    assert!(!status.is_barred() && !matches!(next, Blocked | Frozen));
                    assert!(next != Active || last == Screening);
                }
                (status, last) = (next, changed_by);
                reached.insert(status);
            }
        }
        assert_eq!(reached.len(), IdentityStatus::ALL.len() - 1);
    }
}
