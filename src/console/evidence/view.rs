//! What `evidence.json` holds. The PDF says the same in words.

use chrono::{DateTime, Utc};
use serde::Serialize;

use crate::console::dossier::{DocumentRow, Dossier};
use crate::journeys::rules::RuleAction;
use crate::kernel::ids::RequestId;
use crate::people::screening::lists::Edition;
use crate::verification::records::{ConsentRecord, ContactInfo, QuestionAnswer};
use crate::verification::reports::FieldCorrection;

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Evidence {
    pub drawn_up_at: DateTime<Utc>,
    /// The user or API key that asked for it, and their organisation.
    pub drawn_up_for: String,
    pub organisation: String,
    /// Who runs the installation, and so made the checks.
    pub operator: String,
    /// It holds only what that merchant may see.
    pub is_merchants_copy: bool,
    pub is_sandbox: bool,
    /// The end of the audit chain at that moment.
    pub audit_checkpoint: Option<String>,
    pub customer: Dossier,
    /// For each of the customer's `requests`, in their order.
    pub requests: Vec<RequestEvidence>,
    pub documents: Vec<DocumentEvidence>,
}

impl Evidence {
    pub(super) fn mark_as_lost(&mut self, file: &str) {
        for document in &mut self.documents {
            let lost = document
                .pictures
                .extract_if(.., |picture| picture.file == file);
            document
                .lost_pictures
                .extend(lost.map(|picture| picture.caption));
        }
    }
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct RequestEvidence {
    pub request_id: RequestId,
    pub contact: ContactInfo,
    pub flow_name: Option<String>,
    /// Whether the consent and the answers are left out, because the merchant has no access.
    pub is_withheld: bool,
    pub consent: Option<ConsentRecord>,
    pub answers: Vec<QuestionAnswer>,
}

/// A merchant's copy has the fields as they stand, and the pictures of the current try.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentEvidence {
    #[serde(flatten)]
    pub document: DocumentRow,
    pub fields: Vec<FieldEvidence>,
    pub corrections: Vec<FieldCorrection>,
    pub checks: Vec<CheckEvidence>,
    /// The watchlists that the name on it was last screened against.
    pub editions: Vec<Edition>,
    /// The rule that acted on it, and its spot check.
    pub rule: Option<RuleAction>,
    pub pictures: Vec<PictureEvidence>,
    /// The captions of the pictures that are on record, and whose files are missing from the store.
    pub lost_pictures: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct FieldEvidence {
    /// As a correction names it.
    pub name: String,
    pub label: String,
    /// What the system read from the document.
    pub read: Option<String>,
    /// What is on record.
    pub value: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct CheckEvidence {
    pub name: String,
    pub result: String,
    pub evidence: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct PictureEvidence {
    /// Its path in the archive.
    pub file: String,
    pub caption: String,
}
