//! The parts of a reviewer's decision that every kind of report has.

use crate::{Caller, Member, Privilege, Result};

/// The API contract's reply to a clearance whose number another customer holds.
pub(crate) const DUPLICATE: &str = "A user has already been verified with this ID.";

words! {
    /// The two decisions.
    Verdict {
        Cleared = "cleared", "Clear";
        Rejected = "rejected", "Reject";
    }
}

pub(crate) fn require_reviewer(caller: &Caller, privilege: Privilege) -> Result<&Member> {
    caller.require_staff(privilege, "Only the operator's staff review cases.")
}
