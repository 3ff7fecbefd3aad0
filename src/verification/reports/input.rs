//! What a reviewer sends.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::ReportId;
use crate::verification::records::{Corrections, RejectionCode, Verdict};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Decision {
    /// The id of the report, despite the name.
    #[serde(rename = "requestId")]
    pub report_id: ReportId,
    /// Of an ID report. A proof has no fields to correct.
    #[serde(rename = "decision", default)]
    pub corrections: Corrections,
    pub status: Verdict,
    /// Adopts the TRN that the merchant stated, when neither the reviewer nor the document gives one.
    pub with_trn: Option<bool>,
    /// Clears although another customer was cleared with the same document number.
    #[serde(rename = "override")]
    pub override_duplicate: Option<bool>,
    pub rejection_code: Option<RejectionCode>,
    /// Sent to the customer, after the sentence of `rejectionCode`.
    pub rejection_reason: Option<String>,
}

/// A rejection in words that staff have approved, which take the place of the code's wording.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Rejection {
    pub message: String,
    /// Says whether the customer may try again, and counts in the charts.
    pub rejection_code: Option<RejectionCode>,
    #[serde(rename = "decision", default)]
    pub corrections: Corrections,
}

/// Fields to run the checks on, as in a decision.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct ReportCheck {
    #[serde(rename = "decision")]
    pub corrections: Corrections,
    pub with_trn: Option<bool>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Overturning {
    /// Kept in the report's history. Neither the merchant nor the customer sees it.
    pub reason: String,
}
