//! What every email and SMS provider is asked to do, and how it may fail.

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

/// An opened message, on its way to one recipient.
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

pub(super) trait MessageProvider {
    async fn deliver(&self, letter: &OutgoingMessage) -> Result<(), Undelivered>;
}

/// The cause is stored and logged in clear. Providers repeat the recipient in their error
/// text, so it holds their status codes and never their words.
#[derive(Debug)]
pub(crate) enum Undelivered {
    ForNow {
        cause: String,
        retry_after: Option<Duration>,
    },
    /// The provider takes no more for the moment.
    Throttled {
        cause: String,
        retry_after: Option<Duration>,
    },
    ForGood {
        cause: String,
    },
}

impl Undelivered {
    pub fn for_now(cause: impl Into<String>) -> Self {
        Self::ForNow {
            cause: cause.into(),
            retry_after: None,
        }
    }

    pub fn for_good(cause: impl Into<String>) -> Self {
        Self::ForGood {
            cause: cause.into(),
        }
    }

    /// Judges an HTTP provider's refusal by its status. A wrong key or URL is retried, since the
    /// operator can mend it while the message waits.
    pub fn from_refusal(provider: &str, refusal: &Refusal) -> Self {
        let (status, retry_after) = (refusal.status.as_u16(), refusal.retry_after);
        match status {
            401 | 403 => Self::for_now(format!(
                "{provider} refused the credentials (HTTP {status})"
            )),
            300..=399 | 404 | 405 => Self::for_now(format!(
                "{provider} is not at the URL that is set (HTTP {status})"
            )),
            429 => Self::Throttled {
                cause: format!("{provider} limits the rate of messages (HTTP 429)"),
                retry_after,
            },
            408 | 500.. => Self::ForNow {
                cause: format!("{provider} is busy or down (HTTP {status})"),
                retry_after,
            },
            _ => Self::for_good(format!("{provider} refused the message (HTTP {status})")),
        }
    }

    pub fn unreachable(provider: &str, error: &reqwest::Error) -> Self {
        Self::for_now(format!("{provider}: {}", egress::cause_of(error)))
    }

    pub fn cause(&self) -> &str {
        match self {
            Self::ForNow { cause, .. }
            | Self::Throttled { cause, .. }
            | Self::ForGood { cause } => cause,
        }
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
