//! Header names and values that both the middleware and the handlers need.

use std::sync::LazyLock;

use axum::http::{
    HeaderMap, HeaderValue,
    header::{self, AsHeaderName},
};
use leptos::nonce::Nonce;

pub const TENANT_HEADER: &str = "X-Tenant-Id";

pub const IDEMPOTENCY_HEADER: &str = "Idempotency-Key";

/// `cargo leptos watch` announces rebuilds over a WebSocket on another port.
pub static IS_WATCHED: LazyLock<bool> =
    LazyLock::new(|| std::env::var_os("LEPTOS_WATCH").is_some());

const NO_ANCESTORS: &str = "frame-ancestors 'none'";

/// Whether a response's own content policy lets some site put it in a frame.
pub fn may_be_framed(headers: &HeaderMap) -> bool {
    let policy = header_text(headers, header::CONTENT_SECURITY_POLICY).unwrap_or_default();
    policy.contains("frame-ancestors ") && !policy.contains(NO_ANCESTORS)
}

/// Allows this site's own files, WebAssembly, and inline scripts and styles that carry `nonce`. Only the sites of
/// `ancestors` may put the page in a frame.
pub fn content_policy(nonce: Option<&Nonce>, ancestors: &[String]) -> HeaderValue {
    let ancestors = match ancestors {
        [] => NO_ANCESTORS.into(),
        sites => format!("frame-ancestors {}", sites.join(" ")),
    };
    let inline = nonce
        .map(|nonce| format!(" 'nonce-{nonce}'"))
        .unwrap_or_default();
    let reload = if *IS_WATCHED { " ws:" } else { "" };
    let policy = format!(
        "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'{inline}; style-src 'self'{inline}; \
         img-src 'self' data: blob:; media-src 'self' blob:; connect-src 'self'{reload}; \
         object-src 'none'; base-uri 'none'; form-action 'self'; {ancestors}"
    );
    HeaderValue::try_from(policy).unwrap_or(HeaderValue::from_static("default-src 'none'"))
}

/// A header's value, if it is present and is text.
pub fn header_text(headers: &HeaderMap, name: impl AsHeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}
