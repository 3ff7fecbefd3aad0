//! The ID that a selfie is to be compared with.

use sqlx::PgConnection;

use super::{
    AuthenticationDocument, DocumentReceived, NewAuthentication, start::start,
    stored::Authentication,
};
use crate::kernel::ids::MediaId;
use crate::platform::audit::Action;
use crate::platform::installation::NO_MODELS;
use crate::platform::media::{
    MediaLink, Retake, Side, Size,
    store::{self, StagedPicture},
};
use crate::say;
use crate::verification::analysis::{self};
use crate::verification::records::{DocumentType, PersonalInfo, Record, Request};
use crate::vision::document::Reading;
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
    let authentication = named(&mut tx, platform, member, &input).await?;
    tx.rollback().await?;
    let (new_picture, reading) =
        read(platform, &authentication, "file", input.file.clone()).await?;

    let mut tx = platform.db.begin().await?;
    let mut authentication = named(&mut tx, platform, member, &input).await?;
    let (id, replaced) = authentication
        .keep_document(&mut tx, platform, member.actor, &new_picture, &reading)
        .await?;
    tx.commit().await?;
    store::discard(platform, replaced).await;
    Ok(DocumentReceived {
        message: "Face authentication request created successfully.".into(),
        file_url: MediaLink::within(
            platform,
            member.verification_scope(),
            id,
            Side::Front,
            Size::Full,
        )
        .url,
        result_id: authentication.id,
    })
}

async fn named(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    input: &AuthenticationDocument,
) -> Result<Authentication> {
    let scope = member.verification_scope();
    let request = Request::lock(conn, platform, scope, input.request_id).await?;
    if request.promised_report_id.uuid() == input.result_id.uuid() {
        let new = NewAuthentication {
            request_id: request.id,
            require_liveness: None,
            expiration: None,
        };
        return start(conn, platform, member, &new).await;
    }
    let authentication = Authentication::lock(conn, platform, scope, input.result_id).await?;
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
    authentication: &Authentication,
    field: &str,
    upload: Vec<u8>,
) -> Result<(StagedPicture, Reading)> {
    let new_picture = analysis::take_document(platform, field, Side::Front, upload).await?;
    let seen = new_picture.seen.as_ref();
    let Some((page, face)) = seen.and_then(|seen| Some((seen.page.as_ref()?, &seen.face))) else {
        let cause = if platform.engine.has_models() {
            say!("face-id-busy")
        } else {
            NO_MODELS.into()
        };
        return Err(ErrorCode::TextNotExtracted.because(cause));
    };
    let reading = platform.interpret(&[page]);
    if reading.is_empty() {
        return Err(ErrorCode::TextNotExtracted.because(say!("face-id-unreadable")));
    }
    let proves_no_identity = |kind| DocumentType::of(kind).is_none();
    if reading.kind.is_some_and(proves_no_identity) {
        return Err(Error::invalid(field, Retake::NotAccepted.advice()));
    }
    if face.is_none() {
        return Err(Error::invalid(field, Retake::NoPortrait.advice()));
    }
    Ok((
        new_picture
            .stage(platform, &authentication.customer.key)
            .await?,
        reading,
    ))
}

impl Authentication {
    /// Stores the ID and what was read from it. Returns its picture, and the one that it replaces.
    pub(super) async fn keep_document(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        by: Actor,
        new_picture: &StagedPicture,
        reading: &Reading,
    ) -> Result<(MediaId, Vec<MediaId>)> {
        let owner = &self.customer;
        let id = store::put(conn, platform, owner.id, &owner.key, None, new_picture).await?;
        let replaced = self.document.replace(id);
        let details = &mut self.details;
        details.person = PersonalInfo::with_contact(details.person.contact.clone());
        details.document = Default::default();
        details.document_type = reading.kind.and_then(DocumentType::of);
        analysis::fill(&mut details.person, &mut details.document, reading);
        self.save(conn, platform).await?;
        if let Some(replaced) = replaced {
            store::forget(conn, replaced).await?;
        }
        let entry = self.entry(by, Action::AuthenticationDocumentAdded);
        entry.record(conn, platform).await?;
        Ok((id, replaced.into_iter().collect()))
    }
}
