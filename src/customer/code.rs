//! Proving control of a contact with a one-time code.

use chrono::TimeDelta;

use super::visit::{SESSION, Visit};
use crate::{
    Actor, Caller, Error, Platform, Result,
    contact::Contact,
    crypto,
    events::{Event, EventType, Factor, FactorType},
    messaging::{self, Message},
};

const PURPOSE: &str = "one_time_codes";
const TRIES: u16 = 5;
/// Counted per contact over all requests, so that a new request buys no new guesses.
const CODES_A_DAY: u32 = 10;
const CODE_LIFE: TimeDelta = TimeDelta::minutes(15);
pub const SESSION_LIFE: TimeDelta = TimeDelta::hours(2);

/// Sends a new code, which voids the contact's earlier ones.
pub async fn send_code(platform: &Platform, _caller: &Caller, token: String) -> Result<()> {
    let mut visit = Visit::live(platform, &token).await?;
    let (now, request, customer) = (
        platform.now(),
        visit.request.id,
        visit.request.customer.id.uuid(),
    );
    sqlx::query!(
        "delete from one_time_codes where customer_id = $1 and created_at <= $2",
        customer,
        now - TimeDelta::days(1)
    )
    .execute(&mut *visit.tx)
    .await?;
    let sent_today = sqlx::query_scalar!(
        r#"select count(*) as "count!" from one_time_codes where customer_id = $1"#,
        customer
    )
    .fetch_one(&mut *visit.tx)
    .await?;
    if sent_today >= i64::from(CODES_A_DAY) {
        note_daily_cap(visit).await?;
        return Err(Error::TooMany(
            "We have sent too many codes today. Use the last one, or try again tomorrow.".into(),
        ));
    }
    sqlx::query!(
        "update one_time_codes set tries_left = 0 where customer_id = $1",
        customer
    )
    .execute(&mut *visit.tx)
    .await?;

    let code = format!("{:06}", rand::random_range(0..1_000_000));
    sqlx::query!(
        "insert into one_time_codes (customer_id, request_id, digest, tries_left, created_at, expires_at)
         values ($1, $2, $3, $4, $5, $6)",
        customer,
        request.uuid(),
        platform.keyring.digest(PURPOSE, &format!("{request} {code}")),
        i32::from(TRIES),
        now,
        now + CODE_LIFE
    )
    .execute(&mut *visit.tx)
    .await?;
    let message = Message {
        to: visit
            .request
            .details
            .contact
            .primary()
            .ok_or_else(|| Error::internal("a request has no contact"))?,
        subject: "Your verification code".into(),
        body: format!(
            "{code} is your code to verify your identity for {}. It works for {} minutes. Give it to nobody, not even them.",
            visit.request.organisation,
            CODE_LIFE.num_minutes()
        ),
        is_code: true,
    };
    messaging::send(
        &mut visit.tx,
        platform,
        &visit.request.customer.key,
        message,
    )
    .await?;
    visit
        .finish(Actor::Anonymous, "code.sent", request.uuid())
        .await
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
    let id = request.id.uuid();
    visit.finish(Actor::Anonymous, "code.capped", id).await
}

/// Spends one try. A right code returns the token of a session for this request.
pub async fn check_code(
    platform: &Platform,
    _caller: &Caller,
    token: String,
    code: String,
) -> Result<String> {
    let mut visit = Visit::live(platform, &token).await?;
    let (now, request) = (platform.now(), visit.request.id);
    let code: String = code
        .chars()
        .filter(|c| !c.is_whitespace() && *c != '-')
        .collect();
    if code.len() != 6 || !code.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Error::invalid("code", "The code has six digits."));
    }
    let sent = sqlx::query!(
        "update one_time_codes set tries_left = tries_left - 1
         where request_id = $1 and tries_left > 0 returning digest, tries_left, expires_at",
        request.uuid()
    )
    .fetch_optional(&mut *visit.tx)
    .await?
    .ok_or_else(spent)?;

    if sent.expires_at <= now {
        void(&mut visit).await?;
        emit_try(&mut visit, Event::FactorFailed, "code:expired").await?;
        visit
            .finish(Actor::Anonymous, "code.refused", request.uuid())
            .await?;
        return Err(spent());
    }
    if !platform
        .keyring
        .digest_matches(PURPOSE, &format!("{request} {code}"), &sent.digest)
    {
        emit_try(&mut visit, Event::FactorFailed, "code:wrong").await?;
        if sent.tries_left == 0 {
            let cap = TRIES.into();
            let event = |_, principal| Event::LockedPerCall { principal, cap };
            visit.request.emit(&mut visit.tx, platform, event).await?;
        }
        visit
            .finish(Actor::Anonymous, "code.refused", request.uuid())
            .await?;
        return Err(Error::invalid(
            "code",
            match sent.tries_left {
                0 => "That code is wrong, and that was the last try. Ask for a new one.".into(),
                1 => "That code is wrong. You have one more try.".into(),
                left => format!("That code is wrong. You have {left} more tries."),
            },
        ));
    }

    void(&mut visit).await?;
    emit_try(&mut visit, Event::FactorAdded, "code:accepted").await?;
    visit
        .request
        .emit_identified(&mut visit.tx, platform)
        .await?;
    sqlx::query!(
        "delete from customer_sessions where digest in
           (select digest from customer_sessions where expires_at <= $1 for update skip locked)",
        now
    )
    .execute(&mut *visit.tx)
    .await?;
    let session = crypto::random_token();
    sqlx::query!(
        "insert into customer_sessions (digest, request_id, expires_at) values ($1, $2, $3)",
        platform.keyring.digest(SESSION, &session),
        request.uuid(),
        now + SESSION_LIFE
    )
    .execute(&mut *visit.tx)
    .await?;
    visit.finish_request("code.accepted").await?;
    Ok(session)
}

fn spent() -> Error {
    Error::invalid("code", "That code no longer works. Ask for a new one.")
}

async fn void(visit: &mut Visit<'_>) -> Result<()> {
    sqlx::query!(
        "update one_time_codes set tries_left = 0 where request_id = $1",
        visit.request.id.uuid()
    )
    .execute(&mut *visit.tx)
    .await?;
    Ok(())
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
    let usable = sqlx::query_scalar!(
        "select position from one_time_codes where request_id = $1 and tries_left > 0 and expires_at > $2",
        visit.request.id.uuid(),
        visit.platform.now()
    );
    Ok(usable.fetch_optional(&mut *visit.tx).await?.is_some())
}
