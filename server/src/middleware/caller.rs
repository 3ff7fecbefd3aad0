//! Finds out who is calling. What they may do is for each operation to say.

use std::net::SocketAddr;

use axum::extract::{ConnectInfo, Request, State};
use axum::http::{HeaderMap, header, request::Parts};
use axum::{middleware::Next, response::Response};
use countersign::kernel::ids::{Prefixed, TenantId};
use countersign::tenancy::accounts;
use countersign::{Caller, Error, Member, Result};

use super::address;
use crate::{
    AppState, cookies,
    headers::{IDEMPOTENCY_HEADER, TENANT_HEADER, header_text},
    refusal::{self, envelope::Envelope},
};

/// Marks a page's automatic refresh, which must not count as activity in the session.
const BACKGROUND_HEADER: &str = "X-Background";
const MAX_USER_AGENT_CHARS: usize = 512;

/// Puts a [`Caller`] in the request's extensions.
pub async fn identify(State(state): State<AppState>, request: Request, next: Next) -> Response {
    let (mut parts, body) = request.into_parts();
    let caller = match caller_of(&state, &parts).await {
        Ok(caller) => caller,
        Err(error) => return refusal::answer(parts, error).await,
    };
    let checked = (caller.member.as_ref()).map(|member| check_named_tenant(&parts, member));
    match checked {
        Some(Err(Error::Forbidden(cause))) => {
            refusal::forbid(parts, "tenant_mismatch", cause).await
        }
        Some(Err(error)) => refusal::answer(parts, error).await,
        Some(Ok(())) | None => {
            parts.extensions.insert(caller);
            next.run(Request::from_parts(parts, body)).await
        }
    }
}

async fn caller_of(state: &AppState, parts: &Parts) -> Result<Caller> {
    let headers = &parts.headers;
    let peer = parts.extensions.get::<ConnectInfo<SocketAddr>>();
    let mut caller = Caller {
        address: peer.map(|peer| address::of_client(peer.ip(), headers, &state.trusted_proxies)),
        user_agent: header_text(headers, header::USER_AGENT)
            .map(|agent| agent.chars().take(MAX_USER_AGENT_CHARS).collect()),
        // Bytes that are not text are passed on to be refused: dropping the key would make a retry unsafe.
        idempotency_key: (headers.get(IDEMPOTENCY_HEADER))
            .map(|key| String::from_utf8_lossy(key.as_bytes()).into_owned()),
        ..Caller::default()
    };
    if let Some(key) = bearer_key(headers) {
        // Cookies are ignored when there is a key, because such a request skips the CSRF check.
        let member = match key.contains('.') {
            true => accounts::authenticate_jwt(&state.platform, key).await?,
            false => accounts::authenticate_key(&state.platform, key).await?,
        };
        caller.member = Some(member.ok_or(Error::Unauthenticated)?);
    } else {
        caller.customer_token = cookies::read(headers, cookies::CUSTOMER);
        caller.device_token = cookies::read(headers, cookies::DEVICE);
        if let Some(token) = cookies::read(headers, cookies::SESSION) {
            // An expired session counts as anonymous, so that its owner can still reach the sign-in
            // page.
            caller.member = match headers.contains_key(BACKGROUND_HEADER) {
                true => accounts::peek_session(&state.platform, &token).await?,
                false => accounts::authenticate_session(&state.platform, &token).await?,
            };
            caller.session_token = Some(token);
        }
    }
    Ok(caller)
}

/// Other schemes are left alone: a proxy in front may ask for a password of its own.
pub(super) fn bearer_key(headers: &HeaderMap) -> Option<&str> {
    let value = header_text(headers, header::AUTHORIZATION)?;
    let (scheme, key) = value.split_once(' ').unwrap_or((value, ""));
    scheme.eq_ignore_ascii_case("bearer").then(|| key.trim())
}

/// The credential decides the tenant. `X-Tenant-Id` can only confirm it.
fn check_named_tenant(parts: &Parts, member: &Member) -> Result<()> {
    let Some(named) = parts.headers.get(TENANT_HEADER) else {
        return Ok(());
    };
    // The identities API treats a malformed id as a tenant mismatch, not as invalid input.
    let is_coded = Envelope::of_path(parts.uri.path()) == Envelope::Coded;
    match TenantId::parse(TENANT_HEADER, named.to_str().unwrap_or_default()) {
        Ok(tenant) if tenant == member.tenant => Ok(()),
        Err(malformed) if !is_coded || named.is_empty() => Err(malformed),
        _ => Err(Error::Forbidden(format!(
            "{TENANT_HEADER} names a tenant that these credentials do not belong to. Theirs is {}.",
            member.tenant.prefixed()
        ))),
    }
}
