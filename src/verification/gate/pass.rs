//! From a judgement to the pass that a clearance and an approval need.

use sqlx::{PgConnection, Postgres, Transaction};

use super::{Judgement, ReportDigest, version};
use crate::kernel::error::{ConcernKind, Stop};
use crate::kernel::ids::{ReportId, RequestId};
use crate::people::identities::stored::Identity;
use crate::people::screening;
use crate::verification::approvals::{self, ApprovedProposal, Proposal};
use crate::verification::policy::ApprovalReason;
use crate::verification::records::{
    Proof, Report, ReportStatus, Request, RequestStatus, Reviewed, outcome,
};
use crate::vision::CheckName;
use crate::{Actor, Error, ErrorCode, Member, Platform, Result};

/// Proof that the gate let a report through, for the requests that were judged with it.
/// Only this file can make one.
pub(crate) struct Pass {
    report: ReportId,
    requests: Vec<RequestId>,
}

impl Pass {
    pub fn require_for(&self, report: ReportId, request: Option<RequestId>) -> Result<()> {
        match self.report == report
            && request.is_none_or(|request| self.requests.contains(&request))
        {
            true => Ok(()),
            false => Err(Error::internal(
                "a pass was used for another case than was judged",
            )),
        }
    }

    /// The only code that stores a report as cleared.
    pub async fn clear(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        report: &mut Report,
        by: Actor,
        note: Option<&str>,
    ) -> Result<()> {
        self.require_for(report.id, None)?;
        report.require_step(ReportStatus::Cleared)?;
        report
            .note_step(conn, platform, ReportStatus::Cleared, by, note)
            .await?;
        sqlx::query!(
            "update reports set status = 'cleared', cleared_at = $2 where id = $1",
            report.id.uuid(),
            report.cleared_at
        )
        .execute(&mut *conn)
        .await?;
        report.save(conn, platform).await
    }

    /// The only code that stores a proof as cleared.
    pub async fn clear_proof(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        proof: &mut Proof,
    ) -> Result<()> {
        self.require_for(proof.id, None)?;
        proof.require_step(ReportStatus::Cleared)?;
        (proof.status, proof.cleared_at) = (ReportStatus::Cleared, Some(platform.now()));
        sqlx::query!(
            "update proofs set status = 'cleared' where id = $1",
            proof.id.uuid()
        )
        .execute(&mut *conn)
        .await?;
        proof.save(conn, platform).await
    }

    /// The only code that stores a request as approved.
    pub async fn approve(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        request: &mut Request,
    ) -> Result<()> {
        self.require_for(request.report_id, Some(request.id))?;
        if !request.status.may_become(RequestStatus::Approved) {
            return Err(request.already());
        }
        if !request.has_required_proofs() {
            return Err(Error::internal(
                "a request cannot be approved before its required proofs are cleared",
            ));
        }
        let flow = request.details.flow();
        let since = match flow.reverify_months {
            Some(_) => request
                .report(conn)
                .await?
                .verified_since()
                .or(Some(platform.now())),
            None => None,
        };
        sqlx::query!(
            "update requests set status = 'approved', reverify_at = $2 where id = $1",
            request.id.uuid(),
            since.and_then(|since| flow.reverify_at(since))
        )
        .execute(&mut *conn)
        .await?;
        request.status = RequestStatus::Approved;
        outcome::refresh(conn, platform, request.customer.id).await
    }
}

/// A person's decision to go ahead.
pub(crate) struct Review<'a> {
    pub reviewer: &'a Member,
    /// The proposal that the reviewer is approving.
    pub approved: Option<&'a ApprovedProposal>,
    pub report_digest: &'a ReportDigest,
    /// What waits if the policy calls for a second person. The concerns add their reasons to it.
    pub proposal: Proposal,
}

impl Judgement {
    fn pass(&self) -> Pass {
        Pass {
            report: self.report,
            requests: self.requests.clone(),
        }
    }

    /// For a rule or a share: only if nothing speaks against it.
    pub fn pass_unattended(&self) -> Option<Pass> {
        self.concerns.is_empty().then(|| self.pass())
    }

    /// For a request that waited for a TRN or a proof. Each of its reports has passed the gate, so
    /// the warnings have been considered already.
    pub fn pass_again(&self) -> Option<Pass> {
        (!self.is_blocked()).then(|| self.pass())
    }

    /// For the sandbox's stand-in for a reviewer, who goes against every warning.
    pub fn pass_simulated(
        &self,
        platform: &Platform,
        report_digest: &ReportDigest,
    ) -> Result<Pass> {
        let pass = self.pass_again().filter(|_| platform.settings.sandbox);
        pass.ok_or_else(|| self.blocked(platform, report_digest))
    }

    /// For a reviewer, who may go against warnings that they have seen. Call it with nothing written
    /// but the gate's own hits, which are committed if they block.
    pub async fn pass_reviewed(
        &self,
        mut tx: Transaction<'static, Postgres>,
        platform: &Platform,
        review: Review<'_>,
    ) -> Result<(Transaction<'static, Postgres>, Pass)> {
        let (approved, report_digest, mut proposal) =
            (review.approved, review.report_digest, review.proposal);
        if self.is_blocked() {
            tx.commit().await?;
            return Err(self.blocked(platform, report_digest));
        }
        let (seen, cause) = match approved {
            Some(approved) => (
                approved.findings_version.as_deref(),
                "The findings have changed since this was proposed. Decline the proposal, and decide afresh.",
            ),
            None => {
                report_digest.require_seen(platform, &self.concerns)?;
                let cause = "There are findings that you have not been shown.";
                (platform.findings_version.as_deref(), cause)
            }
        };
        if let Some(seen) = seen
            && version::marked(platform, Some(seen), self.concerns.clone())
                .iter()
                .any(|concern| concern.is_new)
        {
            let refusal = version::changed(platform, report_digest, seen, &self.concerns, cause);
            return Err(refusal);
        }

        proposal.reasons.extend(self.reasons());
        proposal.changes.extend(self.remarks());
        proposal.findings_version = Some(self.version(platform, report_digest));
        tx = approvals::require_second_approval(tx, platform, review.reviewer, approved, proposal)
            .await?;
        if !self.corrected_hits.is_empty()
            && let Some(customer) =
                Identity::lock_customer(&mut tx, platform, self.customer).await?
        {
            screening::lapse_hits(&mut tx, platform, &customer, &self.corrected_hits).await?;
        }
        Ok((tx, self.pass()))
    }

    fn blocked(&self, platform: &Platform, report_digest: &ReportDigest) -> Error {
        let blocking = self.concerns.iter().filter(|concern| concern.blocks);
        let causes = blocking
            .flat_map(|concern| [Some(concern.message.as_str()), concern.remedy.as_deref()]);
        let causes = Vec::from_iter(causes.flatten()).join(" ");
        let seen = platform.findings_version.as_deref();
        Error::Stopped(Box::new(Stop {
            code: ErrorCode::Blocked,
            message: format!("This is blocked, and nothing was decided. {causes}"),
            concerns: version::marked(platform, seen, self.concerns.clone()),
            findings_version: self.version(platform, report_digest),
        }))
    }

    fn reasons(&self) -> Vec<ApprovalReason> {
        let is_duplicate = self.has(ConcernKind::Duplicate);
        let findings = self.analysis.findings();
        let analysis_found_it = findings.is_some_and(|found| found.shares_number);
        let has_failed = self
            .concerns
            .iter()
            .any(|concern| concern.kind != ConcernKind::Duplicate || analysis_found_it);
        let reasons = [
            is_duplicate.then_some(ApprovalReason::Override),
            has_failed.then_some(ApprovalReason::FailedCheck),
        ];
        reasons.into_iter().flatten().collect()
    }

    /// The warnings that a reviewer overrides. They hold no personal data, so they can go in the audit log.
    pub fn remarks(&self) -> Vec<String> {
        let (mut remarks, mut failed) = (Vec::new(), Vec::new());
        for concern in &self.concerns {
            match concern.kind {
                ConcernKind::Duplicate => remarks.push(
                    "Duplicate ID override: another customer was cleared with this number.".into(),
                ),
                _ if concern.title == CheckName::Expiry.label() => {
                    remarks.push("Cleared although the document has expired.".into())
                }
                _ => failed.push(concern.title.as_str()),
            }
        }
        remarks.extend(
            (!failed.is_empty())
                .then(|| format!("Cleared against failed checks: {}.", failed.join(", "))),
        );
        remarks
    }
}
