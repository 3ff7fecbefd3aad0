//! One log line for each request.

use std::time::Instant;

use axum::extract::{MatchedPath, Request};
use axum::{middleware::Next, response::Response};

/// Logs the route's pattern and never the address itself: paths hold tokens, and queries hold
/// the names that people search for.
pub async fn record(request: Request, next: Next) -> Response {
    let started = Instant::now();
    let method = request.method().clone();
    let route = request.extensions().get::<MatchedPath>().cloned();
    let response = next.run(request).await;
    let status = response.status().as_u16();
    let ms = started.elapsed().as_millis();
    match route {
        Some(route) => tracing::info!(%method, route = route.as_str(), status, ms, "request"),
        None => tracing::debug!(%method, status, ms, "request outside the routes"),
    }
    response
}
