//! An analysis as staff see it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::ReportId;
use crate::verification::records::{DocumentType, ReportStatus};
use crate::vision::{
    Check as DocumentCheck,
    document::{Field as ReadField, FieldName},
};

words! {
    /// What a check found.
    CheckStatus {
        NotChecked = "not_checked", "Not checked";
        Match = "match", "Match";
        NoMatch = "no_match", "No match";
        NoFace = "no_face", "No face";
        Live = "live", "Live";
        NotLive = "not_live", "Not shown";
        Authentic = "authentic", "Checks passed";
        Suspicious = "suspicious", "Checks failed";
    }
}

impl CheckStatus {
    pub fn is_failure(self) -> bool {
        matches!(
            self,
            Self::NoMatch | Self::NoFace | Self::NotLive | Self::Suspicious
        )
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Check {
    pub status: CheckStatus,
    /// Why the check did not run.
    pub cause: Option<String>,
    /// From 0 to 100, and no probability. For a face match, how sure the detector is of both faces;
    /// otherwise the share of turns or of checks that passed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub confidence: Option<f64>,
    /// Of two faces: their cosine times 100.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub similarity: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<String>,
}

impl Check {
    pub(crate) fn not_checked(cause: impl Into<String>) -> Self {
        Self {
            status: CheckStatus::NotChecked,
            cause: Some(cause.into()),
            confidence: None,
            similarity: None,
            evidence: None,
        }
    }

    pub(crate) fn found(status: CheckStatus, evidence: impl Into<String>) -> Self {
        Self {
            status,
            cause: None,
            confidence: None,
            similarity: None,
            evidence: Some(evidence.into()),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Analysis {
    pub face_match: Check,
    pub liveness: Check,
    /// Sums up `checks`, and claims no more.
    pub document_authenticity: Check,
    /// The failed ones first.
    pub checks: Vec<DocumentCheck>,
    /// What was read, by the name of each field.
    #[schema(value_type = BTreeMap<String, ReadField>)]
    pub fields: BTreeMap<FieldName, ReadField>,
    /// The width and height of the front and of the back.
    #[schema(value_type = Vec<Vec<u32>>)]
    pub picture_sizes: Vec<[u32; 2]>,
    /// The analysis is queued or running.
    pub pending: bool,
    /// Every picture was analysed.
    pub complete: bool,
}

impl Analysis {
    pub(crate) fn not_checked(cause: &str) -> Self {
        Self {
            face_match: Check::not_checked(cause),
            liveness: Check::not_checked(cause),
            document_authenticity: Check::not_checked(cause),
            checks: Vec::new(),
            fields: BTreeMap::new(),
            picture_sizes: Vec::new(),
            pending: false,
            complete: false,
        }
    }
}

/// Another report with a like face.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct FaceMatch {
    pub report_id: ReportId,
    pub report_status: ReportStatus,
    pub document_number: Option<String>,
    pub document_type: Option<DocumentType>,
    pub similarity: f64,
    /// How sure the detector is of the face that was sought.
    pub confidence: f64,
    pub name: String,
    pub selfie_url: Option<String>,
    pub id_photo_url: Option<String>,
    /// Always true: a report that no longer counts is left out.
    pub found: bool,
    pub same_customer: bool,
}
