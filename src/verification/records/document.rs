//! The types of document that prove an identity or a Taxpayer Registration Number (TRN).

use crate::platform::media::Side;
use crate::vision::document::Kind;
use crate::{kernel::language, say};

words! {
    /// The documents that a customer may show.
    DocumentType {
        Passport = "passport", "Passport";
        DriverLicence = "driverLicence", "Driver licence";
        NationalIdCard = "nationalIdCard", "National ID card";
        VoterId = "voterId", "Voter ID";
        ResidencePermit = "residencePermit", "Residence permit";
    }
}

impl From<DocumentType> for Kind {
    fn from(document: DocumentType) -> Self {
        match document {
            DocumentType::Passport => Self::Passport,
            DocumentType::DriverLicence => Self::DriverLicence,
            DocumentType::NationalIdCard => Self::NationalIdCard,
            DocumentType::VoterId => Self::VoterId,
            DocumentType::ResidencePermit => Self::ResidencePermit,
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

    /// "passport or voter ID", in the current language.
    pub fn any_of(documents: &[Self]) -> String {
        language::any_of(
            documents
                .iter()
                .map(|document| say!("document-noun", document = document.as_str())),
        )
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

words! {
    /// What shows a TRN.
    TrnDocument {
        Card = "trnCard", "TRN card";
        Letter = "trnLetter", "TRN letter";
        DriverLicence = "driverLicence", "Driver licence";
        NationalIdCard = "nationalIdCard", "National ID card";
    }
}

impl TrnDocument {
    /// Those that a customer sends for their TRN alone.
    pub const SENT: [Self; 2] = [Self::Card, Self::Letter];

    pub fn of(document: DocumentType) -> Option<Self> {
        match document {
            DocumentType::DriverLicence => Some(Self::DriverLicence),
            DocumentType::NationalIdCard => Some(Self::NationalIdCard),
            DocumentType::Passport | DocumentType::VoterId | DocumentType::ResidencePermit => None,
        }
    }
}
