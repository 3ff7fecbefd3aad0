//! Choosing a document, photographing it, and sending it. Each step is kept as soon as it is taken.

use super::{step::first_missing, visit::Visit};
use crate::{
    Caller, Error, Platform, Result,
    media::{Side, Size, store},
    reports::{
        DocumentType, ReportStatus,
        submit::{self, Channel},
    },
    requests::RequestStatus,
};

/// A visit by a customer who has consented and not yet sent their pictures.
async fn collecting<'a>(platform: &'a Platform, caller: &Caller, token: &str) -> Result<Visit<'a>> {
    let visit = Visit::proven(platform, caller, token).await?;
    if visit.report.status != ReportStatus::New {
        return Err(Error::conflict("Your pictures are already sent."));
    }
    if visit.request.status != RequestStatus::AwaitingClearance {
        return Err(Error::conflict(
            "Agree to the request before you send pictures.",
        ));
    }
    Ok(visit)
}

fn chosen(visit: &Visit<'_>) -> Result<DocumentType> {
    visit
        .report
        .document_type
        .ok_or_else(|| Error::conflict("Choose your document first."))
}

/// Choosing another document drops the pictures of the last one, and keeps the selfie.
pub async fn choose_document(
    platform: &Platform,
    caller: &Caller,
    token: String,
    document_type: DocumentType,
) -> Result<()> {
    let mut visit = collecting(platform, caller, &token).await?;
    if visit.report.document_type == Some(document_type) {
        return Ok(());
    }
    visit.report.document_type = Some(document_type);
    visit.report.save(&mut visit.tx, platform).await?;
    let dropped = store::detach(&mut visit.tx, &visit.report, &[Side::Front, Side::Back]).await?;
    visit.finish_report("report.document_chosen").await?;
    store::discard(platform, dropped).await;
    Ok(())
}

/// Takes or retakes one picture.
pub async fn upload_picture(
    platform: &Platform,
    caller: &Caller,
    token: String,
    side: Side,
    picture: Vec<u8>,
) -> Result<()> {
    // Checked once before the slow decoding, which holds no lock, and again after it.
    collecting(platform, caller, &token)
        .await?
        .tx
        .rollback()
        .await?;
    let picture = store::take_in("picture", picture).await?;

    let mut visit = collecting(platform, caller, &token).await?;
    if !chosen(&visit)?.sides().contains(&side) {
        return Err(Error::invalid(
            "side",
            "This document needs no picture of that side.",
        ));
    }
    let replaced = store::attach(&mut visit.tx, platform, &visit.report, side, &picture).await?;
    visit.finish_report("report.picture_added").await?;
    store::discard(platform, replaced).await;
    Ok(())
}

pub async fn submit_documents(platform: &Platform, caller: &Caller, token: String) -> Result<()> {
    let mut visit = collecting(platform, caller, &token).await?;
    let pictures = store::links(&mut visit.tx, platform, &visit.report, Size::Thumbnail).await?;
    if let Some(side) = first_missing(chosen(&visit)?, &pictures) {
        return Err(Error::conflict(format!(
            "A picture is missing: {}.",
            side.label()
        )));
    }
    let (by, channel) = (
        visit.actor(),
        Channel::Browser {
            user_agent: caller.user_agent.as_deref(),
        },
    );
    submit::submit(&mut visit.tx, platform, &mut visit.report, by, channel).await?;
    visit.finish_report("report.submitted").await
}

/// Starts again after a rejection.
pub async fn try_again(platform: &Platform, caller: &Caller, token: String) -> Result<()> {
    let mut visit = Visit::proven(platform, caller, &token).await?;
    if visit.report.status != ReportStatus::Rejected {
        return Err(Error::conflict(
            "Only a rejected verification can be tried again.",
        ));
    }
    let by = visit.actor();
    submit::reopen(&mut visit.tx, platform, &mut visit.report, by).await?;
    visit.finish_report("report.reopened").await
}
