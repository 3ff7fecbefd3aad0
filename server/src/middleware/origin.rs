//! The defence against cross-site request forgery.

use axum::extract::{Request, State};
use axum::http::{HeaderMap, header};
use axum::{Extension, middleware::Next, response::Response};
use countersign::Caller;
use countersign::say;

use crate::{AppState, headers::header_text, refusal};

/// Refuses a write that another site made a browser send. Forms that need no cookie are covered
/// too, so nobody can be signed in to an account that is not theirs.
pub async fn refuse_cross_site_writes(
    State(state): State<AppState>,
    Extension(caller): Extension<Caller>,
    request: Request,
    next: Next,
) -> Response {
    let has_key = super::caller::bearer_key(request.headers()).is_some();
    let has_cookie = caller.session_token.is_some() || caller.customer_token.is_some();
    let public_url = &state.platform.settings.public_url;
    // A request without an origin is not from a browser, and is safe unless it has a cookie.
    if request.method().is_safe()
        || has_key
        || is_from_this_site(request.headers(), public_url).unwrap_or(!has_cookie)
    {
        return next.run(request).await;
    }
    let cause = say!("error-cross-site");
    refusal::forbid(request.into_parts().0, "cross_site_request", cause).await
}

/// `None` when the request does not say where it came from.
fn is_from_this_site(headers: &HeaderMap, public_url: &str) -> Option<bool> {
    if let Some(site) = headers.get("sec-fetch-site") {
        return Some(site == "same-origin" || site == "none");
    }
    // Browsers send `Sec-Fetch-Site` only to HTTPS and loopback addresses.
    let origin = headers.get(header::ORIGIN)?.to_str().unwrap_or_default();
    let is_same_host = origin
        .split_once("://")
        .is_some_and(|(_, host)| Some(host) == header_text(headers, header::HOST));
    Some(origin == public_url || is_same_host)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn judge(sent: &[(&'static str, &str)]) -> Option<bool> {
        let mut headers = HeaderMap::new();
        for (name, value) in sent {
            headers.insert(*name, value.parse().unwrap());
        }
        is_from_this_site(&headers, "https://id.example")
    }

    #[test]
    fn our_own_pages_may_write() {
        assert_eq!(judge(&[("sec-fetch-site", "same-origin")]), Some(true));
        assert_eq!(
            judge(&[("origin", "https://id.example"), ("host", "backend")]),
            Some(true)
        );
        assert_eq!(
            judge(&[("origin", "http://lan:8080"), ("host", "lan:8080")]),
            Some(true)
        );
    }

    #[test]
    fn other_sites_may_not() {
        assert_eq!(judge(&[("sec-fetch-site", "same-site")]), Some(false));
        assert_eq!(
            judge(&[
                ("origin", "https://id.example.test"),
                ("host", "id.example")
            ]),
            Some(false)
        );
        assert_eq!(judge(&[("origin", "null")]), Some(false));
        assert_eq!(judge(&[]), None);
    }
}
