//! Sending a proof, by link or in person, and passing over an optional one.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{analyse, company};
use crate::kernel::ids::ReportId;
use crate::people::identities;
use crate::platform::audit::Action;
use crate::platform::media::pages::{self, StagedPages};
use crate::platform::media::store;
use crate::verification::records::{
    CompanyEntry, Mode, Proof, Record, Report, ReportStatus, Request, RequestType, Reviewed,
    Statement, outcome,
};
use crate::verification::reports;
use crate::{Actor, Error, Platform, Result, say};

/// A document as it was uploaded, with what it is said to show.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ProofSubmission {
    #[serde(rename = "type")]
    pub kind: RequestType,
    /// By link, a company has been stated before, and this is empty.
    pub stated: Statement,
    /// In person: a company's directors and owners.
    #[serde(default)]
    pub entries: Vec<CompanyEntry>,
    /// Photos or PDFs, of ten pages in all.
    pub front: Vec<u8>,
    pub back: Option<Vec<u8>>,
}

/// A submission that has been checked, and whose pages are staged.
pub(crate) struct Prepared {
    statement: Statement,
    entries: Vec<CompanyEntry>,
    pages: StagedPages,
}

/// The request's proof of this type, locked, if it may be sent now. The request is locked.
pub(crate) async fn due(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
    report: &Report,
    kind: RequestType,
) -> Result<Proof> {
    let due = request
        .due_proofs(report, platform.now())
        .find(|proof| proof.kind == kind)
        .copied();
    let Some(due) = due else {
        return Err(match request.proof(kind) {
            None => Error::invalid("type", say!("proof-not-asked", proof = kind.noun())),
            Some(_) => Error::conflict(say!("proof-not-due", proof = kind.noun())),
        });
    };
    let owner = Proof::peek(conn, platform, due.id.into()).await?.customer;
    let owner = identities::lock(conn, platform, owner.id).await?;
    Proof::load(conn, &owner, due.id.into()).await
}

/// The slow part, for which no connection may be held.
pub(crate) async fn prepare(
    platform: &Platform,
    request: &Request,
    proof: &Proof,
    submission: ProofSubmission,
) -> Result<Prepared> {
    let (statement, entries) = match (&proof.details.company, request.mode) {
        (None, mode) => (
            submission
                .stated
                .checked(platform, proof.kind, mode == Mode::Full)?,
            Vec::new(),
        ),
        (Some(_), Mode::InPerson) => company::checked_whole(
            platform,
            request,
            proof,
            submission.stated,
            submission.entries,
        )?,
        (Some(draft), Mode::Full) => (proof.details.statement.clone(), draft.entries.clone()),
    };
    if proof.kind == RequestType::Company {
        company::require_complete(platform, &statement, &entries)?;
    }
    let files = [("front", Some(submission.front)), ("back", submission.back)];
    let files = files
        .into_iter()
        .filter_map(|(field, file)| Some((field, file?)))
        .collect();
    let pages = pages::stage(platform, &proof.customer.key, files).await?;
    Ok(Prepared {
        statement,
        entries,
        pages,
    })
}

/// Makes a rejected proof ready for its next try. The reason stays for the customer to read, and so does what they stated.
pub(super) async fn reopen(
    conn: &mut PgConnection,
    platform: &Platform,
    proof: &mut Proof,
    by: Actor,
) -> Result<()> {
    if proof.status != ReportStatus::Rejected {
        return Ok(());
    }
    (proof.attempt, proof.is_analysing) = (proof.attempt + 1, false);
    (
        proof.pages,
        proof.shared_from,
        proof.submitted_at,
        proof.queued_at,
    ) = (Vec::new(), None, None, None);
    let details = &mut proof.details;
    (details.findings, details.contents, details.gap) = (Vec::new(), None, None);
    proof
        .advance(conn, platform, ReportStatus::New, by, None)
        .await
}

/// `proof` is [`due`].
pub(crate) async fn submit(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
    mut proof: Proof,
    by: Actor,
    prepared: Prepared,
) -> Result<ReportId> {
    reopen(conn, platform, &mut proof, by).await?;
    let Prepared {
        statement,
        entries,
        pages,
    } = prepared;
    for picture in &pages.pictures {
        proof.pages.push(
            store::put(
                conn,
                platform,
                proof.customer.id,
                &proof.customer.key,
                None,
                picture,
            )
            .await?,
        );
    }
    (
        proof.details.statement,
        proof.details.sizes,
        proof.submitted_at,
    ) = (statement, pages.sizes, Some(platform.now()));
    match proof.kind {
        RequestType::Company => {
            company::link_parties(conn, platform, request, &mut proof, entries, by).await?
        }
        _ => (proof.details.contents, proof.queued_at) = (Some(pages.contents), proof.submitted_at),
    }
    analyse::start(conn, platform, request, &mut proof).await?;
    if !request.details.requirements.has_identity() {
        reports::screen_soon(conn, request.report_id).await?;
    }
    proof
        .advance(conn, platform, ReportStatus::Submitted, by, None)
        .await?;
    request
        .entry_about(proof.id, by, Action::ProofSubmitted)
        .record(conn, platform)
        .await?;
    outcome::tell_companies(conn, platform, &[request.id.uuid()]).await?;
    Ok(proof.id)
}

/// `proof` is [`due`].
pub(crate) async fn skip(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
    mut proof: Proof,
    by: Actor,
) -> Result<()> {
    if proof.is_required {
        return Err(Error::conflict(say!(
            "proof-required",
            proof = proof.kind.noun()
        )));
    }
    reopen(conn, platform, &mut proof, by).await?;
    proof
        .advance(conn, platform, ReportStatus::Skipped, by, None)
        .await?;
    request
        .entry_about(proof.id, by, Action::ProofSkipped)
        .record(conn, platform)
        .await?;
    outcome::tell_companies(conn, platform, &[request.id.uuid()]).await
}
