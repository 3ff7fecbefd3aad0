//! What a reviewer sends.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::ReportId;

words! {
    /// The two decisions.
    Verdict {
        Cleared = "cleared", "Clear";
        Rejected = "rejected", "Reject";
    }
}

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
                "We cannot accept that document. Use a passport, driver licence, national ID card or voter ID."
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

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Decision {
    /// The id of the report, despite the name.
    #[serde(rename = "requestId")]
    pub report_id: ReportId,
    #[serde(rename = "decision")]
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

/// What the reviewer reads on the document. An absent field stays as it is; a blank one is emptied.
/// Dates are YYYY-MM-DD.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct Corrections {
    pub first_name: Option<String>,
    pub middle_name: Option<String>,
    pub last_name: Option<String>,
    pub date_of_birth: Option<String>,
    pub document_type: Option<String>,
    #[serde(alias = "documentNumber")]
    pub id_number: Option<String>,
    pub control_number: Option<String>,
    pub issuer: Option<String>,
    pub country_of_issue: Option<String>,
    pub issue_date: Option<String>,
    #[serde(alias = "expiryDate")]
    pub expiration_date: Option<String>,
    pub first_issue_date: Option<String>,
    #[serde(alias = "uniqueIdNumber")]
    pub trn: Option<String>,
    pub line1: Option<String>,
    pub line2: Option<String>,
    pub town: Option<String>,
    pub parish: Option<String>,
}

impl Corrections {
    /// Without the fields that `names` leaves out.
    pub(crate) fn only(&self, names: &[&str]) -> crate::Result<Self> {
        let mut fields = serde_json::to_value(self).map_err(crate::Error::internal)?;
        if let Some(fields) = fields.as_object_mut() {
            fields.retain(|name, _| names.contains(&name.as_str()));
        }
        serde_json::from_value(fields).map_err(crate::Error::internal)
    }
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
