//! Proving control of a request's contact with a one-time code.

use chrono::TimeDelta;

use super::visit::Visit;
use crate::journeys::sessions::{self, CODE_LIFE, CODES_A_DAY, Issued, TRIES, Tried};
use crate::kernel::contact::Contact;
use crate::people::events::{Event, EventType, Factor, FactorType};
use crate::platform::audit::Action;
use crate::platform::messaging::MessagePurpose;
use crate::platform::retry_after;
use crate::tenancy::branding::Letter;
use crate::{Caller, Error, Platform, Result, say};

/// A code for a flow that needs none would seem to prove a contact that names nobody.
async fn coded<'a>(platform: &'a Platform, token: &str) -> Result<Visit<'a>> {
    let visit = Visit::live(platform, token).await?;
    match visit.request.details.flow().contact_code {
        true => Ok(visit),
        false => Err(Error::conflict(say!("code-unneeded"))),
    }
}

/// Sends a new code, which voids the request's earlier ones.
pub async fn send_code(platform: &Platform, _caller: &Caller, token: String) -> Result<()> {
    let mut visit = coded(platform, &token).await?;
    let purpose = visit.purpose();
    let issued = sessions::issue(&mut visit.tx, platform, purpose).await?;
    let code = match issued {
        Issued::Code(code) => code,
        Issued::CappedUntil(until) => {
            note_daily_cap(visit).await?;
            return Err(retry_after::refusal(platform, until, say!("code-capped")));
        }
    };
    visit.note_language().await?;
    let (request, minutes) = (&visit.request, CODE_LIFE.num_minutes());
    let write = || {
        let text = say!(
            "mail-code",
            code = &code,
            merchant = &request.organisation,
            minutes = minutes
        );
        Letter::new(say!("mail-code-subject"), text).code(&code)
    };
    request
        .send(&mut visit.tx, platform, MessagePurpose::Code, write)
        .await?;
    visit.finish_unproven(Action::CodeSent).await
}

/// Records the refusal once a day for a request, since whoever holds the link can repeat it at will.
async fn note_daily_cap(mut visit: Visit<'_>) -> Result<()> {
    let (platform, request, tx) = (visit.platform, &visit.request, &mut visit.tx);
    let since = platform.now() - TimeDelta::days(1);
    if request
        .has_emitted(tx, platform, EventType::LockedPer24h, since)
        .await?
    {
        return Ok(());
    }
    let cap = CODES_A_DAY;
    let event = |_, principal| Event::LockedPer24h { principal, cap };
    request.emit(tx, platform, event).await?;
    visit.finish_unproven(Action::CodeCapped).await
}

/// Spends one try. A right code returns the token of a session for this request.
pub async fn check_code(
    platform: &Platform,
    _caller: &Caller,
    token: String,
    code: String,
) -> Result<String> {
    let mut visit = coded(platform, &token).await?;
    let purpose = visit.purpose();
    let refusal =
        match sessions::spend(&mut visit.tx, platform, purpose, &sessions::read(&code)?).await? {
            Tried::NoneOut => return Err(Error::invalid("code", say!("code-spent"))),
            Tried::Right => {
                emit_try(&mut visit, Event::FactorAdded, "code:accepted").await?;
                let request = &visit.request;
                request.emit_identified(&mut visit.tx, platform).await?;
                let session = sessions::open_session(&mut visit.tx, platform, purpose).await?;
                visit.finish_request(Action::CodeAccepted).await?;
                return Ok(session);
            }
            Tried::Expired => {
                emit_try(&mut visit, Event::FactorFailed, "code:expired").await?;
                say!("code-spent")
            }
            Tried::Wrong { tries_left } => {
                emit_try(&mut visit, Event::FactorFailed, "code:wrong").await?;
                if tries_left == 0 {
                    let cap = TRIES.into();
                    let event = |_, principal| Event::LockedPerCall { principal, cap };
                    visit.request.emit(&mut visit.tx, platform, event).await?;
                }
                say!("code-wrong", tries = tries_left)
            }
        };
    visit.finish_unproven(Action::CodeRefused).await?;
    Err(Error::invalid("code", refusal))
}

async fn emit_try(
    visit: &mut Visit<'_>,
    outcome: fn(Factor) -> Event,
    evidence: &str,
) -> Result<()> {
    let kind = match visit.request.details.contact.primary() {
        Some(Contact::Phone(_)) => FactorType::SmsOtp,
        _ => FactorType::EmailOtp,
    };
    visit
        .request
        .emit_factor(&mut visit.tx, visit.platform, outcome, kind, evidence)
        .await
}

pub(super) async fn is_out(visit: &mut Visit<'_>) -> Result<bool> {
    let purpose = visit.purpose();
    sessions::is_out(&mut visit.tx, visit.platform, purpose).await
}
