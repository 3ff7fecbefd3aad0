//! A request's lifecycle.

use crate::people::identities::IdentityStatus;

words! {
    /// Where a request stands.
    RequestStatus {
        Pending = "pending", "Pending";
        AwaitingClearance = "awaitingClearance", "Awaiting clearance";
        Approved = "approved", "Approved";
        Denied = "denied", "Denied";
        Withdrawn = "withdrawn", "Withdrawn";
    }
}

impl RequestStatus {
    pub fn is_open(self) -> bool {
        matches!(self, Self::Pending | Self::AwaitingClearance)
    }

    /// Only a retraction takes an approval back, to `Withdrawn`, and it is not among these steps.
    pub fn may_become(self, next: Self) -> bool {
        use RequestStatus::*;
        let allowed: &[Self] = match self {
            Pending => &[AwaitingClearance, Denied, Withdrawn],
            AwaitingClearance => &[Approved, Withdrawn],
            Approved | Denied | Withdrawn => &[],
        };
        allowed.contains(&next)
    }
}

words! {
    /// Why a verification no longer stands.
    RetractionCause {
        Denied = "denied", "The customer is denied";
        Blocked = "blocked", "The customer is blocked";
        Frozen = "frozen", "The customer is frozen";
        Listed = "listed", "The customer is on the merchant's own watchlist";
        Deleted = "deleted", "Staff deleted the report";
        Overturned = "overturned", "Staff overturned the clearance";
        Party = "party", "The company, or a party behind it, is no longer verified";
    }
}

impl RetractionCause {
    pub(crate) fn of_bar(status: IdentityStatus) -> Self {
        match status {
            IdentityStatus::Blocked => Self::Blocked,
            IdentityStatus::Frozen => Self::Frozen,
            _ => Self::Denied,
        }
    }
}
