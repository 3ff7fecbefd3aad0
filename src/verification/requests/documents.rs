//! The pictures and the answers of a customer who is seen in person.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use serde_json::Value;

use super::{Documents, Submitted};
use crate::kernel::ids::RequestId;
use crate::platform::audit::{Action, Entry};
use crate::platform::media::{Side, store::NewPicture};
use crate::verification::analysis;
use crate::verification::records::{Mode, Record, Report, ReportStatus, Request, pictures};
use crate::verification::reports::submit::{self, Channel};
use crate::{Caller, Error, Platform, Privilege, Result};

/// Stores all of the pictures or none, and submits the report. After a rejection it starts a new try.
pub async fn submit_in_person(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
    documents: Documents,
) -> Result<Submitted> {
    let member = caller.require(Privilege::ManageRequests)?;
    // Checked once before the slow decoding, which holds no lock, and again after it.
    let mut tx = platform.db.begin().await?;
    let request = Request::lock(&mut tx, platform, member.verification_scope(), id).await?;
    accepts_documents(&request, &request.report(&mut tx).await?, platform.now())?;
    tx.rollback().await?;
    let accepted = request.details.flow().documents();
    if !accepted.contains(&documents.document_type) {
        let accepted = Vec::from_iter(accepted.iter().map(|document| document.as_str())).join(", ");
        return Err(Error::invalid(
            "documentType",
            format!("This request's flow accepts only: {accepted}."),
        ));
    }
    if request.details.lacks_required_answers() {
        return Err(Error::conflict(
            "This request's flow has questions. Give the customer's answers first.",
        ));
    }

    let mut pictures = Vec::new();
    for (side, upload) in [
        (Side::Front, Some(documents.front)),
        (Side::Back, documents.back),
        (Side::Selfie, documents.selfie),
    ] {
        if let Some(upload) = upload {
            let new_picture =
                analysis::take_picture(platform, side.as_str(), side, upload, None).await?;
            // No customer is at a screen to be asked for another.
            pictures.push(NewPicture {
                retake: None,
                ..new_picture
            });
        }
    }
    let mut staged = Vec::new();
    for picture in pictures {
        staged.push(picture.stage(platform, &request.customer.key).await?);
    }

    let mut tx = platform.db.begin().await?;
    let request = Request::lock(&mut tx, platform, member.verification_scope(), id).await?;
    let mut report = request.report(&mut tx).await?;
    accepts_documents(&request, &report, platform.now())?;
    if report.status == ReportStatus::Rejected {
        submit::reopen(&mut tx, platform, &mut report, member.actor).await?;
    }
    report.document_type = Some(documents.document_type);
    for picture in &staged {
        pictures::attach(&mut tx, platform, &report, picture).await?;
    }
    let by = member.actor;
    submit::submit(&mut tx, platform, &mut report, by, Channel::InPerson).await?;
    let entry = Entry::new(request.tenant, by, Action::ReportSubmitted, report.id);
    entry.record(&mut tx, platform).await?;
    tx.commit().await?;
    Ok(Submitted {
        result_id: report.id,
    })
}

/// Records what the customer answers to the flow's questions, by their ids. They can be changed until the documents
/// are sent.
pub async fn answer_in_person(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
    answers: BTreeMap<String, Value>,
) -> Result<()> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut tx = platform.db.begin().await?;
    let mut request = Request::lock(&mut tx, platform, member.verification_scope(), id).await?;
    let report = request.report(&mut tx).await?;
    if report.status != ReportStatus::Skipped || !accepts_proofs(&request, &report, platform.now())
    {
        accepts_documents(&request, &report, platform.now())?;
    }
    request.details.answers = Some(request.details.flow().read_answers(&answers)?);
    request.save_details(&mut tx).await?;
    request
        .entry(member.actor, Action::RequestAnswered)
        .commit(tx, platform)
        .await
}

pub(super) fn accepts_documents(
    request: &Request,
    report: &Report,
    now: DateTime<Utc>,
) -> Result<()> {
    if request.mode != Mode::InPerson {
        Err(Error::invalid(
            "requestId",
            "Only an in-person request takes documents. For this one the customer sends them.",
        ))
    } else if !request.status.is_open() {
        Err(request.already())
    } else if report.status == ReportStatus::Skipped {
        Err(Error::invalid(
            "type",
            "This request asks for no ID. Give the type of the document.",
        ))
    } else if request.failed_proof().is_some() {
        Err(submit::rejection_is_final())
    } else if report.status.is_undecided() || report.status.is_clearance() {
        Err(Error::conflict(
            "The documents of this request are already submitted.",
        ))
    } else if report.status == ReportStatus::Rejected && !report.may_try_again() {
        Err(submit::rejection_is_final())
    } else if request.has_lapsed(report, now) {
        Err(Error::conflict(
            "This request has expired. Extend it first.",
        ))
    } else {
        Ok(())
    }
}

pub(super) fn accepts_proofs(request: &Request, report: &Report, now: DateTime<Utc>) -> bool {
    request.mode == Mode::InPerson && request.due_proofs(report, now).next().is_some()
}
