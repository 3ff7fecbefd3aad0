//! What the customer is shown, and what they can answer.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use crate::platform::media::{MediaLink, Retake, Side};
use crate::platform::messaging::DeliveryState;
use crate::tenancy::branding::Brand;
use crate::verification::analysis::Challenge;
use crate::verification::records::{DocumentType, RetryScope};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CustomerScreen {
    pub merchant: String,
    /// Whose staff review the pictures.
    pub operator: String,
    pub trn_requested: bool,
    pub step: Step,
    /// The head turns to ask for with a selfie. Absent where no model would judge them.
    pub challenge: Option<Challenge>,
    pub brand: Brand,
    /// After a rejection: what is to be taken again, or that it is final.
    pub sequel: Option<RetryScope>,
    /// What became of the last code that was asked for.
    #[serde(default)]
    pub code_delivery: Option<DeliveryState>,
}

/// The one screen that is due.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(
    tag = "step",
    rename_all = "camelCase",
    rename_all_fields = "camelCase"
)]
pub enum Step {
    /// `contact` is masked. `sent` says that a code is out and can still be entered.
    Code {
        contact: String,
        by_email: bool,
        sent: bool,
    },
    /// With a `clearance`, the customer may share it instead of uploading again.
    Consent {
        clearance: Option<Clearance>,
    },
    ChooseDocument,
    /// The first of `document_type.sides()` that is missing.
    Picture {
        document_type: DocumentType,
        side: Side,
    },
    /// A picture has a fault. The customer takes another, or keeps it.
    Retake {
        document_type: DocumentType,
        side: Side,
        reason: Retake,
    },
    /// Every picture is there; any may still be retaken.
    Confirm {
        document_type: DocumentType,
        pictures: Vec<MediaLink>,
    },
    Waiting,
    Cleared,
    Rejected {
        reason: String,
    },
    Refused,
    Expired,
    Withdrawn,
    /// The merchant is closed, so it asks for nothing and sees nothing.
    MerchantClosed,
    /// The merchant takes the pictures, so the link has nothing to offer.
    InPerson,
    /// The request belonged to a recovery case, which is resolved.
    Recovered {
        may_sign_in: bool,
    },
    /// The request asks for a TRN that the ID does not give. With the reason, if the last one was rejected.
    Trn {
        rejection: Option<String>,
    },
    /// The customer ended the merchant's access.
    Revoked,
    /// It was verified, and the document has expired since.
    Lapsed,
    /// A picture is stored, and the advice on it is not ready. The customer waits, or keeps it.
    Checking {
        side: Side,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Clearance {
    pub document_type: Option<DocumentType>,
    pub cleared_at: Option<DateTime<Utc>>,
}

words! {
    /// A customer's answer to a request.
    Answer {
        Consent = "consent", "Agree and continue";
        Share = "share", "Share my verification";
        Refuse = "refuse", "Refuse";
    }
}
