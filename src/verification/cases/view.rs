//! Cases as they enter and leave the library.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Lane, Stage};
use crate::kernel::ids::{SubjectId, TenantId, UserId};
use crate::verification::records::SubjectKind;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct OpenCase {
    /// Of the report, TRN report, hit or recovery session.
    pub id: SubjectId,
    pub kind: SubjectKind,
    pub stage: Stage,
    pub name: String,
    /// The merchant whose service level applies.
    pub organisation: String,
    pub opened_at: DateTime<Utc>,
    pub due_at: DateTime<Utc>,
    pub is_analysing: bool,
    pub is_escalated: bool,
    pub assignee: Option<Colleague>,
    /// Absent once it has lapsed.
    pub claim: Option<Claim>,
    /// The caller's colleagues who have it open.
    #[serde(default)]
    pub viewers: Vec<Viewer>,
    /// It waits for the approval of the caller's own proposal, which someone else must give.
    #[serde(default)]
    pub is_own_proposal: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Viewer {
    pub name: String,
    /// When they last loaded the case.
    pub seen_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Colleague {
    pub id: UserId,
    pub name: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Claim {
    pub by: String,
    pub is_mine: bool,
    pub until: DateTime<Utc>,
}

/// One figure for each lane.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct QueueCounts {
    pub all: i64,
    pub mine: i64,
    pub free: i64,
    pub overdue: i64,
    pub escalated: i64,
    pub approval: i64,
    pub sample: i64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct NextCase {
    pub kind: Option<SubjectKind>,
    pub tenant_id: Option<TenantId>,
    pub lane: Option<Lane>,
    /// A case to put back. The next is then the one that is due after it.
    pub skip: Option<SubjectId>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct Assignment {
    /// Absent to put the case back among the free ones.
    pub user_id: Option<UserId>,
    pub note: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct CaseEvent {
    pub at: DateTime<Utc>,
    /// A note's kind, a report's status, or an action of the audit log.
    pub kind: String,
    pub title: String,
    pub by: String,
    pub note: Option<String>,
}

/// Something that a search found, or that a chart counted.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = Named)]
pub struct NamedSubject {
    pub id: SubjectId,
    pub kind: SubjectKind,
    pub name: String,
    /// In words.
    pub status: String,
}
