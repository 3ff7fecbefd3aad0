//! Checks for a supervisor or a load balancer. They need no sign-in.

use std::time::Duration;

use axum::{extract::State, http::StatusCode};
use countersign::operate::health;

use crate::AppState;

/// A probe needs a quick failure, so it does not wait as long as the connection pool would.
const READY_TIMEOUT: Duration = Duration::from_secs(2);

/// The process is serving.
pub async fn report_live() -> &'static str {
    "ok\n"
}

/// The database answers too. Reads need no room on the disk, so a lack of it is only mentioned.
pub async fn report_ready(State(state): State<AppState>) -> (StatusCode, String) {
    match tokio::time::timeout(READY_TIMEOUT, state.platform.is_ready()).await {
        Ok(true) => match health::scarce_megabytes(&state.platform) {
            None => (StatusCode::OK, "ok\n".into()),
            Some(free) => (
                StatusCode::OK,
                format!("ok\nthe disk has only {free} MB free\n"),
            ),
        },
        _ => (
            StatusCode::SERVICE_UNAVAILABLE,
            "the database does not answer\n".into(),
        ),
    }
}
