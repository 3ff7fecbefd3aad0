//! What the email and SMS providers share: the message to send, and the ways in which sending can fail.

use std::{sync::OnceLock, time::Duration};

use chrono::TimeDelta;
use reqwest::Client;
use serde::{Deserialize, Serialize};

use crate::platform::providers::egress::{self, Refusal};

/// How long one exchange with a provider may take.
pub(super) const TIMEOUT: Duration = Duration::from_secs(20);

pub(super) const CALENDAR_FILE: &str = "meeting.ics";
pub(super) const CALENDAR_TYPE: &str = "text/calendar; charset=utf-8; method=PUBLISH";

/// One for the process, so that a batch of messages shares its connections.
pub(super) fn client() -> reqwest::Result<&'static Client> {
    static CLIENT: OnceLock<Client> = OnceLock::new();
    if let Some(client) = CLIENT.get() {
        return Ok(client);
    }
    let built = egress::client(TIMEOUT).build()?;
    Ok(CLIENT.get_or_init(|| built))
}

/// A decrypted message, on its way to one recipient.
pub(crate) struct OutgoingMessage {
    /// The same on every attempt, so that a provider can drop a repeat.
    pub id: String,
    pub to: String,
    pub subject: String,
    pub body: String,
    pub extras: Extras,
    /// For a one-time code, how much longer it is worth delivering.
    pub time_left: Option<TimeDelta>,
}

/// The cause is stored and logged in clear. Providers repeat the recipient in their error
/// text, so it holds their status codes and never their words.
#[derive(Debug)]
pub(crate) struct Undelivered {
    pub cause: String,
    pub retry: Retry,
    /// The pause that the provider asked for.
    pub retry_after: Option<Duration>,
}

#[derive(Debug)]
pub(crate) enum Retry {
    Never,
    Later,
    /// The provider limits our rate, so the waiting messages must not all come back at once.
    Staggered,
    /// The provider takes others, and may take this one later: the recipient's mailbox or the account can be mended.
    OnceMended,
}

impl Undelivered {
    fn new(cause: impl Into<String>, retry: Retry, retry_after: Option<Duration>) -> Self {
        Self {
            cause: cause.into(),
            retry,
            retry_after,
        }
    }

    pub fn temporary(cause: impl Into<String>) -> Self {
        Self::new(cause, Retry::Later, None)
    }

    pub fn permanent(cause: impl Into<String>) -> Self {
        Self::new(cause, Retry::Never, None)
    }

    pub fn put_off(cause: impl Into<String>) -> Self {
        Self::new(cause, Retry::OnceMended, None)
    }

    /// Whether any other message would have fared the same. A provider that limits our rate is at work.
    pub fn is_outage(&self) -> bool {
        matches!(self.retry, Retry::Later)
    }

    pub fn throttled(cause: impl Into<String>, refusal: &Refusal) -> Self {
        Self::new(cause, Retry::Staggered, refusal.retry_after)
    }

    /// Judges an HTTP provider's refusal by its status. A wrong key or URL is retried, since the
    /// operator can mend it while the message waits.
    pub fn from_refusal(provider: &str, refusal: &Refusal) -> Self {
        let status = refusal.status.as_u16();
        let cause = |what| format!("{provider} {what} (HTTP {status})");
        match status {
            401 | 403 => Self::temporary(cause("refused the credentials")),
            300..=399 | 404 | 405 => Self::temporary(cause("is not at the URL that is set")),
            429 => Self::throttled(cause("limits the rate of messages"), refusal),
            408 | 500.. => Self::new(cause("is busy or down"), Retry::Later, refusal.retry_after),
            _ => Self::permanent(cause("refused the message")),
        }
    }

    pub fn unreachable(provider: &str, error: &reqwest::Error) -> Self {
        Self::temporary(format!("{provider}: {}", egress::cause_of(error)))
    }
}

/// What an email may have beside its text. An SMS goes without.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Extras {
    /// The same as the body, for mail programs that show HTML.
    pub html: Option<String>,
    /// An iCalendar file.
    pub calendar: Option<String>,
}
