//! Header names and values that both the middleware and the handlers need.

use std::sync::LazyLock;

use axum::http::{HeaderMap, HeaderValue, header::AsHeaderName};
use leptos::nonce::Nonce;

pub const TENANT_HEADER: &str = "X-Tenant-Id";

pub const IDEMPOTENCY_HEADER: &str = "Idempotency-Key";

/// `cargo leptos watch` announces rebuilds over a WebSocket on another port.
pub static IS_WATCHED: LazyLock<bool> =
    LazyLock::new(|| std::env::var_os("LEPTOS_WATCH").is_some());

/// Allows this site's own files, WebAssembly, and inline scripts and styles that carry `nonce`.
pub fn content_policy(nonce: Option<&Nonce>) -> HeaderValue {
    let inline = nonce
        .map(|nonce| format!(" 'nonce-{nonce}'"))
        .unwrap_or_default();
    let reload = if *IS_WATCHED { " ws:" } else { "" };
    let policy = format!(
        "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'{inline}; style-src 'self'{inline}; \
         img-src 'self' data: blob:; media-src 'self' blob:; connect-src 'self'{reload}; \
         object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    );
    HeaderValue::try_from(policy).unwrap_or(HeaderValue::from_static("default-src 'none'"))
}

/// A header's value, if it is present and is text.
pub fn header_text(headers: &HeaderMap, name: impl AsHeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}
