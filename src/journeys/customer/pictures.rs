//! Choosing a document, photographing it, and sending it. Each step is kept as soon as it is taken.

use super::{step::first_missing, visit::Visit};
use crate::journeys::recovery::devices;
use crate::kernel::ids::{MediaId, TenantId};
use crate::platform::audit::Action;
use crate::platform::media::{
    Copies, Retake, Side, Size,
    store::{self, StagedPicture},
};
use crate::say;
use crate::verification::analysis::{self, ChallengeResponse, Unseen};
use crate::verification::records::{
    DocumentType, ReportStatus, Request, RequestStatus, RetryScope, pictures,
};
use crate::verification::reports::submit::{self, Channel};
use crate::{Caller, Error, Platform, Result};

/// A visit by a customer who has consented and not yet sent their pictures.
async fn collecting<'a>(platform: &'a Platform, caller: &Caller, token: &str) -> Result<Visit<'a>> {
    let visit = Visit::proven(platform, caller, token).await?;
    if visit.report.status != ReportStatus::New {
        return Err(Error::conflict(say!("pictures-sent")));
    }
    if visit.request.status != RequestStatus::AwaitingClearance {
        return Err(Error::conflict(say!("pictures-need-consent")));
    }
    Ok(visit)
}

fn chosen(visit: &Visit<'_>) -> Result<DocumentType> {
    visit
        .report
        .document_type
        .ok_or_else(|| Error::conflict(say!("choose-first")))
}

fn require_accepted(visit: &Visit<'_>, document: DocumentType) -> Result<()> {
    let (merchant, accepted) = (
        &visit.request.organisation,
        visit.request.details.flow().documents(),
    );
    match accepted.contains(&document) {
        true => Ok(()),
        false => {
            let message = say!(
                "choose-not-accepted",
                merchant = merchant,
                documents = DocumentType::any_of(accepted)
            );
            Err(Error::invalid("documentType", message))
        }
    }
}

/// A visit that may send this picture. It holds no lock any more, since taking a picture in is slow.
async fn uploading(
    platform: &Platform,
    caller: &Caller,
    token: &str,
    side: Side,
    has_turns: bool,
) -> Result<Request> {
    let visit = collecting(platform, caller, token).await?;
    visit.tx.rollback().await?;
    match side == Side::Selfie && visit.request.details.flow().live_selfie && !has_turns {
        true => Err(Error::invalid("picture", say!("picture-needs-camera"))),
        false => Ok(visit.request),
    }
}

/// Choosing another document drops the pictures of the last one, and keeps the selfie. One that the flow seems not to
/// accept may be followed by another of its type.
pub async fn choose_document(
    platform: &Platform,
    caller: &Caller,
    token: String,
    document_type: DocumentType,
) -> Result<()> {
    let mut visit = collecting(platform, caller, &token).await?;
    require_accepted(&visit, document_type)?;
    let stored = pictures::of(&mut visit.tx, &visit.report).await?;
    let is_unaccepted = stored
        .iter()
        .filter_map(|picture| picture.retake)
        .any(Retake::is_about_the_flow);
    if visit.report.document_type == Some(document_type) && !is_unaccepted {
        return Ok(());
    }
    visit.report.document_type = Some(document_type);
    visit.report.save(&mut visit.tx, platform).await?;
    let dropped =
        pictures::detach(&mut visit.tx, &visit.report, &[Side::Front, Side::Back]).await?;
    visit.finish_report(Action::ReportDocumentChosen).await?;
    store::discard(platform, dropped).await;
    Ok(())
}

/// The merchant for which this caller may send files through the link. Asked before they are read.
pub async fn admit_upload(platform: &Platform, caller: &Caller, token: &str) -> Result<TenantId> {
    let visit = Visit::proven(platform, caller, token).await?;
    visit.tx.rollback().await?;
    Ok(visit.request.tenant)
}

/// Takes or retakes one picture, and returns once it is stored. The step is [`super::Step::Checking`] until the advice
/// on it is ready. `response` is for a selfie.
pub async fn store_picture(
    platform: &Platform,
    caller: &Caller,
    token: String,
    side: Side,
    picture: Vec<u8>,
    response: Option<ChallengeResponse>,
) -> Result<()> {
    let request = uploading(platform, caller, &token, side, response.is_some()).await?;
    let response = response.filter(|_| side == Side::Selfie);
    let response = response.map(|response| (request.id.uuid(), response));
    let unseen = Unseen::stage(platform, &request.customer.key, side, picture, response).await?;

    let (mut visit, replaced) = attach(platform, caller, &token, &unseen.picture).await?;
    unseen
        .advise_soon(&mut visit.tx, platform, &visit.request)
        .await?;
    finish_upload(visit, replaced).await
}

/// Like [`store_picture`], but it waits for the advice, and refuses a visa. Any other picture is kept even if the next
/// step advises another.
pub async fn upload_picture(
    platform: &Platform,
    caller: &Caller,
    token: String,
    side: Side,
    picture: Vec<u8>,
) -> Result<()> {
    upload(platform, caller, &token, side, picture, None).await
}

/// A selfie, with the frames of the head turns that [`super::CustomerScreen::challenge`] asked for.
pub async fn upload_live_selfie(
    platform: &Platform,
    caller: &Caller,
    token: String,
    picture: Vec<u8>,
    response: ChallengeResponse,
) -> Result<()> {
    let response = Some(response);
    upload(platform, caller, &token, Side::Selfie, picture, response).await
}

async fn upload(
    platform: &Platform,
    caller: &Caller,
    token: &str,
    side: Side,
    picture: Vec<u8>,
    response: Option<ChallengeResponse>,
) -> Result<()> {
    let request = uploading(platform, caller, token, side, response.is_some()).await?;
    let response = response.map(|response| (request.id.uuid(), response));
    let mut new_picture =
        analysis::take_picture(platform, "picture", side, picture, response).await?;
    let by_flow = |seen| analysis::advice_by_flow(platform, request.details.flow(), seen);
    new_picture.retake = new_picture
        .retake
        .or(new_picture.seen.as_ref().and_then(by_flow));
    let staged = new_picture.stage(platform, &request.customer.key).await?;

    let (visit, replaced) = attach(platform, caller, token, &staged).await?;
    finish_upload(visit, replaced).await
}

/// The visit is checked a second time, since no lock was held while the picture was taken in. Also gives the picture
/// that this one replaces.
async fn attach<'a>(
    platform: &'a Platform,
    caller: &Caller,
    token: &str,
    picture: &StagedPicture,
) -> Result<(Visit<'a>, Vec<MediaId>)> {
    let mut visit = collecting(platform, caller, token).await?;
    if !chosen(&visit)?.sides().contains(&picture.side) {
        return Err(Error::invalid("side", say!("picture-side-unneeded")));
    }
    let replaced = pictures::attach(&mut visit.tx, platform, &visit.report, picture).await?;
    Ok((visit, replaced))
}

async fn finish_upload(visit: Visit<'_>, replaced: Vec<MediaId>) -> Result<()> {
    let platform = visit.platform;
    visit.finish_report(Action::ReportPictureAdded).await?;
    store::discard(platform, replaced).await;
    Ok(())
}

/// Such a picture can be neither kept nor sent.
async fn refuse_unaccepted(visit: &mut Visit<'_>) -> Result<()> {
    let stored = pictures::of(&mut visit.tx, &visit.report).await?;
    let mut advice = stored.iter().filter_map(|picture| picture.retake);
    match advice.find(|retake| !retake.may_be_ignored()) {
        Some(retake) => Err(Error::invalid("picture", retake.advice())),
        None => Ok(()),
    }
}

/// Goes on with a picture despite the advice to take it again, since the models can be wrong, or without waiting for it.
pub async fn keep_picture(
    platform: &Platform,
    caller: &Caller,
    token: String,
    side: Side,
) -> Result<()> {
    let mut visit = collecting(platform, caller, &token).await?;
    refuse_unaccepted(&mut visit).await?;
    sqlx::query!(
        "update media set retake = null, awaits_advice = false where report_id = $1 and attempt = $2 and side = $3",
        visit.report.id.uuid(),
        visit.report.attempt,
        side.as_str()
    )
    .execute(&mut *visit.tx)
    .await?;
    visit.finish_report(Action::ReportPictureKept).await
}

pub async fn submit_documents(platform: &Platform, caller: &Caller, token: String) -> Result<()> {
    let mut visit = collecting(platform, caller, &token).await?;
    refuse_unaccepted(&mut visit).await?;
    require_accepted(&visit, chosen(&visit)?)?;
    let pictures = pictures::links(&mut visit.tx, platform, &visit.report, Size::Thumbnail).await?;
    if let Some(side) = first_missing(chosen(&visit)?, &pictures) {
        return Err(Error::conflict(say!(
            "picture-missing",
            side = side.as_str()
        )));
    }
    let (by, user_agent) = (visit.actor(), caller.user_agent.as_deref());
    let channel = Channel::Browser { user_agent };
    devices::note_first(&mut visit.tx, platform, caller, visit.report.customer.id).await?;
    submit::submit(&mut visit.tx, platform, &mut visit.report, by, channel).await?;
    visit.finish_report(Action::ReportSubmitted).await
}

/// Starts again after a rejection. The pictures that its reason did not name go into the new try.
pub async fn try_again(platform: &Platform, caller: &Caller, token: String) -> Result<()> {
    let mut copies = Copies::default();
    loop {
        let visit = reopen(platform, caller, &token, &mut copies).await?;
        if let Some(visit) = visit.cover(&mut copies).await? {
            return visit.finish_report(Action::ReportReopened).await;
        }
    }
}

async fn reopen<'a>(
    platform: &'a Platform,
    caller: &Caller,
    token: &str,
    copies: &mut Copies,
) -> Result<Visit<'a>> {
    let mut visit = Visit::proven(platform, caller, token).await?;
    if visit.report.status != ReportStatus::Rejected {
        return Err(Error::conflict(say!("rejected-only")));
    }
    let by = visit.actor();
    let (document_type, scope) = (visit.report.document_type, visit.report.retry_scope());
    let mut kept = pictures::own(&mut visit.tx, &visit.report).await?;
    // A reviewer may have found the document to be of a type that the flow does not accept.
    let accepted = visit.request.details.flow().documents();
    let is_accepted = document_type.is_none_or(|document| accepted.contains(&document));
    kept.retain(|picture| {
        scope.keeps(picture.side) && (is_accepted || picture.side == Side::Selfie)
    });
    submit::reopen(&mut visit.tx, platform, &mut visit.report, by).await?;
    if kept.iter().any(|picture| picture.side != Side::Selfie)
        || (scope == RetryScope::Front && is_accepted)
    {
        visit.report.document_type = document_type;
        visit.report.save(&mut visit.tx, platform).await?;
    }
    let kept = (kept, &visit.report.customer.key);
    pictures::attach_copies(&mut visit.tx, platform, &visit.report, kept, copies).await?;
    Ok(visit)
}
