//! Answering with a proof that was cleared for an earlier request: at once if nothing speaks against it, and otherwise
//! through a reviewer. A company is never shared, since each of its people consents for themselves.

use chrono::NaiveDate;
use sqlx::PgConnection;

use super::decide;
use crate::people::identities;
use crate::people::screening::names;
use crate::platform::audit::Action;
use crate::verification::gate;
use crate::verification::records::{Proof, Record, ReportStatus, Request, RequestType, Reviewed};
use crate::vision::{CheckName, Verdict};
use crate::{Actor, Error, Platform, Result, say};

/// The customer's newest cleared proof of the same type and name that the flow accepts, if `wanted` is on its first try.
pub(crate) async fn earlier(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
    wanted: &Proof,
) -> Result<Option<Proof>> {
    let (flow, is_first) = (
        request.details.flow(),
        (wanted.status, wanted.attempt) == (ReportStatus::New, 1),
    );
    if !is_first
        || !flow.contact_code
        || wanted.kind == RequestType::Company
        || identities::bar_of(conn, wanted.customer.id)
            .await?
            .is_some()
    {
        return Ok(None);
    }
    for proof in Proof::all_of(conn, &wanted.customer).await? {
        // Without a date of issue, it is at least as old as its upload.
        let dated = issued_on(&proof).or(proof.submitted_at.map(|sent| sent.date_naive()));
        let is_recent =
            dated.is_some_and(|day| (platform.today() - day).num_days() <= flow.most_days().into());
        if (proof.kind, proof.status, proof.shared_from)
            == (wanted.kind, ReportStatus::Cleared, None)
            && proof
                .cleared_at
                .is_some_and(|cleared| flow.may_reuse(cleared, platform.now()))
            && (is_recent || !proof.kind.must_be_recent())
            && names::compare(
                &proof.details.requested_name,
                &wanted.details.requested_name,
            )
            .is_match
            && proof.kept_pages(conn).await?.len() == proof.pages.len()
        {
            return Ok(Some(proof));
        }
    }
    Ok(None)
}

fn issued_on(proof: &Proof) -> Option<NaiveDate> {
    proof
        .details
        .findings
        .iter()
        .find_map(|finding| finding.issued_on)
}

/// `copy` is [`super::send::due`]. It shows the very pages of the earlier proof.
pub(crate) async fn share(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
    mut copy: Proof,
    by: Actor,
) -> Result<()> {
    let source = earlier(conn, platform, request, &copy).await?;
    let source = source.ok_or_else(|| Error::conflict(say!("proof-nothing-to-share")))?;
    let (issued_on, requested_name) = (issued_on(&source), copy.details.requested_name);
    (copy.shared_from, copy.pages, copy.details) = (Some(source.id), source.pages, source.details);
    (
        copy.details.requested_name,
        copy.details.rejection,
        copy.details.rejection_code,
    ) = (requested_name, None, None);
    (copy.submitted_at, copy.queued_at) = (Some(platform.now()), Some(platform.now()));
    let recent = copy
        .details
        .findings
        .iter_mut()
        .find(|finding| finding.name == CheckName::Recent);
    if let Some((finding, day)) = recent.zip(issued_on.filter(|&day| day <= platform.today())) {
        finding.status = Verdict::Passed;
        finding.evidence = format!(
            "It was issued on {day}, {} days before it was shared.",
            (platform.today() - day).num_days()
        );
    }
    copy.advance(conn, platform, ReportStatus::Submitted, by, None)
        .await?;
    request
        .entry_about(copy.id, by, Action::ProofShared)
        .record(conn, platform)
        .await?;

    let has_known_age = issued_on.is_some() || !copy.kind.must_be_recent();
    match gate::judge_proof(conn, platform, &copy, request)
        .await?
        .pass_unattended()
        .filter(|_| has_known_age)
    {
        Some(pass) => {
            decide::clear(
                conn,
                platform,
                copy,
                &pass,
                Actor::System,
                &format!("Shared from report {}.", source.id),
            )
            .await
        }
        None => Ok(()),
    }
}
