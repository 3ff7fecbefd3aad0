//! Prometheus metrics: this server's requests, and the state of the whole installation.

use std::{
    sync::{Arc, LazyLock},
    time::Duration,
};

use axum::{
    Extension,
    extract::State,
    http::{Method, header},
    response::{IntoResponse, Response},
};
use countersign::operate::health;
use countersign::{Caller, Error, Platform, Result};
use prometheus_client::{
    encoding::text::encode,
    metrics::{family::Family, gauge::Gauge, histogram::Histogram},
    registry::Registry,
};

use crate::{AppState, refusal::envelope::Envelope};

type Labels = Vec<(&'static str, Arc<str>)>;
type Durations = Family<Labels, Histogram, fn() -> Histogram>;

static REQUESTS: LazyLock<Durations> = LazyLock::new(|| {
    Family::new_with_constructor(|| Histogram::new([0.005, 0.025, 0.1, 0.5, 2.5, 10.0]))
});

pub fn observe(method: &Method, route: &str, status: u16, took: Duration) {
    // A client can make up methods, and each would become a series of its own.
    let method = if status == 405
        || !matches!(
            *method,
            Method::GET | Method::POST | Method::PUT | Method::PATCH | Method::DELETE
        ) {
        "other"
    } else {
        method.as_str()
    };
    let labels = vec![
        ("method", method.into()),
        ("route", route.into()),
        ("status", status.to_string().into()),
    ];
    REQUESTS.get_or_create(&labels).observe(took.as_secs_f64());
}

pub async fn show(State(state): State<AppState>, Extension(caller): Extension<Caller>) -> Response {
    match gather(&state.platform, &caller).await {
        Ok(text) => (
            [(
                header::CONTENT_TYPE,
                "application/openmetrics-text; version=1.0.0; charset=utf-8",
            )],
            text,
        )
            .into_response(),
        Err(error) => Envelope::Message.refuse(&Method::GET, &error),
    }
}

async fn gather(platform: &Platform, caller: &Caller) -> Result<String> {
    let mut registry = Registry::with_prefix("countersign");
    for (name, help, readings) in health::read_gauges(platform, caller).await? {
        let family = Family::<Labels, Gauge>::default();
        for (labels, value) in readings {
            family
                .get_or_create(
                    &labels
                        .into_iter()
                        .map(|(name, value)| (name, value.into()))
                        .collect(),
                )
                .set(value);
        }
        registry.register(name, help, family);
    }
    registry.register(
        "http_request_duration_seconds",
        "Requests that this server answered",
        REQUESTS.clone(),
    );
    let mut text = String::new();
    encode(&mut text, &registry).map_err(Error::internal)?;
    Ok(text)
}
