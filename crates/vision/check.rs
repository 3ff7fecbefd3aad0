//! One check of a document, with the evidence for its verdict.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum CheckName {
    DocumentType,
    CheckDigits,
    ZoneAgainstPrint,
    Barcode,
    Expiry,
    Age,
    Name,
    Blur,
    Glare,
    Size,
    SubmittedBefore,
    Specimen,
    Screening,
    Register,
    NameShown,
    AddressShown,
    FactsShown,
    Recent,
    FileEdited,
    Ownership,
    PeopleVerified,
}

impl CheckName {
    pub const fn label(self) -> &'static str {
        match self {
            Self::DocumentType => "Type of document",
            Self::CheckDigits => "Check digits",
            Self::ZoneAgainstPrint => "Zone against print",
            Self::Barcode => "Barcode against print",
            Self::Expiry => "Expiry",
            Self::Age => "Age",
            Self::Name => "Name against the request",
            Self::Blur => "Sharpness",
            Self::Glare => "Glare",
            Self::Size => "Size",
            Self::SubmittedBefore => "Picture submitted before",
            Self::Specimen => "Specimen",
            Self::Screening => "Screening",
            Self::Register => "TRN register",
            Self::NameShown => "Name on the document",
            Self::AddressShown => "Address on the document",
            Self::FactsShown => "Stated facts on the document",
            Self::Recent => "Date of issue",
            Self::FileEdited => "Signs of editing",
            Self::Ownership => "Ownership",
            Self::PeopleVerified => "People verified",
        }
    }
}

/// Ordered so that what is wrong comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = CheckVerdict)]
pub enum Verdict {
    Failed,
    NotChecked,
    Passed,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = DocumentCheck)]
pub struct Check {
    pub name: CheckName,
    pub status: Verdict,
    /// What was measured, or why nothing was.
    pub evidence: String,
}

impl Check {
    pub fn judged(name: CheckName, passed: bool, evidence: impl Into<String>) -> Self {
        Self {
            name,
            status: if passed {
                Verdict::Passed
            } else {
                Verdict::Failed
            },
            evidence: evidence.into(),
        }
    }

    pub fn skipped(name: CheckName, cause: impl Into<String>) -> Self {
        Self {
            name,
            status: Verdict::NotChecked,
            evidence: cause.into(),
        }
    }

    pub fn failed(&self) -> bool {
        self.status == Verdict::Failed
    }
}
