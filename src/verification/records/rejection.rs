//! Why a report is rejected, and what the customer may send again.

use crate::platform::media::Side;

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
    }
}

impl RejectionCode {
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Unreadable => {
                "We could not read your document. Photograph it flat, in good light and without glare."
            }
            Self::Incomplete => {
                "Part of your document was cut off. Make sure that all four corners are in the picture."
            }
            Self::DocumentExpired => {
                "Your document has expired. Please use one that is still valid."
            }
            Self::NotAccepted => {
                "We cannot accept that document. Use a passport, driver licence, national ID card, voter ID or residence permit."
            }
            Self::SelfieUnclear => {
                "We could not see your face clearly. Take the selfie alone, in good light, facing the camera."
            }
            Self::FaceMismatch => "We could not match your selfie to the photo on your document.",
            Self::DetailsMismatch => {
                "The details on your document differ from those in the request."
            }
            Self::Ineligible => "We cannot verify you for this request.",
            // It does not say what gave a forgery away.
            Self::Other | Self::Forged => "We could not verify your identity from what you sent.",
        }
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
    /// For the customer.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Document => "Please photograph your ID again, or use another one.",
            Self::Front => "Please photograph the front of your ID again.",
            Self::Back => "Please photograph the back of your ID again.",
            Self::Selfie => "Please take your selfie again.",
            Self::Everything => "Please take new photos of your ID and your face.",
            Self::Final => "This request cannot be tried again.",
        }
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
            Forged | Ineligible => Self::Final,
        }
    }
}
