//! Reports: what a customer submitted, and what staff decided about it.

mod decide;
mod delete;
mod duplicates;
mod expire;
mod fields;
mod input;
pub(crate) mod list;
pub(crate) mod outcome;
mod read;
mod status;
pub(crate) mod stored;
pub(crate) mod submit;
mod view;

pub use decide::decide_report;
pub use delete::delete_report;
pub use expire::expire_lapsed;
pub(crate) use fields::trn;
pub use input::*;
pub use list::{ReportSort, list_reports};
pub use outcome::Outcome;
pub use read::view_report;
pub use status::ReportStatus;
pub use view::*;

use crate::media::Side;

words! {
    /// The documents that a customer may show.
    DocumentType {
        Passport = "passport", "Passport";
        DriverLicence = "driverLicence", "Driver licence";
        NationalIdCard = "nationalIdCard", "National ID card";
        VoterId = "voterId", "Voter ID";
    }
}

impl DocumentType {
    /// The pictures that a customer takes, in order.
    pub fn sides(self) -> &'static [Side] {
        match self {
            Self::Passport => &[Side::Front, Side::Selfie],
            _ => Side::ALL,
        }
    }

    /// Whether the document's number is its holder's TRN.
    pub fn carries_trn(self) -> bool {
        matches!(self, Self::DriverLicence | Self::NationalIdCard)
    }
}
