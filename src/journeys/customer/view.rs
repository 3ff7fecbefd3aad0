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
use crate::verification::proofs::CompanyDraft;
use crate::verification::records::{
    Asked, DocumentType, FlowDefinition, Report, RequestOutcome, RequestType, RetryScope, Statement,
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
    /// What the request asks for, in the order of the steps.
    #[serde(default)]
    pub asked: Vec<Asked>,
    /// The company as whose owner or director the customer is asked.
    pub owner_of: Option<String>,
}

impl CustomerScreen {
    pub fn asks_for_id(&self) -> bool {
        self.asked
            .iter()
            .any(|one| one.kind == RequestType::Identity)
    }

    pub fn proofs(&self) -> impl Iterator<Item = Asked> {
        self.asked
            .iter()
            .copied()
            .filter(|one| one.kind != RequestType::Identity)
    }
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
    /// A proof is to be sent, for the first time or again.
    Proof(Box<ProofStep>),
    /// A company is sent, and these people of it were each sent a link.
    Owners {
        people: Vec<OwnerProgress>,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ProofStep {
    #[serde(rename = "type")]
    pub kind: RequestType,
    pub is_required: bool,
    /// How old the document may be, if that matters.
    pub most_days: Option<u32>,
    /// What was stated for the last try, and why that was rejected.
    pub stated: Statement,
    pub rejection: Option<String>,
    /// A cleared proof that the customer may share instead.
    pub earlier: Option<EarlierProof>,
    pub company: Option<CompanyDraft>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct EarlierProof {
    /// What was stated, on one line.
    pub summary: String,
    pub cleared_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OwnerProgress {
    pub name: String,
    /// They have nothing left to do, whatever came of it.
    pub has_finished: bool,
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
