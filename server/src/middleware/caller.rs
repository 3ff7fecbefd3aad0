//! Finds out who is calling. What they may do is for each operation to say.

use std::net::SocketAddr;

use axum::extract::{ConnectInfo, Request, State};
use axum::http::{HeaderMap, header, request::Parts};
use axum::{middleware::Next, response::Response};
use countersign::{Caller, Error, Member, Result, accounts, ids::TenantId};

use super::{address, header_text};
use crate::{AppState, cookies, refusal};

const MAX_USER_AGENT_CHARS: usize = 512;

/// Puts a [`Caller`] in the request's extensions.
pub async fn identify(State(state): State<AppState>, request: Request, next: Next) -> Response {
    let (mut parts, body) = request.into_parts();
    match caller_of(&state, &parts).await {
        Ok(caller) => {
            parts.extensions.insert(caller);
            next.run(Request::from_parts(parts, body)).await
        }
        Err(error) => refusal::answer(parts, error).await,
    }
}

async fn caller_of(state: &AppState, parts: &Parts) -> Result<Caller> {
    let headers = &parts.headers;
    let peer = parts.extensions.get::<ConnectInfo<SocketAddr>>();
    let mut caller = Caller {
        address: peer.map(|peer| address::of_client(peer.ip(), headers, &state.trusted_proxies)),
        user_agent: header_text(headers, header::USER_AGENT)
            .map(|agent| agent.chars().take(MAX_USER_AGENT_CHARS).collect()),
        ..Caller::default()
    };
    if let Some(key) = bearer_key(headers) {
        // Cookies are ignored beside a key, because a key is excused the cross-site check.
        let member = accounts::authenticate_key(&state.platform, key).await?;
        caller.member = Some(member.ok_or(Error::Unauthenticated)?);
    } else {
        caller.customer_token = cookies::read(headers, cookies::CUSTOMER);
        if let Some(token) = cookies::read(headers, cookies::SESSION) {
            // A lapsed session is merely anonymous, or its owner could not reach the sign-in page.
            caller.member = accounts::authenticate_session(&state.platform, &token).await?;
            caller.session_token = caller.member.is_some().then_some(token);
        }
    }
    if let Some(member) = &caller.member {
        check_named_tenant(headers, member)?;
    }
    Ok(caller)
}

/// Other schemes are left alone: a proxy in front may ask for a password of its own.
fn bearer_key(headers: &HeaderMap) -> Option<&str> {
    let value = header_text(headers, header::AUTHORIZATION)?;
    let (scheme, key) = value.split_once(' ').unwrap_or((value, ""));
    scheme.eq_ignore_ascii_case("bearer").then(|| key.trim())
}

/// The credential decides the tenant. `X-Tenant-Id` can only confirm it.
fn check_named_tenant(headers: &HeaderMap, member: &Member) -> Result<()> {
    let Some(named) = headers.get("x-tenant-id") else {
        return Ok(());
    };
    if TenantId::parse("X-Tenant-Id", named.to_str().unwrap_or_default())? == member.tenant {
        return Ok(());
    }
    Err(Error::Forbidden(
        "X-Tenant-Id names a tenant that these credentials do not belong to.".into(),
    ))
}
