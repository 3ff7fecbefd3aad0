//! Why a report is rejected, and what the customer may send again.

use super::RequestType;
use crate::platform::media::Side;
use crate::say;

/// The most characters in what a reviewer tells a customer.
pub(crate) const LONGEST_REASON: usize = 1000;

words! {
    /// Why a report is rejected. Each has a built-in sentence, which the operator can change.
    RejectionCode {
        Unreadable = "unreadable", "Picture is unreadable";
        Incomplete = "incomplete", "Document is cut off";
        DocumentExpired = "documentExpired", "Document has expired";
        NotAccepted = "notAccepted", "Document is not accepted";
        SelfieUnclear = "selfieUnclear", "Selfie is unclear";
        FaceMismatch = "faceMismatch", "Selfie does not match";
        DetailsMismatch = "detailsMismatch", "Details do not match";
        Other = "other", "Another reason";
        Forged = "forged", "Document looks altered";
        Ineligible = "ineligible", "Customer is not eligible";
        NameNotShown = "nameNotShown", "Proof is not in the customer's name";
        StatementNotShown = "statementNotShown", "Proof does not show what was stated";
        TooOld = "tooOld", "Proof is too old";
        CompanyNotConfirmed = "companyNotConfirmed", "Company could not be confirmed";
        OwnershipUnclear = "ownershipUnclear", "Ownership is unclear";
        PeopleUnverified = "peopleUnverified", "An owner is not verified";
    }
}

impl RejectionCode {
    /// Whether it can be the reason for rejecting a report of this type.
    pub fn applies_to(self, kind: RequestType) -> bool {
        use {RejectionCode::*, RequestType::*};
        match self {
            Unreadable | Incomplete | NotAccepted | Other | Forged | Ineligible => true,
            DocumentExpired | SelfieUnclear | FaceMismatch | DetailsMismatch => kind == Identity,
            NameNotShown | StatementNotShown | TooOld => !matches!(kind, Identity | Company),
            CompanyNotConfirmed | OwnershipUnclear | PeopleUnverified => kind == Company,
        }
    }

    /// The built-in words, in the current language.
    pub fn wording(self) -> String {
        say!("rejection", code = self.as_str())
    }
}

words! {
    /// What follows a rejection. On a new try the customer keeps the pictures that it does not name.
    #[schema(as = Sequel)]
    RetryScope {
        Document = "document", "Try again: the ID";
        Front = "front", "Try again: the front";
        Back = "back", "Try again: the back";
        Selfie = "selfie", "Try again: the selfie";
        Everything = "everything", "Try again: all pictures";
        Final = "final", "Final";
    }
}

impl RetryScope {
    /// For the customer, in the current language.
    pub fn wording(self) -> String {
        say!("retry-scope", scope = self.as_str())
    }

    pub(crate) fn keeps(self, side: Side) -> bool {
        match self {
            Self::Document => side == Side::Selfie,
            Self::Front => side != Side::Front,
            Self::Back => side != Side::Back,
            Self::Selfie => side != Side::Selfie,
            Self::Everything | Self::Final => false,
        }
    }

    pub(crate) fn built_in(code: RejectionCode) -> Self {
        use RejectionCode::*;
        match code {
            Unreadable | Incomplete | DocumentExpired | NotAccepted => Self::Document,
            SelfieUnclear => Self::Selfie,
            FaceMismatch | DetailsMismatch | Other => Self::Everything,
            NameNotShown | StatementNotShown | TooOld => Self::Document,
            CompanyNotConfirmed | OwnershipUnclear | PeopleUnverified => Self::Document,
            Forged | Ineligible => Self::Final,
        }
    }
}
