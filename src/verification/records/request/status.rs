//! A request's lifecycle.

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
