//! The server functions, each at `/rpc/<name>`.

use axum::body::{Body, to_bytes};
use axum::extract::{Request, State};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Router, http::header, routing::post};
use countersign::{Caller, Error};
use countersign_app::functions;

use crate::{AppState, refusal};

const MAX_BODY_BYTES: usize = 1024 * 1024;

pub fn paths() -> Vec<&'static str> {
    leptos::server_fn::axum::server_fn_paths()
        .map(|(path, _)| path)
        .collect()
}

pub fn router() -> Router<AppState> {
    paths().into_iter().fold(Router::new(), |router, path| {
        router.route(path, post(call_function))
    })
}

async fn call_function(
    State(state): State<AppState>,
    Extension(caller): Extension<Caller>,
    request: Request,
) -> Response {
    let (mut parts, body) = request.into_parts();
    let Ok(body) = to_bytes(body, MAX_BODY_BYTES).await else {
        let error = Error::TooLarge("The body is larger than 1 MB, or was cut short.".into());
        return refusal::answer(parts, error).await;
    };
    // Leptos answers a caller that accepts HTML with a redirect, and puts any error in its URL.
    parts.headers.remove(header::ACCEPT);
    let context = move || functions::provide(state.platform.clone(), caller.clone());
    leptos_axum::handle_server_fns_with_context(
        context,
        Request::from_parts(parts, Body::from(body)),
    )
    .await
    .into_response()
}

#[cfg(test)]
mod tests {
    use axum::{extract::Request, response::Response};
    use leptos::server_fn::{ServerFnTraitObj, inventory};

    use super::paths;

    /// Leptos would silently keep one of the two.
    #[test]
    fn no_two_functions_share_an_address() {
        let declared = inventory::iter::<ServerFnTraitObj<Request, Response>>.into_iter();
        let mut declared: Vec<_> = declared.map(ServerFnTraitObj::path).collect();
        let mut served = paths();
        declared.sort_unstable();
        served.sort_unstable();
        assert_eq!(declared, served);
    }
}
