//! Collects everything that speaks against clearing a proof.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{Case, Judgement, ServiceAnswers, company, hits, other_reports, standing};
use crate::kernel::error::{Concern, ConcernKind};
use crate::people::identities;
use crate::platform::installation::NO_MODELS;
use crate::verification::analysis::{self, stored::State};
use crate::verification::records::{
    Proof, Record, RejectionCode, Report, ReportStatus, Request, RequestType,
};
use crate::vision::{Check, CheckName, Verdict};
use crate::{Platform, Result};

/// `request` is the proof's, and its customer is locked. It writes nothing.
pub(crate) async fn judge_proof(
    conn: &mut PgConnection,
    platform: &Platform,
    proof: &Proof,
    request: &Request,
) -> Result<Judgement> {
    let report = request.report(conn).await?;
    let (case, people) = (
        Case::new(&report, [request]),
        identities::same_person(conn, request.customer.id).await?,
    );
    let screening =
        hits::screen(conn, platform, &case, &people, &ServiceAnswers::default()).await?;
    let (mut concerns, mut hits) = (screening.concerns, screening.hits);
    concerns.extend(standing::concerns(conn, &case, &people).await?);
    if proof.status.is_undecided() {
        concerns.extend(other_reports::final_rejection(conn, platform, &report, &people).await?);
        concerns.extend(forged_proof(conn, platform, &people).await?);
    }
    if proof.is_analysing && proof.status.is_undecided() {
        concerns.push(Concern::new(
            ConcernKind::AnalysisPending,
            "The checks are still running.",
        ));
    }
    let mut checks = match &proof.details.company {
        Some(details) => {
            let found = company::examine(conn, platform, proof, details, &report).await?;
            concerns.extend(found.concerns);
            hits.extend(found.hits);
            found.checks
        }
        None => {
            let checks = paper_checks(proof);
            let failed = checks.iter().filter(|check| check.failed());
            concerns.extend(failed.map(|check| {
                Concern::new(ConcernKind::FailedCheck, &check.evidence).titled(check.name.label())
            }));
            concerns.extend(other_name(proof, &report));
            checks
        }
    };
    concerns.sort_by_key(|concern| (!concern.blocks, concern.kind));
    checks.sort_by_key(|check| (check.status, check.name));
    Ok(Judgement {
        report: proof.id,
        customer: request.customer.id,
        requests: Vec::new(),
        concerns,
        corrected_hits: Vec::new(),
        analysis: State::NeverAsked,
        checks,
        hits,
        editions: Vec::new(),
        register: None,
    })
}

/// Someone who has sent one altered document gets no other past a reviewer, whether by sharing or by a rule.
async fn forged_proof(
    conn: &mut PgConnection,
    platform: &Platform,
    people: &[Uuid],
) -> Result<Option<Concern>> {
    let rejected = sqlx::query_scalar!(
        "select id from proofs where customer_id = any($1) and status = 'rejected'",
        people
    );
    let rejected = rejected.fetch_all(&mut *conn).await?;
    let mut rejected = Proof::peek_all(conn, platform, &rejected)
        .await?
        .into_iter();
    let forged = rejected.find(|other| other.details.rejection_code == Some(RejectionCode::Forged));
    Ok(forged.map(|other| {
        let message = format!(
            "Another report of this customer ({}) was rejected as altered.",
            other.kind
        );
        Concern::new(ConcernKind::FinalRejection, message)
    }))
}

/// Every check of the type. One that has no finding says why.
fn paper_checks(proof: &Proof) -> Vec<Check> {
    let details = &proof.details;
    let stated = if proof.kind == RequestType::Address {
        CheckName::AddressShown
    } else {
        CheckName::FactsShown
    };
    let names = [
        Some(CheckName::NameShown),
        Some(stated),
        proof.kind.must_be_recent().then_some(CheckName::Recent),
        Some(CheckName::FileEdited),
    ];
    let check = |name| match (
        details.findings.iter().find(|finding| finding.name == name),
        &details.contents,
    ) {
        (Some(finding), _) => Check {
            name,
            status: finding.status,
            evidence: finding.evidence.clone(),
        },
        (None, Some(contents)) if name == CheckName::FileEdited => contents.check_editing(),
        (None, _) if proof.is_analysing => Check::skipped(name, "The pages are still being read."),
        (None, Some(_)) => Check::skipped(name, details.gap.as_deref().unwrap_or(NO_MODELS)),
        (None, None) => Check::skipped(name, "Nothing was stated to look for."),
    };
    names.into_iter().flatten().map(check).collect()
}

/// The document was searched for the name in the request, which says little if the ID has another.
fn other_name(proof: &Proof, report: &Report) -> Option<Concern> {
    let is_current = report.status.is_undecided() || report.status == ReportStatus::Cleared;
    let on_id = report
        .details
        .person
        .biography
        .full_name()
        .filter(|_| is_current)?;
    let (requested, kind) = (&proof.details.requested_name, ConcernKind::OtherNameOnId);
    let differs = analysis::check_name(Some(&on_id), requested).status == Verdict::Failed;
    differs.then(|| {
        Concern::new(
            kind,
            format!("The document was searched for {requested}, but the ID is of {on_id}."),
        )
    })
}
