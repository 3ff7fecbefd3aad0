//! The JSON API. A route only translates: it reads its input, calls the server function that the
//! pages call, and shapes the reply. Each subject has a file. Start with `webhooks` for an example,
//! then `endpoint`, which turns a declaration into a route and an OpenAPI entry.

mod accounts;
mod authentications;
mod badges;
mod branding;
mod bulk;
mod cases;
mod contacts;
mod customers;
mod dashboard;
mod endpoint;
mod events;
mod factors;
mod flows;
mod identities;
mod imports;
mod input;
mod insights;
mod meetings;
mod object;
mod openapi;
mod outline;
mod parameters;
mod policy;
mod privacy;
mod proofs;
mod recovery;
mod reference;
mod registers;
mod reply;
mod reports;
mod requests;
mod screening;
mod security;
mod specimens;
mod system;
mod table;
mod tickets;
mod trn;
mod watchlists;
mod webhooks;

use axum::extract::State;
use axum::{Json, Router, http::Method, response::Html, routing::get};

use crate::{AppState, refusal::envelope};
use endpoint::Endpoint;

/// The prefix of the verification API.
const IDENTITY: &str = "/api/v1/merchant/identity";
/// The prefix of the identities API.
const CIS: &str = "/api/cis/v1";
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
        flows::section(),
        bulk::section(),
        reports::section(),
        customers::section(),
        cases::section(),
        policy::section(),
        authentications::section(),
        proofs::section(),
        trn::section(),
        meetings::section(),
        recovery::section(),
        tickets::section(),
        badges::section(),
        registers::section(),
        dashboard::section(),
        insights::section(),
        specimens::section(),
        identities::section(),
        contacts::section(),
        factors::section(),
        imports::section(),
        privacy::section(),
        screening::section(),
        events::section(),
        watchlists::section(),
        webhooks::section(),
        accounts::team(),
        security::section(),
        accounts::api_keys(),
        accounts::logs(),
        branding::section(),
        system::section(),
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
        .method_not_allowed_fallback(envelope::wrong_method)
        .route(OPENAPI, get(move || async move { Json(document()) }))
        .route(
            REFERENCE,
            get(move |State(state): State<AppState>| async move {
                Html(reference::page(
                    &document(),
                    state.platform.settings.sandbox,
                ))
            }),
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
