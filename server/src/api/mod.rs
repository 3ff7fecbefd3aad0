//! The JSON API. A route only translates: it reads its input, calls the server function that the
//! pages call, and shapes the reply.

mod accounts;
mod dashboard;
mod endpoint;
mod input;
mod openapi;
mod outline;
mod reference;
mod refusal;
mod reply;
mod reports;
mod requests;
mod table;
mod webhooks;

use axum::{Json, Router, http::Method, response::Html, routing::get};
use endpoint::Endpoint;

use crate::AppState;

/// The prefix of the verification API.
const IDENTITY: &str = "/api/v1/merchant/identity";
const OPENAPI: &str = "/openapi.json";
const REFERENCE: &str = "/docs/api";

/// Endpoints under one heading of the reference.
struct Section {
    title: &'static str,
    endpoints: Vec<Endpoint>,
}

fn sections() -> Vec<Section> {
    vec![
        requests::section(),
        reports::section(),
        dashboard::section(),
        webhooks::section(),
        accounts::team(),
        accounts::api_keys(),
        accounts::logs(),
    ]
}

fn endpoints() -> impl Iterator<Item = Endpoint> {
    sections().into_iter().flat_map(|section| section.endpoints)
}

pub fn router() -> Router<AppState> {
    let document = || openapi::document(&sections());
    endpoints()
        .fold(Router::new(), |router, endpoint| {
            router.route(&endpoint.path.clone(), endpoint.into_route())
        })
        .method_not_allowed_fallback(refusal::wrong_method)
        .route(OPENAPI, get(move || async move { Json(document()) }))
        .route(
            REFERENCE,
            get(move || async move { Html(reference::page(&document())) }),
        )
}

/// Every method and path that [`router`] serves.
pub fn routes() -> Vec<(Method, String)> {
    let described = [OPENAPI, REFERENCE].map(|path| (Method::GET, path.to_owned()));
    endpoints()
        .map(|endpoint| (endpoint.method, endpoint.path))
        .chain(described)
        .collect()
}
