//! Reports: what a customer submitted, and what staff decided about it.

mod analyse;
pub(crate) mod clear;
pub(crate) mod decide;
pub(crate) mod delete;
pub(crate) mod draft;
pub(crate) mod duplicates;
mod expire;
mod input;
pub(crate) mod list;
mod matches;
pub(crate) mod merge;
pub(crate) mod overturn;
mod read;
mod recheck;
mod reject;
mod screen;
pub(crate) mod submit;
mod view;

pub(crate) use analyse::AnalyseReport;
pub use analyse::analyse_report;
pub use decide::{decide_report, reject_in_words};
pub use delete::delete_report;
pub use draft::check_report;
pub use expire::expire_lapsed;
pub use input::*;
pub use list::{ReportSort, list_reports};
pub use merge::{MergeOrder, MergePreview, MergeSide, Merged, merge_reports, preview_merge};
pub use overturn::overturn_report;
pub use read::view_report;
pub(crate) use screen::{
    ScreenReport, ScreenReports, resume_waiting, screen_all_soon, screen_soon,
};
pub use view::*;

use crate::platform::media::Side;
use crate::vision::document::Kind;

/// The most characters in what a reviewer tells a customer.
pub(crate) const LONGEST_REASON: usize = 1000;

/// The contract's reply to a clearance whose number another customer holds.
pub(crate) const DUPLICATE: &str = "A user has already been verified with this ID.";

words! {
    /// The documents that a customer may show.
    DocumentType {
        Passport = "passport", "Passport";
        DriverLicence = "driverLicence", "Driver licence";
        NationalIdCard = "nationalIdCard", "National ID card";
        VoterId = "voterId", "Voter ID";
    }
}

impl From<DocumentType> for Kind {
    fn from(document: DocumentType) -> Self {
        match document {
            DocumentType::Passport => Self::Passport,
            DocumentType::DriverLicence => Self::DriverLicence,
            DocumentType::NationalIdCard => Self::NationalIdCard,
            DocumentType::VoterId => Self::VoterId,
        }
    }
}

impl DocumentType {
    /// `None` for a document that does not prove identity.
    pub fn of(kind: Kind) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|&document| Kind::from(document) == kind)
    }

    /// The pictures that a customer takes, in order.
    pub fn sides(self) -> &'static [Side] {
        match self {
            Self::Passport => &[Side::Front, Side::Selfie],
            _ => Side::ALL,
        }
    }

    /// Whether the document's number is its holder's TRN, if it [is from a country](is_from_trn_country) that has them.
    pub fn carries_trn(self) -> bool {
        matches!(self, Self::DriverLicence | Self::NationalIdCard)
    }
}

/// A document's number can be a TRN only if it is from Jamaica, from the specimens' Utopia, or of unknown origin.
pub fn is_from_trn_country(country_of_issue: Option<&str>) -> bool {
    let country = deunicode::deunicode(country_of_issue.unwrap_or_default()).to_ascii_lowercase();
    let mut words = country
        .split(|sign: char| !sign.is_ascii_alphabetic())
        .filter(|word| !word.is_empty())
        .peekable();
    words.peek().is_none()
        || words.any(|word| {
            matches!(
                word,
                "jamaica" | "jamaican" | "jam" | "jm" | "utopia" | "uto" | "unknown"
            )
        })
}
