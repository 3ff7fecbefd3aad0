//! Merging reports that staff have found to be one person's.
//!
//! Start with `plan.rs`, which works out what will change. `apply.rs` then changes it.

mod apply;
mod plan;
pub(crate) mod transfer;

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use super::{duplicates, matches};
use crate::kernel::error::Concern;
use crate::kernel::ids::ReportId;
use crate::people::identities;
use crate::platform::audit::{Action, Entry};
use crate::platform::media::{Copies, MediaLink, Size, store};
use crate::verification::approvals::{self, ApprovedProposal, Proposal, ProposedCall};
use crate::verification::gate::{self, ReportDigest, Review, ServiceAnswers};
use crate::verification::policy::ApprovalReason;
use crate::verification::records::{
    Details, DocumentInfo, DocumentType, PersonalInfo, Record, Report, ReportStatus, Request,
    pictures, recovery_claim,
};
use crate::{Caller, Member, Platform, Privilege, Result};
use plan::Plan;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = MergeOrder)]
pub struct MergeRequest {
    /// The report that takes the others in. If it is not cleared and one of the others is, that one does.
    pub report_id: ReportId,
    /// The reports to merge into it.
    pub face_matches: Option<Vec<ReportId>>,
    /// One more of those.
    pub face_to_merge: Option<ReportId>,
    /// The reports to delete.
    pub faces_to_delete: Option<Vec<ReportId>>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Merged {
    pub success: bool,
    pub message: String,
    /// The cleared report that took the others in, where that is not `reportId`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub primary_id: Option<ReportId>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct MergePreview {
    pub primary: MergeSide,
    /// Those that the order names, and any other that shares a face or a number with the primary.
    pub others: Vec<MergeSide>,
    /// What the order would change, a sentence each.
    pub outcome: Vec<String>,
    /// What speaks against it. Watchlists are asked afresh only by the merge itself.
    pub concerns: Vec<Concern>,
    /// To send with the merge, as with a decision.
    pub findings_version: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct MergeSide {
    pub report_id: ReportId,
    pub name: String,
    /// The name under which it was asked for.
    #[serde(default)]
    pub requested_name: String,
    pub status: ReportStatus,
    pub document_type: Option<DocumentType>,
    pub personal_info: PersonalInfo,
    pub document_info: DocumentInfo,
    pub media: Vec<MediaLink>,
    /// The merchants that asked for it.
    pub organisations: Vec<String>,
    /// It belongs to a temporary customer, seen in person.
    pub temporary: bool,
    /// Of its face to the primary's, where a search found it.
    pub similarity: Option<f64>,
}

/// All of it happens, or none.
pub async fn merge_reports(
    platform: &Platform,
    caller: &Caller,
    input: MergeRequest,
) -> Result<Merged> {
    let reviewer = caller.require(Privilege::DecideReports)?;
    merge(platform, reviewer, input, None).await
}

/// `approved` is the proposal that the reviewer is approving.
pub(crate) async fn merge(
    platform: &Platform,
    reviewer: &Member,
    input: MergeRequest,
    approved: Option<&ApprovedProposal>,
) -> Result<Merged> {
    let (mut answers, mut copies) = Default::default();
    loop {
        let merged = try_merging(
            platform,
            reviewer,
            &input,
            approved,
            &mut answers,
            &mut copies,
        );
        if let Some(merged) = merged.await? {
            return Ok(merged);
        }
    }
}

/// `None` if it was rolled back to copy files, and is to be tried again.
async fn try_merging(
    platform: &Platform,
    reviewer: &Member,
    input: &MergeRequest,
    approved: Option<&ApprovedProposal>,
    answers: &mut ServiceAnswers,
    copies: &mut Copies,
) -> Result<Option<Merged>> {
    let (mut tx, plan) = loop {
        let mut tx = platform.db.begin().await?;
        let plan = Plan::make(&mut tx, platform, reviewer, input).await?;
        let covered = match plan.case() {
            Some(case) => answers.cover(tx, platform, &case).await?,
            None => Some(tx),
        };
        if let Some(tx) = covered {
            break (tx, plan);
        }
    };
    let (merged, deleted) = (plan.merging.len(), plan.deleting.len());
    let primary_id = Some(plan.primary.id).filter(|&id| id != input.report_id);
    if merged + deleted == 0 {
        return Err(crate::Error::invalid(
            "faceMatches",
            "Name at least one report to merge or to delete.",
        ));
    }
    let proposal = Proposal {
        case: plan.primary.id.uuid(),
        reasons: vec![ApprovalReason::Merge],
        call: ProposedCall::of(ProposedCall::Merge, input)?,
        changes: plan.outcome_to_store(),
        findings_version: None,
    };
    let (mut tx, passed) = match plan.case() {
        Some(case) => {
            let judgement = gate::judge(&mut tx, platform, &case, answers)
                .await?
                .for_merge();
            let review = Review {
                reviewer,
                approved,
                report_digest: &ReportDigest::default(),
                proposal,
            };
            let (tx, pass) = judgement.pass_reviewed(tx, platform, review).await?;
            (tx, Some((pass, judgement.remarks())))
        }
        None => (
            approvals::require_second_approval(tx, platform, reviewer, approved, proposal).await?,
            None,
        ),
    };
    let replaced = apply::apply(&mut tx, platform, reviewer, plan, passed, copies).await?;
    let Some(tx) = copies.cover(tx, platform).await? else {
        return Ok(None);
    };
    tx.commit().await?;
    store::discard(platform, replaced).await;
    let message = format!(
        "Successfully processed {} faces ({merged} merged, {deleted} deleted)",
        merged + deleted
    );
    Ok(Some(Merged {
        success: true,
        message,
        primary_id,
    }))
}

/// Changes nothing, and counts as a view of each report that it shows.
pub async fn preview_merge(
    platform: &Platform,
    caller: &Caller,
    input: MergeRequest,
) -> Result<MergePreview> {
    let reviewer = caller.require(Privilege::DecideReports)?;
    let mut tx = platform.db.begin().await?;
    let plan = Plan::make(&mut tx, platform, reviewer, &input).await?;
    let primary = Report::peek(&mut tx, platform, plan.primary.id).await?;
    let alike = matches::of(&mut tx, platform, &primary).await?;
    let numbered = duplicates::of(&mut tx, platform, &primary).await?;
    let mut found = Vec::new();
    for id in Vec::from_iter(alike.iter().map(|other| other.report_id).chain(numbered)) {
        // The report of an open recovery case cannot be merged, so it is not offered.
        if recovery_claim::claim_of(&mut tx, id).await?.is_none() {
            found.push(id);
        }
    }
    let candidates = found
        .into_iter()
        .chain(plan.merging.iter().map(|merging| merging.report.id))
        .chain(plan.deleting.iter().map(|report| report.id));

    let mut others: Vec<MergeSide> = Vec::new();
    for id in candidates.collect::<Vec<_>>() {
        let report = Report::peek(&mut tx, platform, id).await?;
        if report.status.has_own_pictures() && others.iter().all(|other| other.report_id != id) {
            let found = alike.iter().find(|other| other.report_id == id);
            others.push(MergeSide {
                similarity: found.map(|other| other.similarity),
                ..side(&mut tx, platform, report).await?
            });
        }
    }
    let (concerns, findings_version) = match plan.case() {
        Some(case) => {
            let judgement = gate::judge(&mut tx, platform, &case, &ServiceAnswers::default())
                .await?
                .for_merge();
            let version = judgement.version(platform, &ReportDigest::default());
            (judgement.concerns().to_vec(), Some(version))
        }
        None => (Vec::new(), None),
    };
    let preview = MergePreview {
        primary: side(&mut tx, platform, primary).await?,
        others,
        outcome: plan.outcome,
        concerns,
        findings_version,
    };
    for shown in preview.others.iter().chain([&preview.primary]) {
        Entry::by(reviewer, Action::ReportViewed, shown.report_id)
            .with_detail("In the preview of a merge.")
            .record(&mut tx, platform)
            .await?;
    }
    tx.commit().await?;
    Ok(preview)
}

async fn side(conn: &mut PgConnection, platform: &Platform, report: Report) -> Result<MergeSide> {
    let requests = Request::of_report(conn, &report).await?;
    Ok(MergeSide {
        report_id: report.id,
        name: report.details.name(),
        requested_name: report.details.requested_name.clone(),
        status: report.status,
        document_type: report.document_type,
        media: pictures::links(conn, platform, &report, Size::Full).await?,
        organisations: requests.into_iter().map(|one| one.organisation).collect(),
        temporary: identities::is_temporary(conn, report.customer.id).await?,
        similarity: None,
        personal_info: report.details.person,
        document_info: report.details.document,
    })
}
