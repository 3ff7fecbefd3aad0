//! What the dashboard takes and gives.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::verification::proofs::ProofFigures;
use crate::verification::records::RequestOutcome;
use crate::verification::reports::ReportRow;
use crate::verification::requests::RequestRow;

words! {
    /// The kinds of result.
    ResultKind {
        Id = "id", "Identity";
        Trn = "trn", "TRN";
    }
}

words! {
    /// The groups that the dashboard drills into.
    Category {
        RecentlyVerified = "recentlyVerified", "Recently cleared";
        Verified = "verified", "Cleared";
        Processing = "processing", "Awaiting a decision";
        Expired = "expired", "Expired";
    }
}

/// Each list holds the newest 100; `counts` has the exact totals.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Summary {
    pub total_id_results: Vec<ReportRow>,
    pub total_trn_results: Vec<ReportRow>,
    /// Those that the customer has not answered, and still can.
    pub pending_requests: Vec<RequestRow>,
    pub recently_verified_ids: Vec<ReportRow>,
    pub recently_verified_trns: Vec<ReportRow>,
    pub processing_ids: Vec<ReportRow>,
    pub processing_trns: Vec<ReportRow>,
    pub expired_ids: Vec<ReportRow>,
    pub counts: Counts,
    /// All requests, by their outcome.
    pub outcomes: Vec<OutcomeCount>,
    /// For each type of proof that has been asked for.
    #[serde(default)]
    pub proofs: Vec<ProofFigures>,
    /// The last 14 days, oldest first.
    pub daily: Vec<Day>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Counts {
    pub total_id_results: i64,
    pub total_trn_results: i64,
    pub pending_requests: i64,
    pub recently_verified_ids: i64,
    pub recently_verified_trns: i64,
    pub verified_ids: i64,
    pub processing_ids: i64,
    pub processing_trns: i64,
    pub expired_ids: i64,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct OutcomeCount {
    pub outcome: RequestOutcome,
    pub count: i64,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Day {
    pub date: NaiveDate,
    pub submitted: i64,
    pub cleared: i64,
    pub rejected: i64,
}

/// Dates as YYYY-MM-DD, both days included.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct DateRange {
    pub from_date: Option<String>,
    pub to_date: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Drilldown {
    pub kind: ResultKind,
    pub category: Category,
    /// The newest 100.
    pub records: Vec<ReportRow>,
    pub count: i64,
}

impl Drilldown {
    /// The list's name in the JSON API, such as `recentlyVerifiedIds`.
    pub fn list_name(&self) -> String {
        let suffix = if self.kind == ResultKind::Id {
            "Ids"
        } else {
            "Trns"
        };
        format!("{}{suffix}", self.category)
    }
}
