//! The proof of a customer who is seen in person.

use sqlx::PgConnection;

use super::{CompanyChange, CompanyDraft, ProofSubmission, company, send};
use crate::kernel::ids::RequestId;
use crate::verification::records::{Mode, Proof, Record, Request, RequestType};
use crate::verification::requests::Submitted;
use crate::{Caller, Error, Member, Platform, Privilege, Result};

/// Submits the proof for review. After a rejection it starts a new try.
pub async fn submit_proof_in_person(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
    submission: ProofSubmission,
) -> Result<Submitted> {
    let (member, kind) = (caller.require(Privilege::ManageRequests)?, submission.kind);
    // Checked once before the slow drawing, which holds no lock, and again after it.
    let mut tx = platform.db.begin().await?;
    let (request, proof) = accepting(&mut tx, platform, member, id, kind).await?;
    tx.rollback().await?;
    let prepared = send::prepare(platform, &request, &proof, submission).await?;

    let mut tx = platform.db.begin().await?;
    let (request, proof) = accepting(&mut tx, platform, member, id, kind).await?;
    let result_id =
        send::submit(&mut tx, platform, &request, proof, member.actor, prepared).await?;
    tx.commit().await?;
    Ok(Submitted { result_id })
}

/// The company of an in-person request, as far as it has been entered, while it can be sent.
pub async fn view_company_draft(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
) -> Result<CompanyDraft> {
    let (member, conn) = (
        caller.require(Privilege::ManageRequests)?,
        &mut *platform.db.acquire().await?,
    );
    let (_, proof) = accepting(conn, platform, member, id, RequestType::Company).await?;
    Ok(CompanyDraft::of(platform, &proof).unwrap_or_default())
}

/// States the company's details, or changes its list of directors and owners.
pub async fn change_company_in_person(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
    change: CompanyChange,
) -> Result<()> {
    let (member, mut tx) = (
        caller.require(Privilege::ManageRequests)?,
        platform.db.begin().await?,
    );
    let (request, proof) = accepting(&mut tx, platform, member, id, RequestType::Company).await?;
    company::change(&mut tx, platform, &request, proof, member.actor, change).await?;
    Ok(tx.commit().await?)
}

async fn accepting(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    id: RequestId,
    kind: RequestType,
) -> Result<(Request, Proof)> {
    let request = Request::lock(conn, platform, member.verification_scope(), id).await?;
    let report = request.report(conn).await?;
    if request.mode != Mode::InPerson {
        return Err(Error::invalid(
            "requestId",
            "Only an in-person request takes documents. For this one the customer sends them.",
        ));
    } else if request.has_lapsed(&report, platform.now()) {
        return Err(Error::conflict(
            "This request has expired. Extend it first.",
        ));
    } else if request.details.lacks_required_answers() {
        return Err(Error::conflict(
            "This request's flow has questions. Give the customer's answers first.",
        ));
    }
    let proof = send::due(conn, platform, &request, &report, kind).await?;
    Ok((request, proof))
}
