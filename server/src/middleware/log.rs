//! One log line and one measurement for each request, and an id that all its lines carry.

use std::time::Instant;

use axum::extract::{MatchedPath, Request};
use axum::http::HeaderValue;
use axum::{middleware::Next, response::Response};
use tracing::Instrument;

use crate::{headers::header_text, metrics};

const REQUEST_ID: &str = "x-request-id";

/// Logs the route's pattern and never the address itself: paths hold tokens, and queries hold
/// the names that people search for.
pub async fn record(request: Request, next: Next) -> Response {
    let started = Instant::now();
    let method = request.method().clone();
    let route = request.extensions().get::<MatchedPath>().cloned();
    // A proxy's id is kept, as long as it can be nothing but an id.
    let is_id = |text: &&str| {
        (8..=64).contains(&text.len())
            && text
                .bytes()
                .all(|byte| byte.is_ascii_hexdigit() || byte == b'-')
    };
    let id = header_text(request.headers(), REQUEST_ID)
        .filter(is_id)
        .map_or_else(|| format!("{:032x}", rand::random::<u128>()), str::to_owned);
    // The span is at error level, so that no log filter strips the id from a line.
    let span = tracing::error_span!("request", request_id = %id);
    let mut response = next.run(request).instrument(span.clone()).await;
    let (status, ms) = (
        response.status().as_u16(),
        started.elapsed().as_millis() as u64,
    );
    match route {
        Some(route) => {
            metrics::observe(&method, route.as_str(), status, started.elapsed());
            tracing::info!(parent: &span, %method, route = route.as_str(), status, ms, "request");
        }
        None => tracing::debug!(parent: &span, %method, status, ms, "request outside the routes"),
    }
    response.headers_mut().extend(
        HeaderValue::try_from(id)
            .ok()
            .map(|id| (axum::http::HeaderName::from_static(REQUEST_ID), id)),
    );
    response
}
