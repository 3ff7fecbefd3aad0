//! Answers for requests that are turned away before they reach a page or a JSON route.

pub mod coded;
pub mod envelope;

use axum::Json;
use axum::extract::Request;
use axum::http::{header, request::Parts};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use countersign::Error;
use countersign::platform::retry_after;
use countersign_app::page::error_page;
use serde_json::json;

use crate::render::{render, status_of};
use envelope::{Envelope, with_challenge, with_code};

/// Responds with `error` in the format that callers of this path expect: JSON or a page.
pub async fn answer(parts: Parts, error: Error) -> Response {
    let path = parts.uri.path();
    if Envelope::of_path(path) == Envelope::Coded {
        return Envelope::Coded.refuse(&parts.method, &error);
    }
    let status = status_of(error.status());
    let response = if path.starts_with("/api/") {
        (
            status,
            Json(json!({ "success": false, "message": error.to_string() })),
        )
            .into_response()
    } else if path.starts_with("/rpc/") {
        (status, Json(error)).into_response()
    } else {
        let reply = error_page(&error, path);
        render(parts, reply.content, reply.status, &[]).await
    };
    with_challenge(response)
}

/// A 403 that is not about a missing privilege. `code` is its error code in the identities API.
pub async fn forbid(parts: Parts, code: &'static str, cause: String) -> Response {
    match Envelope::of_path(parts.uri.path()) {
        Envelope::Coded => with_code(403, code, &cause),
        _ => answer(parts, Error::Forbidden(cause)).await,
    }
}

/// Adds `Retry-After` to a 429 or a 503, whichever layer or handler produced it.
pub async fn add_retry_after(request: Request, next: Next) -> Response {
    let (mut response, wait) = retry_after::watch(next.run(request)).await;
    if let (429 | 503, Some(seconds)) = (response.status().as_u16(), wait) {
        response
            .headers_mut()
            .insert(header::RETRY_AFTER, seconds.into());
    }
    response
}
