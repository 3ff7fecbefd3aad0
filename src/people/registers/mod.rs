//! The government's registers of Taxpayer Registration Numbers (TRNs), of traffic tickets and of companies. Each is
//! asked through its gateway if one is set, and otherwise read from an imported file, an "edition".
//!
//! Start with `consult.rs` for look-ups, and `editions.rs` for imports.

mod columns;
mod companies;
mod compare;
mod consult;
mod editions;
mod load;
mod records;
pub(crate) mod trn_number;
mod upload;
mod view;

pub use columns::template;
pub use companies::RegisteredCompany;
pub(crate) use companies::{check_company, company_number};
pub(crate) use compare::Lookup;
pub use compare::{Agreement, ComparedField, RegisterCheck, ValidationStatus};
pub use consult::{Answer, Origin};
pub(crate) use consult::{company, tickets};
pub(crate) use editions::ClearEditions;
pub use editions::{discard_import, list_registers, put_in_force, view_import};
pub use load::import_as_operator;
pub use records::*;
pub(crate) use upload::ReadUpload;
pub use upload::upload_register;
pub use view::*;

use crate::platform::provider_health::Provider;
use crate::{Caller, Member, Privilege, Result};

words! {
    /// Which register.
    Register {
        Trn = "trn", "TRN register";
        Tickets = "tickets", "Ticket register";
        Companies = "companies", "Company register";
    }
}

impl Register {
    fn provider(self) -> Provider {
        match self {
            Self::Trn => Provider::TrnGateway,
            Self::Tickets => Provider::TicketGateway,
            Self::Companies => Provider::CompanyGateway,
        }
    }
}

words! {
    /// Where an imported file stands.
    ImportStatus {
        Reading = "reading", "Reading";
        Refused = "refused", "Refused";
        Ready = "ready", "Ready";
        InForce = "in_force", "In force";
        Replaced = "replaced", "Replaced";
        Discarded = "discarded", "Discarded";
    }
}

fn require_manager(caller: &Caller) -> Result<&Member> {
    caller.require_staff(
        Privilege::ManageRegisters,
        "Only the operator keeps the registers.",
    )
}
