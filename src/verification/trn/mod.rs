//! TRN reports: a customer's Taxpayer Registration Number (TRN), checked against the register and decided by staff.
//!
//! Start with `submit.rs`, then `decide.rs`. `link.rs` covers a TRN that comes with an ID report.

mod decide;
pub(crate) mod link;
pub(crate) mod list;
mod read;
pub(crate) mod submit;
mod validate;
mod view;

pub(crate) use decide::{copy_trn_to_reports, decide};
pub use decide::{decide_trn_report, delete_trn_report};
pub use list::{TrnSort, list_trn_reports};
pub use read::{ANOTHERS_TRN, view_trn_report};
pub use submit::TrnStanding;
pub(crate) use validate::ValidateTrn;
pub use validate::{validate_trn, validate_typed_trn};
pub use view::*;

use crate::{Caller, Member, Privilege, Result};

/// TRN reports hold the register's data, which is not passed on to merchants.
fn require_staff(caller: &Caller, privilege: Privilege) -> Result<&Member> {
    caller.require_staff(privilege, "Only the operator's staff see TRN reports.")
}
