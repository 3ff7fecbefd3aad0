//! What every email and SMS provider is asked to do, and how it may fail.

use std::time::Duration;

/// How long one exchange with a provider may take.
pub(super) const TIMEOUT: Duration = Duration::from_secs(20);

pub(super) const CALENDAR_FILE: &str = "meeting.ics";
pub(super) const CALENDAR_TYPE: &str = "text/calendar; charset=utf-8; method=PUBLISH";

/// An opened message, on its way to one recipient.
pub(super) struct Letter {
    /// The same on every attempt, so that a provider can drop a repeat.
    pub id: String,
    pub to: String,
    pub subject: String,
    pub body: String,
    pub extras: super::Extras,
    pub is_code: bool,
}

pub(super) trait Courier {
    async fn deliver(&self, letter: &Letter) -> Result<(), Undelivered>;
}

/// The cause is stored and logged in clear. Providers repeat the recipient in their error
/// text, so it holds their status codes and never their words.
#[derive(Debug)]
pub(super) enum Undelivered {
    ForNow {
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

    /// Reads an HTTP provider's refusal. A refused key is retried, since the operator can
    /// mend it while the message waits.
    pub fn from_reply(provider: &str, reply: &reqwest::Response) -> Self {
        let status = reply.status().as_u16();
        match status {
            401 | 403 => Self::for_now(format!(
                "{provider} refused the credentials (HTTP {status})"
            )),
            408 | 429 | 500.. => Self::ForNow {
                cause: format!("{provider} is busy or down (HTTP {status})"),
                retry_after: crate::egress::retry_after(reply),
            },
            _ => Self::for_good(format!("{provider} refused the message (HTTP {status})")),
        }
    }

    pub fn unreachable(provider: &str, error: &reqwest::Error) -> Self {
        Self::for_now(format!("{provider}: {}", crate::egress::cause_of(error)))
    }
}
