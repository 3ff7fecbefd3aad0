//! One-time codes for customers, and the sessions that they open. The caller must hold the customer's lock.
//!
//! Nobody can use up another's codes or tries: a code is voided and tried only for its own [`Purpose`], and each
//! merchant and each browser has its own share of the daily limit.
//!
//! Start with [`issue`], then [`spend`].

use chrono::{DateTime, TimeDelta, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

use super::browser::{Browser, Use};
use crate::kernel::ids::{IdentityId, RequestId};
use crate::people::identities::{self, Customer};
use crate::platform::{crypto, retry_after};
use crate::say;
use crate::{Caller, Error, Platform, Result};

const CODES: &str = "one_time_codes";
pub const TRIES: u16 = 5;
/// The share of one merchant, over all its requests so that a new one buys no new guesses, and of one browser.
pub const CODES_A_DAY: u32 = 10;
pub const CODE_LIFE: TimeDelta = TimeDelta::minutes(15);
pub const SESSION_LIFE: TimeDelta = TimeDelta::hours(2);

/// A code, and its session, are good for one of these only.
#[derive(Clone, Copy)]
pub enum Purpose {
    Request(IdentityId, RequestId),
    /// The code works only in the browser that asked for it.
    SignIn(IdentityId, Browser),
}

impl Purpose {
    fn customer(self) -> Uuid {
        let (Self::Request(customer, _) | Self::SignIn(customer, _)) = self;
        customer.uuid()
    }

    fn request(self) -> Option<Uuid> {
        match self {
            Self::Request(_, request) => Some(request.uuid()),
            Self::SignIn(..) => None,
        }
    }

    fn browser(&self) -> Option<&Browser> {
        match self {
            Self::Request(..) => None,
            Self::SignIn(_, browser) => Some(browser),
        }
    }

    fn device(&self) -> Option<&[u8]> {
        self.browser()?.device()
    }

    fn text(self, code: &str) -> String {
        match self {
            Self::Request(_, request) => format!("{request} {code}"),
            Self::SignIn(customer, _) => format!("{customer} {code}"),
        }
    }
}

pub enum Issued {
    Code(String),
    /// The asker has had the day's share.
    CappedUntil(DateTime<Utc>),
}

pub enum Tried {
    Right,
    Wrong { tries_left: i32 },
    Expired,
    NoneOut,
}

/// The six digits in what was typed.
pub fn read(typed: &str) -> Result<String> {
    let code: String = typed
        .chars()
        .filter(|c| !c.is_whitespace() && *c != '-')
        .collect();
    let is_code = code.len() == 6 && code.bytes().all(|byte| byte.is_ascii_digit());
    is_code
        .then_some(code)
        .ok_or_else(|| Error::invalid("code", say!("code-six-digits")))
}

/// A new code, which voids the earlier ones of its purpose.
pub async fn issue(
    conn: &mut PgConnection,
    platform: &Platform,
    purpose: Purpose,
) -> Result<Issued> {
    let (now, customer) = (platform.now(), purpose.customer());
    sqlx::query!(
        "delete from one_time_codes where customer_id = $1 and created_at <= $2",
        customer,
        now - TimeDelta::days(1)
    )
    .execute(&mut *conn)
    .await?;
    let is_known_device = is_known_device(conn, purpose).await?;
    if let Some(until) = capped_until(conn, platform, purpose, is_known_device).await? {
        return Ok(Issued::CappedUntil(until));
    }
    void(conn, purpose).await?;
    let code = format!("{:06}", rand::random_range(0..1_000_000));
    sqlx::query!(
        "insert into one_time_codes (customer_id, request_id, digest, tries_left, created_at, expires_at,
                                     device_digest, network_digest, is_known_device)
         values ($1, $2, $3, $4, $5, $6, $7, $8, $9)",
        customer,
        purpose.request(),
        platform.keyring.digest(CODES, &purpose.text(&code)),
        i32::from(TRIES),
        now,
        now + CODE_LIFE,
        purpose.device(),
        purpose.browser().and_then(Browser::network),
        is_known_device
    )
    .execute(conn)
    .await?;
    Ok(Issued::Code(code))
}

async fn is_known_device(conn: &mut PgConnection, purpose: Purpose) -> Result<bool> {
    let Some(device) = purpose.device() else {
        return Ok(false);
    };
    let known = sqlx::query_scalar!(
        "select customer_id from customer_devices where customer_id = $1 and digest = $2",
        purpose.customer(),
        device
    );
    Ok(known.fetch_optional(conn).await?.is_some())
}

/// When another code may be sent, if not now. A device that the customer is known to use shares its limit with nobody.
async fn capped_until(
    conn: &mut PgConnection,
    platform: &Platform,
    purpose: Purpose,
    is_known_device: bool,
) -> Result<Option<DateTime<Utc>>> {
    let (customer, browser) = match purpose {
        Purpose::SignIn(customer, browser) => (customer, browser),
        Purpose::Request(customer, request) => {
            let sent = sqlx::query_scalar!(
                "select c.created_at from one_time_codes c join requests q on q.id = c.request_id
                 where c.customer_id = $1 and q.tenant_id = (select tenant_id from requests where id = $2) order by c.created_at desc",
                customer.uuid(),
                request.uuid()
            );
            let sent = sent.fetch_all(conn).await?;
            return Ok(retry_after::daily_cap(platform, CODES_A_DAY, &sent));
        }
    };
    let sent = sqlx::query_as!(
        Use,
        "select created_at, device_digest, network_digest from one_time_codes
         where customer_id = $1 and request_id is null and is_known_device = $2 and (not $2 or device_digest = $3) order by created_at desc",
        customer.uuid(),
        is_known_device,
        browser.device()
    );
    let sent = sent.fetch_all(conn).await?;
    Ok(browser.capped_until(platform, CODES_A_DAY, &sent))
}

/// The rows stay, because they count towards the daily limit.
async fn void(conn: &mut PgConnection, purpose: Purpose) -> Result<()> {
    sqlx::query!(
        "update one_time_codes set tries_left = 0
         where customer_id = $1 and request_id is not distinct from $2 and device_digest is not distinct from $3",
        purpose.customer(),
        purpose.request(),
        purpose.device()
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Spends one try. Commit even when the code is wrong.
pub async fn spend(
    conn: &mut PgConnection,
    platform: &Platform,
    purpose: Purpose,
    code: &str,
) -> Result<Tried> {
    // A code that was asked for before the browser had its cookie is tied to none.
    let sent = sqlx::query!(
        "update one_time_codes set tries_left = tries_left - 1 where position = (
             select position from one_time_codes
             where customer_id = $1 and request_id is not distinct from $2 and tries_left > 0
               and (device_digest = $3 or device_digest is null) order by device_digest nulls last limit 1)
         returning position, digest, tries_left, expires_at",
        purpose.customer(),
        purpose.request(),
        purpose.device()
    );
    let Some(sent) = sent.fetch_optional(&mut *conn).await? else {
        return Ok(Tried::NoneOut);
    };
    let (typed, tries_left) = (purpose.text(code), sent.tries_left);
    let tried = if sent.expires_at <= platform.now() {
        Tried::Expired
    } else if platform.keyring.digest_matches(CODES, &typed, &sent.digest) {
        Tried::Right
    } else {
        return Ok(Tried::Wrong { tries_left });
    };
    sqlx::query!(
        "update one_time_codes set tries_left = 0 where position = $1",
        sent.position
    )
    .execute(conn)
    .await?;
    Ok(tried)
}

/// Whether a request's code has been sent and can still be entered.
pub async fn is_out(
    conn: &mut PgConnection,
    platform: &Platform,
    purpose: Purpose,
) -> Result<bool> {
    let usable = sqlx::query_scalar!(
        "select position from one_time_codes where customer_id = $1 and request_id is not distinct from $2 and tries_left > 0 and expires_at > $3",
        purpose.customer(),
        purpose.request(),
        platform.now()
    );
    Ok(usable.fetch_optional(conn).await?.is_some())
}

pub fn session_digest(platform: &Platform, token: &str) -> Vec<u8> {
    platform.keyring.digest("customer_sessions", token)
}

pub async fn open_session(
    conn: &mut PgConnection,
    platform: &Platform,
    purpose: Purpose,
) -> Result<String> {
    let (now, token) = (platform.now(), crypto::random_token());
    sqlx::query!(
        "delete from customer_sessions where digest in
           (select digest from customer_sessions where expires_at <= $1 for update skip locked)",
        now
    )
    .execute(&mut *conn)
    .await?;
    sqlx::query!(
        "insert into customer_sessions (digest, request_id, customer_id, expires_at) values ($1, $2, $3, $4)",
        session_digest(platform, &token),
        purpose.request(),
        purpose.request().is_none().then(|| purpose.customer()),
        now + SESSION_LIFE
    )
    .execute(conn)
    .await?;
    Ok(token)
}

/// Ends the codes and the sessions of one request.
pub(crate) async fn end_all_for(conn: &mut PgConnection, request: RequestId) -> Result<()> {
    sqlx::query!(
        "with codes as (delete from one_time_codes where request_id = $1)
         delete from customer_sessions where request_id = $1",
        request.uuid()
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// The customer behind the caller's session, locked. A session for one request does not count.
pub(crate) async fn signed_in(
    conn: &mut PgConnection,
    platform: &Platform,
    caller: &Caller,
) -> Result<Customer> {
    let token = caller.customer_token.as_deref().unwrap_or_default();
    let found = sqlx::query_scalar!(
        r#"select i.id from customer_sessions s join identities i on i.id = s.customer_id
           where s.digest = $1 and s.expires_at > $2 and i.deleted_at is null"#,
        session_digest(platform, token),
        platform.now()
    );
    let id = found
        .fetch_optional(&mut *conn)
        .await?
        .ok_or_else(|| Error::Forbidden(say!("sign-in-needed")))?;
    identities::lock(conn, platform, id.into()).await
}
