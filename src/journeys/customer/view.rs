//! What the customer is shown, and what they can answer.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::ConsentText;
use crate::kernel::ids::RequestId;
use crate::platform::media::{MediaLink, Retake, Side};
use crate::platform::messaging::DeliveryState;
use crate::tenancy::branding::Brand;
use crate::verification::analysis::Challenge;
use crate::verification::records::{
    DocumentType, FlowDefinition, Report, RequestOutcome, RetryScope,
};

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
    /// The operator asks for itself, so the pages speak as one organisation.
    #[serde(default)]
    pub is_alone: bool,
    #[serde(default)]
    pub flow: FlowDefinition,
    /// What the customer has answered so far, while they can change it.
    pub answers: Option<BTreeMap<String, Value>>,
    /// At [`Step::Consent`]: the words for sending new pictures, and those for sharing if there is a clearance.
    pub consent: Option<ConsentText>,
    pub sharing: Option<ConsentText>,
    /// Absent in a preview.
    pub request_id: Option<RequestId>,
    /// Absent until a code has been entered, unless the link leads nowhere.
    pub outcome: Option<RequestOutcome>,
    /// The merchant's `returnUrl`, with the id and the outcome.
    pub return_url: Option<String>,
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
    /// The flow's questions, which come before the consent.
    Questions,
    /// It was verified, and the flow's time to verify again has come.
    DueAgain,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Clearance {
    pub document_type: Option<DocumentType>,
    pub cleared_at: Option<DateTime<Utc>>,
}

impl Clearance {
    pub(super) fn of(report: &Report) -> Self {
        Self {
            document_type: report.document_type,
            cleared_at: report.verified_since(),
        }
    }
}

words! {
    /// A customer's answer to a request.
    Answer {
        Consent = "consent", "Agree and continue";
        Share = "share", "Share my verification";
        Refuse = "refuse", "Refuse";
    }
}
