//! The HTTP client for calls that leave the installation.

use std::{cell::Cell, fmt, net::SocketAddr, time::Duration};

use chrono::{DateTime, Utc};
use reqwest::{
    Client, ClientBuilder, RequestBuilder, Response, StatusCode, header::RETRY_AFTER,
    redirect::Policy,
};
use serde::Serialize;
use serde_json::Value;
use url::Url;

use super::{connection, network};
use crate::{Error, Result};

/// The longest pause that another server may ask of a job.
const LONGEST_PAUSE: Duration = Duration::from_secs(60 * 60);
/// For a call that someone waits for, the pauses are short and there are two.
const SHORT_PAUSES: [Duration; 2] = [Duration::from_millis(200), Duration::from_millis(800)];
const LONGEST_SHORT_PAUSE: Duration = Duration::from_secs(2);
const LARGEST_REFUSAL: usize = 16 * 1024;

pub(super) const AGENT: &str = concat!("Countersign/", env!("CARGO_PKG_VERSION"));

const TOO_LARGE: &str = "Its reply was too large";
const TOO_LATE: &str = "No reply came in time";
pub(super) const REFUSED: &str = "The connection was refused, or the host is unknown";
pub(crate) const UNTRUSTED: &str = "Its certificate is not trusted";
pub(crate) const PROXY_FAILED: &str =
    "The outbound proxy could not be reached, or made no tunnel to the host";
pub(super) const UNPREPARED: &str =
    "The request could not be prepared; check the URL and the system's root certificates";
pub(super) const BROKEN: &str = "The connection broke before a reply came";

/// A client that follows no redirect, which would carry a call to a host that nobody chose.
pub(crate) fn client(timeout: Duration) -> ClientBuilder {
    install_cryptography();
    let client = Client::builder().user_agent(AGENT).redirect(Policy::none());
    network::current().apply_to_client(client.timeout(timeout))
}

/// Makes a call to `url` at one of `addresses`, and nowhere else, whether directly or through the proxy.
pub(crate) async fn send_to(
    url: &Url,
    addresses: &[SocketAddr],
    timeout: Duration,
    call: impl FnOnce(Client) -> RequestBuilder,
) -> Result<Response, &'static str> {
    let host = url.host_str().unwrap_or_default();
    let client = client(timeout).no_proxy().resolve_to_addrs(host, addresses);
    let call = call(client.build().map_err(|error| cause_of(&error))?);
    let Some(proxy) = network::current().proxy_for(url) else {
        return call.send().await.map_err(|error| cause_of(&error));
    };
    let request = call.build().map_err(|error| cause_of(&error))?;
    let sending = connection::send_through(&proxy, addresses, request);
    tokio::time::timeout(timeout, sending)
        .await
        .map_err(|_| TOO_LATE)?
}

/// A URL that takes JSON by `POST`, with an optional bearer token.
#[derive(Clone)]
pub(crate) struct JsonEndpoint {
    pub url: Url,
    token: Option<String>,
    client: Client,
}

impl JsonEndpoint {
    pub fn new(url: Url, token: Option<String>, timeout: Duration) -> Result<Self> {
        let client = client(timeout).build().map_err(Error::internal)?;
        Ok(Self { url, token, client })
    }

    pub fn post(&self, body: &impl Serialize) -> RequestBuilder {
        let call = self.client.post(self.url.clone()).json(body);
        match &self.token {
            Some(token) => call.bearer_auth(token),
            None => call,
        }
    }
}

pub(crate) fn install_cryptography() {
    // reqwest is built without a cryptography provider. This fails only if one is installed.
    #[allow(
        deprecated,
        reason = "ring has no post-quantum key exchange, but SMTP and Postgres already use it"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
}

/// The header gives seconds or a date.
pub(crate) fn retry_after(reply: &Response) -> Option<Duration> {
    let asked = reply.headers().get(RETRY_AFTER)?.to_str().ok()?;
    let pause = match asked.parse::<u64>() {
        Ok(seconds) => Duration::from_secs(seconds),
        Err(_) => {
            let until = DateTime::parse_from_rfc2822(asked).ok()?;
            (until.with_timezone(&Utc) - Utc::now()).to_std().ok()?
        }
    };
    Some(pause.min(LONGEST_PAUSE))
}

/// Why a call got no reply. reqwest's own text quotes the URL, which may hold a secret.
pub(crate) fn cause_of(error: &reqwest::Error) -> &'static str {
    let is_proxied = |url| network::current().proxy_for(url).is_some();
    if error.is_timeout() {
        TOO_LATE
    } else if is_about_certificate(error) {
        UNTRUSTED
    } else if error.is_connect() && error.url().is_some_and(is_proxied) {
        PROXY_FAILED
    } else if error.is_connect() {
        REFUSED
    } else if error.is_builder() {
        UNPREPARED
    } else {
        BROKEN
    }
}

/// Clients wrap rustls's error in several of their own, so only its text gets through.
pub(super) fn is_about_certificate(error: &(dyn std::error::Error + 'static)) -> bool {
    let mut causes = std::iter::successors(Some(error), |error| error.source());
    causes.any(|cause| cause.to_string().contains("invalid peer certificate"))
}

/// A reply other than 2xx.
pub(crate) struct Refusal {
    pub status: StatusCode,
    pub retry_after: Option<Duration>,
    /// Null unless it is short and JSON. It may repeat personal data, so it is never logged or stored.
    pub body: Value,
}

impl Refusal {
    pub async fn read(reply: Response) -> Self {
        let (status, retry_after) = (reply.status(), retry_after(&reply));
        let body = body_of(reply, LARGEST_REFUSAL).await.unwrap_or_default();
        Self {
            status,
            retry_after,
            body: serde_json::from_slice(&body).unwrap_or_default(),
        }
    }
}

/// Its text is the cause, and never quotes the reply.
pub(crate) enum Failure {
    Unanswered(&'static str),
    Refused(Refusal),
}

impl Failure {
    /// The call was turned away unread, so even one that makes something is safe to repeat.
    pub fn is_rate_limit(&self) -> bool {
        matches!(self, Self::Refused(refusal) if refusal.status == StatusCode::TOO_MANY_REQUESTS)
    }

    /// The same call may succeed later, though this one may have had its effect.
    pub fn is_transient(&self) -> bool {
        match self {
            Self::Unanswered(cause) => *cause != TOO_LARGE,
            Self::Refused(refusal) => matches!(refusal.status.as_u16(), 408 | 429 | 500..),
        }
    }

    fn pause_asked(&self) -> Duration {
        match self {
            Self::Unanswered(_) => Duration::ZERO,
            Self::Refused(refusal) => refusal.retry_after.unwrap_or_default(),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unanswered(cause) => f.write_str(cause),
            Self::Refused(refusal) => write!(f, "It answered {}", refusal.status.as_u16()),
        }
    }
}

impl From<Failure> for String {
    fn from(failure: Failure) -> Self {
        failure.to_string()
    }
}

async fn body_of(mut response: Response, most_bytes: usize) -> Result<Vec<u8>, &'static str> {
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(|error| cause_of(&error))? {
        body.extend_from_slice(&chunk);
        if body.len() > most_bytes {
            return Err(TOO_LARGE);
        }
    }
    Ok(body)
}

tokio::task_local! {
    static MET_OUTAGE: Cell<bool>;
}

/// Also gives whether the last [`fetch`] in `work` met an outage, and not a refusal of that one call.
pub(crate) async fn watch<T>(work: impl Future<Output = T>) -> (T, bool) {
    let watched = async { (work.await, MET_OUTAGE.with(Cell::get)) };
    MET_OUTAGE.scope(Cell::new(false), watched).await
}

/// The body of a 2xx reply.
pub(crate) async fn fetch(call: RequestBuilder, limit: usize) -> Result<Vec<u8>, Failure> {
    let outcome = exchange(call, limit).await;
    let is_outage = outcome.as_ref().is_err_and(Failure::is_transient);
    let _ = MET_OUTAGE.try_with(|met| met.set(is_outage));
    outcome
}

async fn exchange(call: RequestBuilder, limit: usize) -> Result<Vec<u8>, Failure> {
    let response = call
        .send()
        .await
        .map_err(|error| Failure::Unanswered(cause_of(&error)))?;
    if !response.status().is_success() {
        return Err(Failure::Refused(Refusal::read(response).await));
    }
    body_of(response, limit).await.map_err(Failure::Unanswered)
}

/// Like [`fetch`], with two more tries after a failure that `may_retry` accepts.
pub(crate) async fn fetch_retrying(
    call: RequestBuilder,
    limit: usize,
    may_retry: fn(&Failure) -> bool,
) -> Result<Vec<u8>, Failure> {
    for pause in SHORT_PAUSES {
        let Some(copy) = call.try_clone() else { break };
        match fetch(copy, limit).await {
            Err(failure) if may_retry(&failure) && failure.pause_asked() <= LONGEST_SHORT_PAUSE => {
                tokio::time::sleep(pause.max(failure.pause_asked())).await;
            }
            outcome => return outcome,
        }
    }
    fetch(call, limit).await
}
