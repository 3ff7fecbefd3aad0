//! The ID that a selfie is to be compared with.

use sqlx::PgConnection;

use super::{
    AuthenticationDocument, DocumentReceived, NewAuthentication, start::start,
    stored::Authentication,
};
use crate::kernel::ids::MediaId;
use crate::platform::audit::{Action, Entry};
use crate::platform::installation::NO_MODELS;
use crate::platform::media::{
    MediaLink, Retake, Side, Size,
    store::{self, NewPicture},
};
use crate::verification::analysis::{self, NOT_ACCEPTED};
use crate::verification::records::{DocumentType, PersonalInfo, Record, request::Request};
use crate::vision::document::{self, Reading};
use crate::{Actor, Caller, Error, ErrorCode, Member, Platform, Privilege, Result};

/// Reads the ID at once, and puts its details on the authentication. A second ID replaces the first.
pub async fn submit_authentication_document(
    platform: &Platform,
    caller: &Caller,
    input: AuthenticationDocument,
) -> Result<DocumentReceived> {
    let member = caller.require(Privilege::ManageRequests)?;
    // Checked once before the slow reading, which holds no lock, and again after it.
    let mut tx = platform.db.begin().await?;
    named(&mut tx, platform, member, &input).await?;
    tx.rollback().await?;
    let (taken, reading) = read(platform, "file", input.file.clone()).await?;

    let mut tx = platform.db.begin().await?;
    let mut authentication = named(&mut tx, platform, member, &input).await?;
    let (id, replaced) = keep(
        &mut tx,
        platform,
        &mut authentication,
        member.actor,
        &taken,
        &reading,
    )
    .await?;
    tx.commit().await?;
    store::discard(platform, replaced).await;
    Ok(DocumentReceived {
        message: "Face authentication request created successfully.".into(),
        file_url: MediaLink::new(platform, id, Side::Front, Size::Full).url,
        result_id: authentication.id,
    })
}

async fn named(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    input: &AuthenticationDocument,
) -> Result<Authentication> {
    let request = Request::lock(
        conn,
        platform,
        member.verification_scope(),
        input.request_id,
    )
    .await?;
    if request.promised_report_id.uuid() == input.result_id.uuid() {
        return start(
            conn,
            platform,
            member,
            &NewAuthentication {
                request_id: request.id,
                require_liveness: None,
                expiration: None,
            },
        )
        .await;
    }
    let authentication =
        Authentication::lock(conn, platform, member.verification_scope(), input.result_id).await?;
    if authentication.request != request.id {
        return Err(Error::invalid(
            "resultId",
            "This authentication belongs to another request.",
        ));
    }
    authentication.ensure_waiting()?;
    Ok(authentication)
}

/// Nobody will review this picture, so one that cannot be used is refused.
pub(super) async fn read(
    platform: &Platform,
    field: &str,
    upload: Vec<u8>,
) -> Result<(NewPicture, Reading)> {
    let taken = analysis::take_document(platform, field, Side::Front, upload).await?;
    let Some((page, face)) = taken
        .seen
        .as_ref()
        .and_then(|seen| Some((seen.page.as_ref()?, &seen.face)))
    else {
        let cause = if platform.engine.has_models() {
            "The server could not read it just now. Try again."
        } else {
            NO_MODELS
        };
        return Err(ErrorCode::TextNotExtracted.because(cause));
    };
    let reading = document::interpret(&[page], platform.today());
    if reading.is_empty() {
        return Err(ErrorCode::TextNotExtracted.because(Retake::Unreadable.label()));
    }
    if reading
        .kind
        .is_some_and(|kind| DocumentType::of(kind).is_none())
    {
        return Err(Error::invalid(field, NOT_ACCEPTED));
    }
    if face.is_none() {
        return Err(Error::invalid(field, Retake::NoPortrait.label()));
    }
    Ok((taken, reading))
}

/// Returns the picture, and the one that it replaces.
pub(super) async fn keep(
    conn: &mut PgConnection,
    platform: &Platform,
    authentication: &mut Authentication,
    by: Actor,
    taken: &NewPicture,
    reading: &Reading,
) -> Result<(MediaId, Vec<MediaId>)> {
    let id = store::put(
        conn,
        platform,
        authentication.customer.id,
        &authentication.customer.key,
        None,
        taken,
    )
    .await?;
    let replaced = authentication.document.replace(id);
    let details = &mut authentication.details;
    details.person = PersonalInfo {
        contact: details.person.contact.clone(),
        ..PersonalInfo::default()
    };
    details.document = Default::default();
    details.document_type = reading.kind.and_then(DocumentType::of);
    analysis::fill(&mut details.person, &mut details.document, reading);
    authentication.save(conn, platform).await?;
    if let Some(replaced) = replaced {
        store::forget(conn, replaced).await?;
    }
    Entry::new(
        authentication.tenant,
        by,
        Action::AuthenticationDocumentAdded,
        authentication.id,
    )
    .record(conn, platform)
    .await?;
    Ok((id, replaced.into_iter().collect()))
}
