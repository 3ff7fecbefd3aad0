//! Everything that is served, and the middleware in front of it.

use std::sync::Arc;

use axum::extract::Request;
use axum::handler::Handler;
use axum::middleware::{from_fn, from_fn_with_state};
use axum::response::Response;
use axum::{Extension, Router, routing::get};
use countersign::operate::demo::Login;
use countersign::{Error, Platform};
use countersign_app::page::Sandbox;

use crate::middleware::{caller, headers, language, log, origin, overload, rate, stall};
use crate::{AppState, api, assets, forms, health, media, metrics, pages, refusal, rpc, upload};

const MEDIA: &str = "/media/{id}";
const SPECIMEN: &str = "/specimen-ids/{file}";
const METRICS: &str = "/metrics";
const LIVE: &str = "/healthz";
const READY: &str = "/readyz";

/// The whole application, trusting no proxy.
pub fn router(platform: Platform, demo_logins: Vec<Login>) -> Router {
    router_with(AppState {
        platform,
        demo_logins: demo_logins.into(),
        trusted_proxies: Arc::default(),
    })
}

pub fn router_with(state: AppState) -> Router {
    // This fails only when the executor is already set, as it is for a test's second router.
    let _ = any_spawner::Executor::init_tokio();

    countersign_app::page::set_asset_root(assets::ROOT.clone());
    if !assets::has_islands() {
        countersign_app::page::do_without_islands();
    }

    let in_language = from_fn_with_state(state.clone(), language::set);
    // A request passes through each group of layers from first to last. They are grouped because axum boxes every
    // call of `layer`, and clones those boxes for each request.
    let around_everything = (
        from_fn(log::record),
        from_fn_with_state(state.clone(), headers::secure),
    );
    let around_routes = (
        from_fn(forms::outlast_the_connection),
        in_language.clone(),
        from_fn(refusal::add_retry_after),
        from_fn_with_state((state.clone(), rate::Limiter::default()), rate::limit),
        from_fn_with_state(
            overload::AdmissionControl::new(state.platform.db.clone()),
            overload::shed,
        ),
        from_fn_with_state(state.clone(), caller::identify),
        from_fn_with_state(state.clone(), origin::refuse_cross_site_writes),
        from_fn(stall::time_out),
        from_fn(upload::memory_budget::keep_reservation),
    );
    let is_sandbox = state.platform.settings.sandbox;
    let router = Router::new()
        .merge(pages::router())
        .merge(rpc::router())
        .merge(api::router())
        .route(MEDIA, get(media::show_picture))
        .route(SPECIMEN, get(media::show_specimen))
        .route(METRICS, get(metrics::show))
        .route_layer(around_routes)
        .route(LIVE, get(health::report_live))
        .route(READY, get(health::report_ready))
        .fallback(asset_or_not_found.layer(in_language))
        .layer(around_everything)
        .with_state(state);
    match is_sandbox {
        true => router.layer(Extension(Sandbox)),
        false => router,
    }
}

/// Every path served outside [`api::router`], static assets aside: pages (GET and POST), server
/// functions (POST, under `/rpc/`), media and the health checks (GET).
pub fn paths() -> Vec<&'static str> {
    let pages = countersign_app::pages::routes()
        .into_iter()
        .map(|page| page.path);
    pages
        .chain(rpc::paths())
        .chain([MEDIA, SPECIMEN, METRICS, LIVE, READY])
        .collect()
}

async fn asset_or_not_found(request: Request) -> Response {
    let (parts, _) = request.into_parts();
    match assets::find(&parts) {
        Some(asset) => asset,
        None => {
            refusal::answer(
                parts,
                Error::NotFound(countersign::say!("error-no-address")),
            )
            .await
        }
    }
}
