//! Keeps a company in step with its request and its parties, in the transaction that changes one of them.

use sqlx::PgConnection;

use super::parties;
use crate::kernel::ids::ReportId;
use crate::people::{identities, screening};
use crate::platform::installation::Change;
use crate::verification::gate;
use crate::verification::proofs::{analyse, overturn};
use crate::verification::records::{
    Company, CompanyDetails, Proof, ReportStatus, Request, RequestOutcome, RequestStatus,
    RetractionCause, outcome,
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
    // A verification that has lapsed can still be retracted.
    let is_live = own.is_open()
        || matches!(own, Verified | Expired)
        || (own == Lapsed && proof.status == ReportStatus::Cleared);
    let has_ended = proof.is_final || proof.status == ReportStatus::Skipped || !is_live;

    let is_ready = has_ended || !people.iter().flatten().any(|outcome| outcome.is_open());
    if proof.status.is_undecided() && is_ready != proof.queued_at.is_some() {
        proof.queued_at = is_ready.then(|| platform.now());
        // A likeness of someone who has now verified is settled by their own ID.
        if is_ready && !has_ended && !details.likenesses.is_empty() {
            analyse::start(conn, platform, &request, &mut proof).await?;
        }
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
        return release_parties(conn, platform, &request, &details).await;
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
    } else if own != Lapsed && people.contains(&Some(Lapsed)) {
        request.lapse_at(conn, platform, platform.now()).await
    } else {
        Ok(())
    }
}

pub(super) async fn release_parties(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
    details: &CompanyDetails,
) -> Result<()> {
    screening::stop_watching(conn, &details.identities()).await?;
    let all = details.links.iter().map(|link| link.subject).collect();
    parties::withdraw_open(
        conn,
        platform,
        request,
        all,
        "The company's request has ended.",
    )
    .await
}
