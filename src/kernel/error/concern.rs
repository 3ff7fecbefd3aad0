//! The reasons against clearing a report, as a reviewer sees them and as an error lists them.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

words! {
    /// The kinds of concern. The first seven block a clearance, and the others warn against it.
    ConcernKind {
        OpenHit = "openHit", "Open watchlist hit";
        ConfirmedHit = "confirmedHit", "Confirmed watchlist hit";
        ComplianceDenial = "complianceDenial", "Denied by the compliance service";
        CustomerBarred = "customerBarred", "Customer's status";
        IdentityBarred = "identityBarred", "Status of the merchant's record";
        FlowRequirement = "flowRequirement", "Requirement of the flow";
        CompanyParty = "companyParty", "Not every party is settled";
        Duplicate = "duplicate", "Another customer was cleared with this number";
        SharedNumber = "sharedNumber", "Number of another customer";
        SharedFace = "sharedFace", "Face of another customer";
        FailedCheck = "failedCheck", "Failed check";
        NameMismatch = "nameMismatch", "Name against the request";
        RegisterMismatch = "registerMismatch", "TRN register";
        AnalysisPending = "analysisPending", "Analysis not finished";
        ComplianceReview = "complianceReview", "Review by the compliance service";
        CorrectedHit = "correctedHit", "Watchlist hit before the correction";
        CustomerInReview = "customerInReview", "Customer in review";
        OpenPepHit = "openPepHit", "Possibly a politically exposed person";
        OpenOtherHit = "openOtherHit", "Open hit on a list that is not of sanctions";
        ConfirmedOtherHit = "confirmedOtherHit", "Confirmed hit on a list that is not of sanctions";
        FinalRejection = "finalRejection", "Final rejection of another report";
        OtherNameOnId = "otherNameOnId", "Another name on the ID";
    }
}

impl ConcernKind {
    pub fn blocks(self) -> bool {
        use ConcernKind::*;
        matches!(
            self,
            OpenHit
                | ConfirmedHit
                | ComplianceDenial
                | CustomerBarred
                | IdentityBarred
                | FlowRequirement
                | CompanyParty
        )
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Concern {
    pub kind: ConcernKind,
    /// Nobody can clear against it. Otherwise a reviewer may.
    pub blocks: bool,
    /// Fixed words, with no personal data.
    pub title: String,
    pub message: String,
    /// Of a concern that blocks: what would lift it, or what is left to do.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub remedy: Option<String>,
    /// The watchlist hit that it is about.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hit_id: Option<String>,
    /// Of a duplicate: the reports with which other customers were cleared.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub holders: Vec<NumberHolder>,
    /// It was not among the findings of the `findingsVersion` that was sent.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_new: bool,
}

/// The report with which another customer was cleared with the same document number or TRN.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NumberHolder {
    pub report_id: String,
    /// Otherwise it is an ID report.
    pub is_trn_report: bool,
}

impl Concern {
    pub(crate) fn new(kind: ConcernKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            blocks: kind.blocks(),
            title: kind.label().into(),
            message: message.into(),
            remedy: None,
            hit_id: None,
            holders: Vec::new(),
            is_new: false,
        }
    }

    pub(crate) fn titled(self, title: &str) -> Self {
        Self {
            title: title.into(),
            ..self
        }
    }

    pub(crate) fn with_remedy(self, remedy: impl Into<String>) -> Self {
        Self {
            remedy: Some(remedy.into()),
            ..self
        }
    }
}
