//! Turns a request into a page's `Visit`, and its `Reply` into a response.

use std::collections::HashMap;

use axum::body::Body;
use axum::extract::rejection::RawPathParamsRejection;
use axum::extract::{RawPathParams, Request, State};
use axum::http::{HeaderValue, Method, header, request::Parts};
use axum::response::Response;
use axum::{Extension, Router, routing::get};
use countersign::journeys::presentation::{self, Link, Presentation};
use countersign::platform::{crypto, forms::take_secret};
use countersign::{Caller, Error, Result, say};
use countersign_app::page::{
    Content, Cookie, Fields, Notice, PageRoute, Reply, Visit, error_page, is_for_customers,
};

use crate::{
    AppState, cookies, forms,
    headers::header_text,
    language,
    render::render,
    upload::{self, Sender},
};

pub fn router() -> Router<AppState> {
    countersign_app::pages::routes()
        .into_iter()
        .fold(Router::new(), |router, page| {
            router.route(
                page.path,
                get(serve_page).post(serve_page).layer(Extension(page)),
            )
        })
}

async fn serve_page(
    State(state): State<AppState>,
    Extension(page): Extension<PageRoute>,
    Extension(caller): Extension<Caller>,
    params: Result<RawPathParams, RawPathParamsRejection>,
    request: Request,
) -> Response {
    let (parts, body) = request.into_parts();
    let params = params.map_err(|_| Error::NotFound(say!("error-no-page")));
    let Presentation {
        locale,
        allowed_origins,
    } = presentation_of(&state, &page, &params).await;
    let languages = &state.platform.settings.languages;
    let language = is_for_customers(page.path)
        .then(|| language::choose(languages, &parts.uri, &parts.headers, locale.as_deref()));
    let serving = respond(
        &state,
        &page,
        caller,
        params,
        Request::from_parts(parts, body),
        &allowed_origins,
    );
    match language {
        Some(language) => language.scope(serving).await,
        None => serving.await,
    }
}

/// If the database cannot say, the page meets the same fault, and reports it.
async fn presentation_of(
    state: &AppState,
    page: &PageRoute,
    params: &Result<RawPathParams>,
) -> Presentation {
    let token = params
        .iter()
        .flatten()
        .next()
        .map_or("", |(_, token)| token);
    let link = match page.path {
        "/verify/{token}" => Link::Request(token),
        "/authenticate/{token}" => Link::Authentication(token),
        "/meet/{token}" => Link::Meeting(token),
        _ => return Presentation::default(),
    };
    presentation::of_link(&state.platform, link)
        .await
        .unwrap_or_default()
}

/// `ancestors` are the sites that may put the page in a frame.
async fn respond(
    state: &AppState,
    page: &PageRoute,
    caller: Caller,
    params: Result<RawPathParams>,
    request: Request,
    ancestors: &[String],
) -> Response {
    let (parts, body) = request.into_parts();
    let answer = async {
        let visit = read_visit(state, page.path, caller, params?, &parts, body).await?;
        forms::answer(&state.platform, page, visit).await
    };
    let reply = answer
        .await
        .unwrap_or_else(|error| error_reply(&error, &parts));

    let is_framed =
        !ancestors.is_empty() && header_text(&parts.headers, "sec-fetch-dest") == Some("iframe");
    let mut jar = cookies::Jar::new(state.is_https()).framed(is_framed);
    let chosen = language::switched_to(&state.platform.settings.languages, &parts.uri);
    if let Some(language) = chosen.filter(|_| is_for_customers(page.path)) {
        jar.set_language(language.tag());
    }
    // A device that was known only inside one site's frame would be a stranger on the customer's own page.
    if !is_framed
        && matches!(
            page.path,
            "/verify/{token}" | "/me" | "/recover" | "/sign-in" | "/reset-password/{token}"
        )
    {
        jar.set_device(
            cookies::read(&parts.headers, cookies::DEVICE).unwrap_or_else(crypto::random_token),
        );
    }
    // A notice waits through redirects until a page has shown it.
    let is_shown = matches!(reply.content, Content::Page { .. });
    match &reply.notice {
        Some(notice) => jar.set_notice(notice),
        None if is_shown && cookies::read_notice(&parts.headers).is_some() => jar.clear_notice(),
        None => {}
    }
    if secret_token(&parts).is_some() {
        jar.apply(Cookie::Secret {
            path: parts.uri.path().into(),
            token: String::new(),
        });
    }
    for change in reply.cookies {
        jar.apply(change);
    }
    let reload = HeaderValue::try_from(format!("1; url={}", parts.uri.path()));
    let mut response = render(parts, reply.content, reply.status, ancestors).await;
    if let (true, Ok(reload)) = (reply.reloads, reload) {
        response.headers_mut().insert(header::REFRESH, reload);
    }
    jar.write_to(response.headers_mut());
    response
}

async fn read_visit(
    state: &AppState,
    route: &str,
    caller: Caller,
    params: RawPathParams,
    parts: &Parts,
    body: Body,
) -> Result<Visit> {
    let (form, files, batch) = if parts.method == Method::POST {
        let token = params.iter().next().map_or("", |(_, token)| token);
        let sender = Sender::of_page(&state.platform, &caller, route, token);
        let posted = upload::read_form(Request::from_parts(parts.clone(), body), sender).await?;
        (Some(posted.fields), posted.files, posted.batch)
    } else {
        (None, Ok(HashMap::new()), Vec::new())
    };
    let (mut notice, mut secret) = (cookies::read_notice(&parts.headers), None);
    if let Some(token) = secret_token(parts) {
        secret = take_secret(&state.platform, &token).await?;
        let gone = "That was done already, and its secret is shown only once. If you did not copy it, replace it.";
        notice = notice.or(secret.is_none().then(|| Notice::warning(gone)));
    }
    Ok(Visit {
        path: parts.uri.path().to_owned(),
        query: Fields::parse(parts.uri.query().unwrap_or_default()),
        form,
        caller,
        now: state.platform.now(),
        time_zone: state.platform.settings.time_zone,
        country: state.platform.settings.country.clone(),
        notice,
        secret,
        is_sandbox: state.platform.settings.sandbox,
        features: state.platform.features(),
        has_models: state.platform.engine.has_models(),
        has_sign_on: state.platform.settings.open_id.is_some(),
        sign_on: Fields::parse(
            &cookies::read(&parts.headers, cookies::SIGN_ON).unwrap_or_default(),
        ),
        demo_logins: state.demo_logins.to_vec(),
        params: params.iter().collect(),
        files,
        batch,
    })
}

/// Only the page that a form redirects to takes the secret, and never a repeat of that form.
fn secret_token(parts: &Parts) -> Option<String> {
    cookies::read(&parts.headers, cookies::SECRET).filter(|_| parts.method == Method::GET)
}

fn error_reply(error: &Error, parts: &Parts) -> Reply {
    let path = parts.uri.path();
    match error {
        // A customer has no account to sign in to: their own page asks for a code again.
        Error::Unauthenticated if path.starts_with("/verify/") && parts.method == Method::POST => {
            Reply::redirect(path)
        }
        Error::Unauthenticated if path.starts_with("/sign-in/") => Reply::redirect("/sign-in"),
        Error::Unauthenticated => {
            let here = parts
                .uri
                .path_and_query()
                .map_or(path, |whole| whole.as_str());
            Reply::redirect(format!(
                "/sign-in?{}",
                Fields::default().with("next", here).to_query()
            ))
        }
        _ => error_page(error, path),
    }
}
