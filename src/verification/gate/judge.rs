//! Collects everything that speaks against clearing a report.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    Assessment, ReportDigest, ServiceAnswers, checks, flow, hits, other_reports, standing, version,
};
use crate::kernel::error::{Concern, ConcernKind};
use crate::kernel::ids::{HitId, IdentityId, ReportId, RequestId, TenantId};
use crate::people::identities;
use crate::people::registers::RegisterCheck;
use crate::people::screening::{Hit, lists::Edition};
use crate::verification::analysis::{self, Analysis, stored::State};
use crate::verification::records::{Report, ReportStatus, Request};
use crate::vision::Check;
use crate::{Member, Platform, Privilege, Result};

/// A report, and what is to rest on it. Its customer is locked.
pub(crate) struct Case<'a> {
    /// With any corrections, which need not be saved yet.
    pub report: &'a Report,
    /// Those that are to be approved.
    pub requests: Vec<&'a Request>,
    /// Merchants that rely on the person already, and whose own lists therefore count too.
    pub relying: Vec<TenantId>,
    /// Customers who are about to become one person with the report's, so that their standing counts.
    pub joining: Vec<IdentityId>,
    /// The account that a recovery claims. Its face and its number are expected to be the same.
    pub claimed: Option<IdentityId>,
}

impl<'a> Case<'a> {
    pub fn new(report: &'a Report, requests: impl IntoIterator<Item = &'a Request>) -> Self {
        Self {
            report,
            requests: requests.into_iter().collect(),
            relying: Vec::new(),
            joining: Vec::new(),
            claimed: None,
        }
    }

    /// `people`, and the merchants' own records of the person that the requests name.
    pub(super) fn with_linked_identities(&self, people: &[Uuid]) -> Vec<Uuid> {
        let linked = self.requests.iter().filter_map(|one| one.identity_id);
        people
            .iter()
            .copied()
            .chain(linked.map(IdentityId::uuid))
            .collect()
    }

    /// The merchants whose own watchlists count.
    pub(super) fn merchants(&self, platform: &Platform) -> Vec<TenantId> {
        let asking = self.requests.iter().map(|request| request.tenant);
        let mut merchants: Vec<_> = asking.chain(self.relying.iter().copied()).collect();
        merchants.retain(|&tenant| tenant != platform.operator);
        merchants.sort_by_key(|tenant| tenant.uuid());
        merchants.dedup();
        merchants
    }
}

/// Its fields are private to the gate, so that only [`judge`] and [`super::judge_proof`] make one.
pub(crate) struct Judgement {
    pub(super) report: ReportId,
    pub(super) customer: IdentityId,
    pub(super) requests: Vec<RequestId>,
    pub(super) concerns: Vec<Concern>,
    /// Open hits on a name that has been corrected. They lapse with the clearance.
    pub(super) corrected_hits: Vec<HitId>,
    pub(super) analysis: State,
    pub(super) checks: Vec<Check>,
    pub(super) hits: Vec<Hit>,
    pub(super) editions: Vec<Edition>,
    pub(super) register: Option<RegisterCheck>,
}

/// It writes nothing but the watchlist hits that `answers` call for.
pub(crate) async fn judge(
    conn: &mut PgConnection,
    platform: &Platform,
    case: &Case<'_>,
    answers: &ServiceAnswers,
) -> Result<Judgement> {
    let report = case.report;
    let mut people: Vec<Uuid> = Vec::new();
    for &customer in [report.customer.id].iter().chain(&case.joining) {
        people.extend(identities::same_person(conn, customer).await?);
    }
    let analysis = analysis::stored::load(conn, report).await?;

    // Before any hit is opened: that takes the event feed's lock, which comes after those on numbers.
    let (findings, is_deciding) = (analysis.findings(), answers.are_for_a_decision());
    let duplicates =
        other_reports::duplicates(conn, platform, case, &people, findings, is_deciding).await?;
    let screening = hits::screen(conn, platform, case, &people, answers).await?;
    let register = answers
        .lookup(report)
        .map(|lookup| lookup.against(&report.details.person.biography));
    let mut checks = checks::of(platform, case, findings, register.as_ref());

    let mut concerns = screening.concerns;
    concerns.extend(standing::concerns(conn, case, &people).await?);
    for request in &case.requests {
        concerns.extend(flow::unmet_demands(platform, request, report, &analysis));
    }
    concerns.extend(duplicates);
    concerns.extend(checks::concerns(case, &checks, &analysis));
    concerns.extend(other_reports::final_rejection(conn, platform, report, &people).await?);
    other_reports::drop_answered_resemblances(conn, report, &mut concerns).await?;
    concerns.sort_by_key(|concern| concern.kind);
    checks.push(screening.check);
    checks.sort_by_key(|check| (check.status, check.name));

    Ok(Judgement {
        report: report.id,
        customer: report.customer.id,
        requests: case.requests.iter().map(|request| request.id).collect(),
        concerns,
        corrected_hits: screening.corrected,
        analysis,
        checks,
        hits: screening.hits,
        editions: screening.editions,
        register,
    })
}

impl Judgement {
    pub fn concerns(&self) -> &[Concern] {
        &self.concerns
    }

    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    pub fn version(&self, platform: &Platform, report_digest: &ReportDigest) -> String {
        version::of(platform, report_digest, &self.concerns)
    }

    pub fn is_blocked(&self) -> bool {
        self.concerns.iter().any(|concern| concern.blocks)
    }

    pub fn has(&self, kind: ConcernKind) -> bool {
        self.concerns.iter().any(|concern| concern.kind == kind)
    }

    /// A merge that approves no request keeps only the concerns that block.
    pub fn for_merge(mut self) -> Self {
        let approves = !self.requests.is_empty();
        self.concerns.retain(|concern| concern.blocks || approves);
        self.corrected_hits.clear();
        self
    }

    /// The labels of the checks that failed.
    pub fn failed_checks(&self) -> Vec<&'static str> {
        let failed = self.checks.iter().filter(|check| check.failed());
        failed.map(|check| check.name.label()).collect()
    }

    /// For `member` to read: the analysis with its checks judged again, and all else that was found.
    pub fn show(
        self,
        platform: &Platform,
        member: &Member,
        status: ReportStatus,
        report_digest: &ReportDigest,
    ) -> (Analysis, Assessment) {
        let assessment = self.assessment(platform, member, report_digest);
        (
            self.analysis.view(platform, status, self.checks),
            assessment,
        )
    }

    pub fn assessment(
        &self,
        platform: &Platform,
        member: &Member,
        report_digest: &ReportDigest,
    ) -> Assessment {
        let reads_hits =
            member.can(Privilege::ReadIdentities) && member.identity_scope().is_every_tenant();
        let seen = platform.findings_version.as_deref();
        Assessment {
            findings_version: self.version(platform, report_digest),
            concerns: version::marked(platform, seen, self.concerns.clone()),
            hits: if reads_hits {
                self.hits.clone()
            } else {
                Vec::new()
            },
            editions: self.editions.clone(),
            register: self.register.clone(),
        }
    }
}
