//! Taking a proof's clearance back, and deleting a proof.

use sqlx::PgConnection;

use super::notice;
use crate::kernel::ids::ReportId;
use crate::kernel::language::Wording;
use crate::platform::audit::Action;
use crate::verification::cases::notes::{self, NoteKind};
use crate::verification::cases::subject::Subject;
use crate::verification::records::{
    Proof, RejectionCode, ReportStatus, RequestStatus, RetractionCause, Reviewed, outcome,
};
use crate::verification::reports::{Overturning, overturn};
use crate::verification::retraction;
use crate::{Actor, Caller, Error, Platform, Privilege, Result, say};

/// Rejects a cleared proof for good, and retracts the request that required it. Only staff see the reason.
pub async fn overturn_proof(
    platform: &Platform,
    caller: &Caller,
    id: ReportId,
    input: Overturning,
) -> Result<()> {
    let reviewer = caller.require(Privilege::DecideReports)?;
    let reason = overturn::reason("reason", Some(&input.reason))?;
    let mut tx = platform.db.begin().await?;
    let (proof, _) =
        Proof::lock_with_request(&mut tx, platform, reviewer.verification_scope(), id).await?;
    if proof.status != ReportStatus::Cleared {
        return Err(Error::conflict(format!(
            "This report is {}, so it has no clearance to overturn.",
            proof.status
        )));
    }
    let subject = Subject::case(&mut tx, platform, reviewer, id.uuid().into()).await?;
    notes::add(
        &mut tx,
        platform,
        &subject,
        reviewer.actor,
        NoteKind::Comment,
        Some(format!("Overturned: {reason}")),
    )
    .await?;
    end(
        &mut tx,
        platform,
        id,
        reviewer.actor,
        RetractionCause::Overturned,
    )
    .await?;
    Ok(tx.commit().await?)
}

/// Masks the proof and keeps its data. A request that requires it is withdrawn, or retracted. Deleting it again changes nothing.
pub async fn delete_proof(platform: &Platform, caller: &Caller, id: ReportId) -> Result<()> {
    let reviewer = caller.require(Privilege::DecideReports)?;
    let mut tx = platform.db.begin().await?;
    Proof::lock_with_request(&mut tx, platform, reviewer.verification_scope(), id).await?;
    end(
        &mut tx,
        platform,
        id,
        reviewer.actor,
        RetractionCause::Deleted,
    )
    .await?;
    Ok(tx.commit().await?)
}

/// Deletes the proof if that is the cause, and otherwise rejects it for good. The copies that shares made of it go the same way.
pub(crate) async fn end(
    conn: &mut PgConnection,
    platform: &Platform,
    id: ReportId,
    by: Actor,
    cause: RetractionCause,
) -> Result<()> {
    let mut ids = vec![id];
    while let Some(id) = ids.pop() {
        let (mut proof, mut request) = Proof::lock_by_reference(conn, platform, id).await?;
        let is_deletion = cause == RetractionCause::Deleted;
        let next = if is_deletion {
            ReportStatus::Deleted
        } else {
            ReportStatus::Rejected
        };
        if !proof.status.may_become(next) {
            continue;
        }
        ids.extend(proof.copies(conn).await?);
        let (was_cleared, was_granted) = (
            proof.status == ReportStatus::Cleared,
            request.is_granted(conn).await?,
        );
        proof.details.rejection = Some(Wording::in_each(&platform.settings.languages, || {
            say!("rejection-retracted")
        }));
        (proof.details.rejection_code, proof.is_final) = (Some(RejectionCode::Other), true);
        if is_deletion {
            // No link opens them any more. They stay among the customer's pictures.
            (proof.pages, proof.is_analysing) = (Vec::new(), false);
        }
        if is_deletion && proof.is_required && request.status.is_open() {
            request.withdraw(conn, platform).await?;
            let entry = request.entry(by, Action::RequestWithdrawn);
            entry
                .with_detail("A report that it required was deleted.")
                .record(conn, platform)
                .await?;
        }
        proof.advance(conn, platform, next, by, None).await?;
        let action = if is_deletion {
            Action::ProofDeleted
        } else {
            Action::ProofOverturned
        };
        proof
            .entry(platform, by, action)
            .with_detail(format!("{}.", cause.label()))
            .record(conn, platform)
            .await?;

        if proof.is_required && was_granted && request.status == RequestStatus::Approved {
            let report = request.report(conn).await?;
            retraction::retract(conn, platform, by, &report, vec![request], cause).await?;
            request = Proof::lock_by_reference(conn, platform, id).await?.1;
        }
        if was_granted && (was_cleared || !is_deletion) {
            notice::publish_regardless(conn, platform, &proof, &request, was_cleared).await?;
        }
        outcome::tell_companies(conn, platform, &[request.id.uuid()]).await?;
    }
    Ok(())
}
