//! The customer's side. The link only says which authentication is meant: the face is the proof.

use sqlx::{Postgres, Transaction};

use super::{
    AuthenticationFlow, AuthenticationStatus, JudgeAuthentication, document, stored::Authentication,
};
use crate::kernel::ids::TenantId;
use crate::people::identities;
use crate::platform::audit::Action;
use crate::platform::jobs;
use crate::platform::media::{Side, store};
use crate::say;
use crate::tenancy::branding;
use crate::verification::analysis::{self, ChallengeResponse};
use crate::verification::records::Record;
use crate::{Actor, Caller, Error, Platform, Result};

pub async fn view_authentication_step(
    platform: &Platform,
    _caller: &Caller,
    token: String,
) -> Result<AuthenticationFlow> {
    let mut tx = platform.db.begin().await?;
    let authentication = Authentication::lock_by_link(&mut tx, platform, &token).await?;
    let needs_document = authentication.needs_document(&mut tx, platform).await?;
    let operator = platform.operator_name(&mut tx).await?;
    let brand = branding::of(&mut tx, authentication.tenant).await?;
    tx.rollback().await?;
    Ok(AuthenticationFlow {
        brand,
        merchant: authentication.organisation,
        operator,
        status: authentication.status,
        needs_document,
        require_liveness: authentication.details.require_liveness,
        challenge: analysis::challenge_for(platform, authentication.id.uuid()),
    })
}

/// The merchant for which files may be sent through the link. Asked before they are read. One that has just been
/// answered still takes them, so that a second tap gets the first one's result.
pub async fn admit_upload(platform: &Platform, token: &str) -> Result<TenantId> {
    let mut tx = platform.db.begin().await?;
    let authentication = Authentication::lock_by_link(&mut tx, platform, token).await?;
    tx.rollback().await?;
    if authentication.expires_at <= platform.now() || authentication.has_request_ended() {
        authentication.ensure_waiting()?;
    }
    Ok(authentication.tenant)
}

/// Checked once before the slow look at a picture, which holds no lock, and again after it.
async fn waiting(
    platform: &Platform,
    token: &str,
    for_document: bool,
) -> Result<(Transaction<'static, Postgres>, Authentication)> {
    let mut tx = platform.db.begin().await?;
    let authentication = Authentication::lock_by_link(&mut tx, platform, token).await?;
    authentication.ensure_waiting()?;
    let needs_document = authentication.needs_document(&mut tx, platform).await?;
    match (needs_document, for_document) {
        (true, false) => Err(Error::conflict(say!("face-id-first"))),
        // Or whoever holds the link could swap the ID for their own.
        (false, true) => Err(Error::conflict(say!("face-id-unneeded"))),
        _ => Ok((tx, authentication)),
    }
}

pub async fn send_authentication_document(
    platform: &Platform,
    _caller: &Caller,
    token: String,
    picture: Vec<u8>,
) -> Result<()> {
    let (tx, authentication) = waiting(platform, &token, true).await?;
    tx.rollback().await?;
    let (new_picture, reading) =
        document::read(platform, &authentication, "picture", picture).await?;
    let (mut tx, mut authentication) = waiting(platform, &token, true).await?;
    let by = Actor::Anonymous;
    authentication
        .keep_document(&mut tx, platform, by, &new_picture, &reading)
        .await?;
    Ok(tx.commit().await?)
}

/// A selfie without exactly one face can be taken again. Any other is final.
pub async fn send_authentication_selfie(
    platform: &Platform,
    _caller: &Caller,
    token: String,
    picture: Vec<u8>,
    response: Option<ChallengeResponse>,
) -> Result<()> {
    let (tx, authentication) = waiting(platform, &token, false).await?;
    tx.rollback().await?;
    if authentication.details.require_liveness && response.is_none() && platform.engine.has_models()
    {
        return Err(Error::invalid("picture", say!("picture-needs-camera")));
    }
    let response = response.map(|response| (authentication.id.uuid(), response));
    let new_picture =
        analysis::take_picture(platform, "picture", Side::Selfie, picture, response).await?;
    if let Some(retake) = new_picture.retake {
        return Err(Error::invalid("picture", retake.advice()));
    }
    let staged = new_picture
        .stage(platform, &authentication.customer.key)
        .await?;

    let (mut tx, mut authentication) = waiting(platform, &token, false).await?;
    let (id, owner) = (authentication.id, &authentication.customer);
    let selfie = store::put(&mut tx, platform, owner.id, &owner.key, None, &staged).await?;
    authentication.selfie = Some(selfie);
    authentication.advance(AuthenticationStatus::InProgress)?;
    authentication.save(&mut tx, platform).await?;
    jobs::enqueue(&mut tx, JudgeAuthentication { id }).await?;
    let entry = authentication.entry(Actor::Anonymous, Action::AuthenticationSelfieAdded);
    entry.record(&mut tx, platform).await?;
    Ok(tx.commit().await?)
}

/// Those that wait for the customer's selfie, each as its merchant and the path of its page.
pub(crate) async fn waiting_for(
    conn: &mut sqlx::PgConnection,
    platform: &Platform,
    customer: &identities::Customer,
) -> Result<Vec<(String, String)>> {
    let ids = sqlx::query_scalar!(
        "select a.id from requests q join authentications a on a.request_id = q.id
         where q.customer_id = $1 and a.customer_id = $1 and a.status = 'waiting' and a.expires_at > $2 order by a.created_at",
        customer.id.uuid(),
        platform.now()
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    let waiting = Authentication::peek_all(conn, platform, &ids).await?;
    let link = |one: &Authentication| (one.organisation.clone(), one.path());
    let open = waiting.iter().filter(|one| !one.has_request_ended());
    Ok(open.map(link).collect())
}
