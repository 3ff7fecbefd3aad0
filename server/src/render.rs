//! Turns the content of a page into an HTTP response.

use std::sync::{Arc, Mutex};

use axum::{
    body::Body,
    extract::Request,
    http::{StatusCode, header, request::Parts},
    response::{IntoResponse, Redirect, Response},
};
use countersign::kernel::language::Language;
use countersign_app::page::{Content, Sandbox, document};
use leptos::{nonce::Nonce, prelude::provide_context};

use crate::headers::content_policy;

pub fn status_of(code: u16) -> StatusCode {
    StatusCode::from_u16(code).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}

/// Renders a document whose scripts carry the nonce that its content policy names. The sites of `ancestors` may put it
/// in a frame.
pub async fn render(parts: Parts, content: Content, status: u16, ancestors: &[String]) -> Response {
    let (title, view) = match content {
        Content::Page { title, view } => (title, view),
        Content::Redirect(to) => {
            let headers = [(
                header::CONTENT_SECURITY_POLICY,
                content_policy(None, ancestors),
            )];
            return (headers, Redirect::to(&to)).into_response();
        }
    };
    let sandbox = parts.extensions.get::<Sandbox>().copied();
    let nonce = Nonce::new();
    let policy = content_policy(Some(&nonce), ancestors);
    let language = Language::current();
    // Leptos wants a view that it could build many times, but builds it once per request.
    let once = Arc::new(Mutex::new(Some((title, view))));
    let handler = leptos_axum::render_app_async_with_context(
        move || {
            provide_context(nonce.clone());
            if let Some(sandbox) = sandbox {
                provide_context(sandbox);
            }
        },
        move || {
            let (title, view) = once.lock().ok()?.take()?;
            Some(language.during(|| document(title, view)))
        },
    );
    let rendering = handler(Request::from_parts(parts, Body::empty()));
    let headers = [(header::CONTENT_SECURITY_POLICY, policy)];
    (status_of(status), headers, rendering.await).into_response()
}
