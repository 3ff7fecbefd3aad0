//! Which screen is due. It follows from what is stored, so a customer can leave and come back.

use url::Url;

use super::{Clearance, CustomerScreen, Step, code, proofs, visit::Visit};
use crate::kernel::contact::Contact;
use crate::platform::media::{MediaLink, Side, Size};
use crate::platform::messaging::{self, MessagePurpose, replaced_contacts};
use crate::tenancy::branding;
use crate::verification::analysis;
use crate::verification::records::{
    DocumentType, ReportStatus, Request, RequestOutcome, RequestStatus, RequestType, RetryScope,
    outcome, pictures,
};
use crate::verification::trn::{self, TrnStanding};
use crate::{Caller, Platform, Result};

pub async fn view_step(
    platform: &Platform,
    caller: &Caller,
    token: String,
) -> Result<CustomerScreen> {
    outcome::catch_up(platform).await?;
    let mut visit = Visit::open(platform, &token).await?;
    let step = match visit.dead_end() {
        Some(step) => step,
        None => live_step(&mut visit, caller).await?,
    };
    let operator = platform.operator_name(&mut visit.tx).await?;
    let brand = branding::of(&mut visit.tx, visit.request.tenant).await?;
    let messages = messaging::messages_of(&mut visit.tx, visit.request.id).await?;
    let mut messages = messages.into_iter().filter(|message| !message.voided);
    let last_code = messages.find(|message| message.purpose == MessagePurpose::Code);
    let outcome = visit.request.outcome(&mut visit.tx).await?;
    let outcome = Some(outcome).filter(|_| !matches!(step, Step::Code { .. }));
    let (consent, sharing) = match &step {
        Step::Consent { clearance } => {
            let text = |clearance| visit.asking(&operator).text(platform, clearance);
            (
                Some(text(None)),
                clearance.as_ref().map(|held| text(Some(held))),
            )
        }
        _ => (None, None),
    };
    visit.tx.rollback().await?;
    let request = &visit.request;
    // The site of a closed merchant may be anyone's by now.
    let return_url = return_url_with(request, outcome.unwrap_or(RequestOutcome::Waiting));
    let return_url = return_url.filter(|_| !matches!(step, Step::MerchantClosed));
    let takes_pictures = matches!(
        step,
        Step::Picture { .. } | Step::Retake { .. } | Step::Confirm { .. }
    );
    let is_rejected = matches!(step, Step::Rejected { .. });
    Ok(CustomerScreen {
        challenge: analysis::challenge_for(platform, visit.request.id.uuid())
            .filter(|_| takes_pictures),
        is_alone: request.is_the_operators(platform),
        flow: request.details.flow().clone(),
        answers: request
            .details
            .answers
            .clone()
            .filter(|_| consent.is_some()),
        consent,
        sharing,
        request_id: Some(request.id),
        outcome,
        return_url,
        merchant: request.organisation.clone(),
        operator,
        brand,
        sequel: request
            .failed_proof()
            .map(|_| RetryScope::Final)
            .or(visit.report.details.sequel)
            .filter(|_| is_rejected),
        asked: request.details.requirements.asked(),
        owner_of: request
            .details
            .owner_of
            .as_ref()
            .map(|(_, company)| company.clone()),
        trn_requested: visit.request.details.requirements.has_trn(),
        code_delivery: last_code.map(|message| message.state),
        step,
    })
}

/// The merchant's own parameters stay as they were written.
fn return_url_with(request: &Request, outcome: RequestOutcome) -> Option<String> {
    let mut url = Url::parse(request.details.return_url.as_deref()?).ok()?;
    let added = format!("requestId={}&outcome={outcome}", request.id);
    let is_kept =
        |pair: &&str| !matches!(pair.split('=').next(), Some("" | "requestId" | "outcome"));
    let own = url.query().unwrap_or_default().split('&').filter(is_kept);
    let query = Vec::from_iter(own.chain([&*added])).join("&");
    url.set_query(Some(&query));
    Some(url.into())
}

async fn live_step(visit: &mut Visit<'_>, caller: &Caller) -> Result<Step> {
    if !visit.is_proven(caller).await? {
        let given = visit.request.contact()?;
        // Codes follow a recovered account to its new contact.
        let key = &visit.request.customer.key;
        let Some(contact) =
            replaced_contacts::in_place_of(&mut visit.tx, key, given.clone()).await?
        else {
            return Ok(Step::Expired);
        };
        // The merchant can open the link too, and learns of no new contact without a grant.
        let contact = match visit.request.is_granted(&mut visit.tx).await? {
            true => contact,
            false => given,
        };
        let by_email = matches!(contact, Contact::Email(_));
        return Ok(Step::Code {
            contact: contact.masked(),
            by_email,
            sent: code::is_out(visit).await?,
        });
    }
    let outcome = visit.request.outcome(&mut visit.tx).await?;
    Ok(match (visit.request.status, visit.report.status) {
        _ if outcome == RequestOutcome::Revoked => Step::Revoked,
        _ if outcome == RequestOutcome::Lapsed => {
            let has_term = visit.request.details.flow().reverify_months.is_some()
                || visit.request.proof(RequestType::Company).is_some();
            match has_term
                && (visit.report.is_valid_clearance(visit.platform)
                    || visit.report.status == ReportStatus::Skipped)
            {
                true => Step::DueAgain,
                false => Step::Lapsed,
            }
        }
        (RequestStatus::Pending, _) if visit.request.details.awaits_answers() => Step::Questions,
        (RequestStatus::Pending, _) => Step::Consent {
            clearance: visit.clearance().await?.as_ref().map(Clearance::of),
        },
        (RequestStatus::Denied, _) => Step::Refused,
        (RequestStatus::Approved, _) => proofs::next(visit).await?.unwrap_or(Step::Cleared),
        _ => consented_step(visit).await?,
    })
}

/// The ID comes first, then its TRN, and then each proof.
async fn consented_step(visit: &mut Visit<'_>) -> Result<Step> {
    if let Some(failure) = proofs::failure(visit).await? {
        return Ok(failure);
    }
    match visit.report.status {
        ReportStatus::New => return picture_step(visit).await,
        ReportStatus::Rejected | ReportStatus::Duplicated => {
            let reason = visit
                .report
                .details
                .rejection_for_customer()
                .unwrap_or_default();
            return Ok(Step::Rejected { reason });
        }
        _ => {}
    }
    if visit.request.wants_trn(&visit.report)
        && let TrnStanding::Missing(rejection) =
            trn::submit::standing(&mut visit.tx, &visit.request.customer).await?
    {
        return Ok(Step::Trn { rejection });
    }
    match proofs::next(visit).await? {
        Some(step) => Ok(step),
        None => Ok(proofs::owners(visit).await?.unwrap_or(Step::Waiting)),
    }
}

async fn picture_step(visit: &mut Visit<'_>) -> Result<Step> {
    let Some(document_type) = visit.report.document_type else {
        return Ok(Step::ChooseDocument);
    };
    let (conn, report) = (&mut *visit.tx, &visit.report);
    let stored = pictures::of(conn, report).await?;
    if let Some(picture) = stored.iter().find(|picture| picture.awaits_advice) {
        return Ok(Step::Checking { side: picture.side });
    }
    if let Some((side, reason)) = stored
        .iter()
        .find_map(|picture| Some((picture.side, picture.retake?)))
    {
        return Ok(Step::Retake {
            document_type,
            side,
            reason,
        });
    }
    let pictures = pictures::links(conn, visit.platform, report, Size::Thumbnail).await?;
    Ok(match first_missing(document_type, &pictures) {
        Some(side) => Step::Picture {
            document_type,
            side,
        },
        None => Step::Confirm {
            document_type,
            pictures,
        },
    })
}

pub(super) fn first_missing(document_type: DocumentType, pictures: &[MediaLink]) -> Option<Side> {
    let mut sides = document_type.sides().iter().copied();
    sides.find(|&side| pictures.iter().all(|picture| picture.side != side))
}
