//! Sets the language of a request for a customer's page.

use axum::extract::{Request, State};
use axum::{middleware::Next, response::Response};
use countersign_app::page::is_for_customers;

use crate::{AppState, language};

/// For the refusals that come before the page is reached, which ask the database nothing.
pub async fn set(State(state): State<AppState>, request: Request, next: Next) -> Response {
    if !is_for_customers(request.uri().path()) {
        return next.run(request).await;
    }
    let languages = &state.platform.settings.languages;
    let language = language::choose(languages, request.uri(), request.headers(), None);
    language.scope(next.run(request)).await
}
