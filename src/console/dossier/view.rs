//! A customer's dossier as it leaves the library. Every list has its newest first.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::{AuthenticationId, IdentityId, ReportId, SubjectId};
use crate::people::identities::ImportedVerification;
use crate::people::screening::{ComplianceResult, Hit};
use crate::verification::authentications::AuthenticationStatus;
use crate::verification::cases::NamedSubject;
use crate::verification::records::{ReportStatus, SubjectKind};
use crate::verification::requests::RequestRow;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Dossier {
    /// An identity's, or for a merchant that has no record of the customer, one of its requests'.
    pub id: SubjectId,
    /// The record that the caller can open and change, unless it is deleted.
    pub identity_id: Option<IdentityId>,
    pub name: String,
    pub date_of_birth: Option<NaiveDate>,
    /// Email addresses and phone numbers. A merchant gets only those that it gave.
    pub contacts: Vec<String>,
    pub standing: CustomerStanding,
    pub imported_verification: Option<ImportedVerification>,
    /// The IDs, TRNs and proofs that were sent. A merchant gets those that it has access to.
    pub documents: Vec<DocumentRow>,
    pub requests: Vec<RequestRow>,
    /// A merchant gets the hits and screenings of its own record only.
    pub hits: Vec<Hit>,
    pub screenings: Vec<ComplianceResult>,
    pub companies: Vec<CompanyTie>,
    pub authentications: Vec<AuthenticationSummary>,
    /// Staff only, as are `otherRecords` and `devices`.
    pub recoveries: Vec<NamedSubject>,
    /// The identities that were merged with this one, and those that share a request with it.
    pub other_records: Vec<OtherRecord>,
    pub devices: Vec<Device>,
    pub legal_hold: Option<HoldSummary>,
    pub timeline: Vec<TimelineEntry>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DossierAddress {
    pub id: SubjectId,
    pub identity_id: Option<IdentityId>,
}

words! {
    /// Where a customer stands, all things considered. Only `verified` means that an ID was cleared here and still counts.
    #[derive(Default)]
    StandingKind {
        Denied = "denied", "Denied";
        Blocked = "blocked", "Blocked";
        Frozen = "frozen", "Frozen";
        Deleted = "deleted", "Deleted";
        Held = "held", "On hold";
        Verified = "verified", "Verified";
        VerifiedElsewhere = "verifiedElsewhere", "Verified by another vendor";
        InReview = "inReview", "In review";
        Waiting = "waiting", "Waiting for customer";
        Retracted = "retracted", "Retracted";
        Rejected = "rejected", "Rejected";
        Lapsed = "lapsed", "Lapsed";
        Revoked = "revoked", "Access revoked";
        NoId = "noId", "No ID checked";
        #[default]
        NotVerified = "notVerified", "Not verified";
    }
}

impl StandingKind {
    /// No clearance of the customer's counts meanwhile.
    pub fn is_barred(self) -> bool {
        matches!(self, Self::Denied | Self::Blocked | Self::Frozen)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct CustomerStanding {
    pub kind: StandingKind,
    /// A few words, such as "Verified by Acme Checks".
    pub label: String,
    /// Whole sentences.
    pub reason: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct DocumentRow {
    pub id: ReportId,
    pub kind: SubjectKind,
    /// Such as "Passport" or "Proof of address".
    pub title: String,
    /// Its number, or what was stated.
    pub summary: Option<String>,
    pub status: ReportStatus,
    pub submitted_at: Option<DateTime<Utc>>,
    pub cleared_at: Option<DateTime<Utc>>,
    /// Of a rejected ID.
    pub rejected_at: Option<DateTime<Utc>>,
    /// What the customer was told, while it stands rejected.
    pub rejection_reason: Option<String>,
    pub expires_on: Option<NaiveDate>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CompanyTie {
    /// The company's report.
    pub id: ReportId,
    pub name: String,
    /// What the customer is to it, in words.
    pub role: String,
    pub status: ReportStatus,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AuthenticationSummary {
    pub id: AuthenticationId,
    pub organisation: String,
    pub status: AuthenticationStatus,
    pub created_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct OtherRecord {
    pub identity_id: IdentityId,
    pub name: String,
    /// How it belongs with this one, in words.
    pub relation: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = CustomerDevice)]
pub struct Device {
    /// Its browser and system, if an ID was sent from it.
    pub description: Option<String>,
    /// Whether the customer can sign in on it without an account recovery.
    pub is_known: bool,
    pub seen_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct HoldSummary {
    pub placed_at: DateTime<Utc>,
    /// Only for those who may place and release holds.
    pub reason: Option<String>,
}

words! {
    /// Whether something speaks for a customer or against them.
    Bearing {
        For = "for", "For";
        Doubt = "doubt", "Doubt";
        Against = "against", "Against";
        Neutral = "neutral", "Neutral";
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TimelineEntry {
    pub at: DateTime<Utc>,
    /// The document, request, hit or identity that it is about.
    pub subject_id: SubjectId,
    /// An action of the audit log, a report's status, or `status`, `screening` or `hit`.
    pub kind: String,
    pub title: String,
    pub by: Option<String>,
    pub detail: Option<String>,
    pub bearing: Bearing,
}
