//! The proofs that a request asks for beside the ID, one after another.

use super::{EarlierProof, OwnerProgress, ProofStep, Step, visit::Visit};
use crate::verification::gate;
use crate::verification::proofs::{
    CompanyChange, CompanyDraft, ProofSubmission, company, decide, send, share,
};
use crate::verification::records::{Company, Proof, Record, RequestOutcome, RequestType};
use crate::{Caller, Platform, Result, TenantScope};

/// A visit by a customer who may send this proof now.
async fn asked<'a>(
    platform: &'a Platform,
    caller: &Caller,
    token: &str,
    kind: RequestType,
) -> Result<(Visit<'a>, Proof)> {
    let mut visit = Visit::proven(platform, caller, token).await?;
    let proof = send::due(&mut visit.tx, platform, &visit.request, &visit.report, kind).await?;
    visit.note_language().await?;
    Ok((visit, proof))
}

pub async fn submit_proof(
    platform: &Platform,
    caller: &Caller,
    token: String,
    submission: ProofSubmission,
) -> Result<()> {
    // Checked once before the slow drawing, which holds no lock, and again after it.
    let kind = submission.kind;
    let (visit, proof) = asked(platform, caller, &token, kind).await?;
    visit.tx.rollback().await?;
    let prepared = send::prepare(platform, &visit.request, &proof, submission).await?;

    let (mut visit, proof) = asked(platform, caller, &token, kind).await?;
    let by = visit.actor();
    send::submit(&mut visit.tx, platform, &visit.request, proof, by, prepared).await?;
    Ok(visit.tx.commit().await?)
}

/// Answers with the proof that [`ProofStep::earlier`] offers.
pub async fn share_proof(
    platform: &Platform,
    caller: &Caller,
    token: String,
    kind: RequestType,
) -> Result<()> {
    let (visit, _) = asked(platform, caller, &token, kind).await?;
    visit.tx.rollback().await?;
    decide::screen_without_id(
        platform,
        TenantScope::only(visit.request.tenant),
        &visit.request,
    )
    .await?;

    let (mut visit, proof) = asked(platform, caller, &token, kind).await?;
    let by = visit.actor();
    share::share(&mut visit.tx, platform, &visit.request, proof, by).await?;
    Ok(visit.tx.commit().await?)
}

/// Passes over a proof that is optional.
pub async fn skip_proof(
    platform: &Platform,
    caller: &Caller,
    token: String,
    kind: RequestType,
) -> Result<()> {
    let (mut visit, proof) = asked(platform, caller, &token, kind).await?;
    let by = visit.actor();
    send::skip(&mut visit.tx, platform, &visit.request, proof, by).await?;
    Ok(visit.tx.commit().await?)
}

/// States the company's details, or changes its list of directors and owners.
pub async fn change_company(
    platform: &Platform,
    caller: &Caller,
    token: String,
    change: CompanyChange,
) -> Result<()> {
    let (mut visit, proof) = asked(platform, caller, &token, RequestType::Company).await?;
    let by = visit.actor();
    company::change(&mut visit.tx, platform, &visit.request, proof, by, change).await?;
    Ok(visit.tx.commit().await?)
}

/// The first proof that is the customer's to send. The required ones come first.
pub(super) async fn next(visit: &mut Visit<'_>) -> Result<Option<Step>> {
    let (conn, platform, request) = (&mut *visit.tx, visit.platform, &visit.request);
    let due = request
        .due_proofs(&visit.report, platform.now())
        .min_by_key(|proof| !proof.is_required)
        .copied();
    let Some(due) = due else { return Ok(None) };
    let proof = Proof::peek(conn, platform, due.id.into()).await?;
    let earlier = share::earlier(conn, platform, request, &proof)
        .await?
        .map(|earlier| EarlierProof {
            summary: earlier.details.statement.summary(earlier.kind),
            cleared_at: earlier.cleared_at.unwrap_or(earlier.created_at),
        });
    let company = CompanyDraft::of(platform, &proof);
    Ok(Some(Step::Proof(Box::new(ProofStep {
        kind: proof.kind,
        is_required: proof.is_required,
        most_days: proof
            .kind
            .must_be_recent()
            .then(|| request.details.flow().most_days()),
        rejection: proof.rejection_for_customer(),
        stated: proof.details.statement,
        earlier,
        company,
    }))))
}

/// For a company that waits for its people. The representative learns nothing but whether each has finished.
pub(super) async fn owners(visit: &mut Visit<'_>) -> Result<Option<Step>> {
    let Some(company) = visit
        .request
        .proof(RequestType::Company)
        .filter(|proof| proof.status.is_undecided())
    else {
        return Ok(None);
    };
    let proof = Proof::peek(&mut visit.tx, visit.platform, company.id.into()).await?;
    let details = proof.details.company.unwrap_or_default();
    let tree = details.ownership(visit.platform, &Company::of(&proof.details.statement));
    let people = gate::people_of(&mut visit.tx, &details, &tree)
        .await?
        .into_iter()
        .map(|person| OwnerProgress {
            name: person.name,
            has_finished: !matches!(
                person.outcome,
                Some(RequestOutcome::Waiting | RequestOutcome::Retry | RequestOutcome::Expired)
            ),
        });
    let people = Vec::from_iter(people);
    Ok((!people.is_empty()).then_some(Step::Owners { people }))
}

/// What the customer is told of the required proof that was rejected for good, if there is one.
pub(super) async fn failure(visit: &mut Visit<'_>) -> Result<Option<Step>> {
    let Some(failed) = visit.request.failed_proof() else {
        return Ok(None);
    };
    let proof = Proof::peek(&mut visit.tx, visit.platform, failed.id.into()).await?;
    Ok(Some(Step::Rejected {
        reason: proof.rejection_for_customer().unwrap_or_default(),
    }))
}
