//! Going on from a computer on a phone, without a second code.

use chrono::TimeDelta;

use super::visit::Visit;
use crate::journeys::sessions;
use crate::platform::audit::Action;
use crate::platform::crypto;
use crate::{Caller, Error, Platform, Result};
use crate::{kernel::language::Language, say};

const LIFE: TimeDelta = TimeDelta::minutes(10);

/// A pass is stored as a session, but digested for another purpose, so it never works as a cookie.
fn digest(platform: &Platform, pass: &str) -> Vec<u8> {
    platform.keyring.digest("customer_handoffs", pass)
}

/// The link for the phone. Its pass works once, within ten minutes.
pub async fn start_handoff(platform: &Platform, caller: &Caller, token: String) -> Result<String> {
    let mut visit = Visit::proven(platform, caller, &token).await?;
    let pass = crypto::random_token();
    sqlx::query!(
        "insert into customer_sessions (digest, request_id, expires_at) values ($1, $2, $3)",
        digest(platform, &pass),
        visit.request.id.uuid(),
        platform.now() + LIFE
    )
    .execute(&mut *visit.tx)
    .await?;
    let mut link = format!("{}?pass={pass}", visit.request.url(platform));
    let usual = platform
        .settings
        .languages
        .or_english(visit.request.details.locale.as_deref());
    if let Some(chosen) = Language::of_visitor().filter(|read| read.tag() != usual.tag()) {
        link += &format!("&lang={}", chosen.tag());
    }
    visit.finish_request(Action::RequestHandoffStarted).await?;
    Ok(link)
}

/// Spends the pass, and gives the token of a session.
pub async fn accept_handoff(
    platform: &Platform,
    _caller: &Caller,
    token: String,
    pass: String,
) -> Result<String> {
    let mut visit = Visit::live(platform, &token).await?;
    let spent = sqlx::query!(
        "delete from customer_sessions where digest = $1 and request_id = $2 and expires_at > $3",
        digest(platform, &pass),
        visit.request.id.uuid(),
        platform.now()
    );
    if spent.execute(&mut *visit.tx).await?.rows_affected() == 0 {
        return Err(Error::conflict(say!("handoff-spent")));
    }
    let purpose = visit.purpose();
    let session = sessions::open_session(&mut visit.tx, platform, purpose).await?;
    visit.finish_request(Action::RequestMovedToPhone).await?;
    Ok(session)
}
