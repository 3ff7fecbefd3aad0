//! Keeps a company in step with its request and its parties, in the transaction that changes one of them.

use sqlx::PgConnection;
use uuid::Uuid;

use super::parties;
use crate::kernel::ids::ReportId;
use crate::people::{identities, screening};
use crate::platform::installation::Change;
use crate::verification::gate;
use crate::verification::proofs::overturn;
use crate::verification::records::{
    Company, Proof, ReportStatus, RequestOutcome, RequestStatus, RetractionCause, outcome,
};
use crate::{Actor, Platform, Result};

/// A company joins the queue once its people have finished. Once cleared, it stands only while they are verified and no
/// party is barred. When it has ended, nobody is asked or screened for it any more.
pub(crate) async fn follow(
    conn: &mut PgConnection,
    platform: &Platform,
    id: ReportId,
) -> Result<()> {
    use RequestOutcome::{Expired, Lapsed, Verified};
    let (mut proof, request) = Proof::lock_by_reference(conn, platform, id).await?;
    let details = proof.details.company.clone().unwrap_or_default();
    let tree = details.ownership(platform, &Company::of(&proof.details.statement));
    let people = Vec::from_iter(
        gate::people_of(conn, &details, &tree)
            .await?
            .into_iter()
            .map(|person| person.outcome),
    );
    let own = request.outcome(conn).await?;
    let has_ended = proof.is_final
        || proof.status == ReportStatus::Skipped
        || !(own.is_open() || matches!(own, Verified | Expired));

    let is_ready = has_ended || !people.iter().flatten().any(|outcome| outcome.is_open());
    if proof.status.is_undecided() && is_ready != proof.queued_at.is_some() {
        proof.queued_at = is_ready.then(|| platform.now());
        proof.save(conn, platform).await?;
        platform
            .announce(
                conn,
                Change::ProofReady {
                    proof: id,
                    attempt: proof.attempt,
                },
            )
            .await?;
    }
    if has_ended {
        screening::stop_watching(conn, &details.identities()).await?;
        let all = details.links.iter().map(|link| link.subject).collect();
        return parties::withdraw_open(
            conn,
            platform,
            &request,
            all,
            "The company's request has ended.",
        )
        .await;
    }
    if proof.status != ReportStatus::Cleared {
        return outcome::refresh(conn, platform, request.customer.id).await;
    }

    let may_lapse = proof.is_required && request.status == RequestStatus::Approved;
    let mut has_fallen = people
        .iter()
        .any(|&outcome| outcome != Some(Verified) && !(may_lapse && outcome == Some(Lapsed)));
    for party in details.identities() {
        has_fallen |= identities::bar_of(conn, party.into()).await?.is_some();
    }
    if has_fallen {
        overturn::end(conn, platform, id, Actor::System, RetractionCause::Party).await
    } else if people.contains(&Some(Lapsed)) {
        request.lapse_at(conn, platform, platform.now()).await
    } else {
        Ok(())
    }
}

/// For an erasure, once it has deleted these requests and identities: takes the person's name out of each company that
/// lists them. A company that needed them to be verified falls.
pub(crate) async fn forget(
    conn: &mut PgConnection,
    platform: &Platform,
    subjects: &[Uuid],
) -> Result<()> {
    let companies = sqlx::query_scalar!(
        "select distinct proof_id from company_parties where subject_id = any($1)",
        subjects
    );
    for id in companies.fetch_all(&mut *conn).await? {
        let (mut proof, _) = Proof::lock_by_reference(conn, platform, id.into()).await?;
        proof
            .details
            .company
            .get_or_insert_default()
            .forget(subjects);
        proof.save(conn, platform).await?;
        follow(conn, platform, proof.id).await?;
    }
    Ok(())
}
