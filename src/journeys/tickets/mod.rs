//! Traffic tickets of a verified customer: looked up by the ticket team, and sent to the customer.
//!
//! Start with `find.rs`. A licence number is its holder's Taxpayer Registration Number (TRN).

mod email;
mod find;
mod link;
mod send;

pub use find::find_tickets;
pub(crate) use link::SweepTicketLinks;
pub use link::{has_link_expired, view_printout};
pub use send::{send_ticket_email, send_ticket_sms};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::{IdentityId, ReportId};
use crate::kernel::money::Money;
use crate::people::registers::{Origin, Ticket};
use crate::{kernel::language::long_date, say};

/// What the catalogues say below a printout, in English.
pub const NOTICE: &str = "This is a summary of a register, not a demand for payment. Recent tickets and payments may be missing. \
    Confirm what you owe with the police or the court before you pay, and pay nobody through a link.";

/// Give the licence number, the report, or both.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct TicketQuestion {
    pub driver_licence_number: Option<String>,
    pub identity_verification_result_id: Option<ReportId>,
    /// For an SMS only.
    pub phone_number: Option<String>,
}

/// What is sent to the customer.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Printout {
    /// Those that are owed first, then the newest.
    pub tickets: Vec<Ticket>,
    pub total_outstanding_balance: Money,
    pub identity_info: IdentityInfo,
    /// False when the register does not know the licence, which is no proof that nothing is owed.
    pub in_register: bool,
    pub origin: Origin,
    pub retrieved_at: DateTime<Utc>,
}

impl Printout {
    /// The finding in a sentence of the current language, the same wherever it is shown.
    pub fn finding(&self) -> String {
        let owed = self
            .tickets
            .iter()
            .filter(|ticket| ticket.status.is_owed())
            .count();
        let finding = match self.in_register {
            false => say!("tickets-unknown"),
            true => say!("tickets-owed", count = owed),
        };
        let day = long_date(self.origin.as_of);
        format!("{finding} {}", say!("tickets-as-of", day = day))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct IdentityInfo {
    pub name: String,
    pub driver_licence_number: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Tickets {
    pub user_id: IdentityId,
    pub identity_verification_result_id: ReportId,
    /// Where an email would go, masked.
    pub email_address: Option<String>,
    #[serde(flatten)]
    pub printout: Printout,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TicketsSent {
    pub success: bool,
    pub message: String,
    /// Computed here. A `totalBalance` in the request is ignored.
    pub total_balance: Money,
    /// Of the link in an SMS.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub token: Option<String>,
}
