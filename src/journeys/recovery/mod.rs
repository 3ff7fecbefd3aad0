//! Account recovery. Someone proves a contact and sends an ID and a selfie as a pending customer,
//! and staff decide whose account that contact, or that device, opens.
//!
//! Only the contact that was proved ever changes hands. Start with `begin.rs`, then `resolve.rs`.

mod actions;
mod begin;
mod case;
mod contacts;
pub(super) mod devices;
mod read;
mod resolve;
mod view;

pub use begin::begin_recovery;
pub(crate) use begin::for_device;
pub(crate) use case::resolution_of;
pub use read::{case_of_report, list_cases, view_case, view_original_user, view_session};
pub(crate) use resolve::resolve;
pub use resolve::resolve_recovery;
pub use view::*;

use crate::{Caller, Member, Privilege, Result};

words! {
    /// How a case began.
    CaseKind {
        LostContact = "lost_account", "Lost contact";
        ContactInUse = "contact_in_use", "Contact in use";
        NewDevice = "new_device", "New device";
    }
}

words! {
    /// How a case ends.
    Resolution {
        SameUser = "same_user", "Same person";
        DifferentUser = "different_user", "Different person";
        NewDeviceVerified = "new_device_verified", "Allow the device";
        NewDeviceRejected = "new_device_rejected", "Refuse the device";
        DifferentPersons = "different_persons", "Different person";
    }
}

words! {
    /// Where a case stands. Deleting its report cancels it.
    CaseStatus {
        Collecting = "collecting", "Awaiting pictures";
        Pending = "pending", "Pending";
        Resolved = "resolved", "Resolved";
        Cancelled = "cancelled", "Cancelled";
    }
}

fn require_reviewer(caller: &Caller) -> Result<&Member> {
    caller.require_staff_saying(
        Privilege::DecideReports,
        "Access denied. Only operations team members can resolve recovery cases.",
    )
}
