//! Single sign-on: the redirect to the provider, and the callback from it.

use countersign::{Error, Result};

use crate::{
    functions::security,
    page::{Cookie, Fields, Reply, Visit},
};

pub const PATH: &str = "/sign-in/sso";

pub async fn start(visit: Visit) -> Result<Reply> {
    let departure = security::begin_sign_on().await?;
    let kept = Fields::default()
        .with("token", departure.token)
        .with("next", visit.query.get("next"));
    Ok(Reply::leave_for(departure.url).with_cookie(Cookie::SignOn(kept.to_query())))
}

pub async fn callback(visit: Visit) -> Result<Reply> {
    if visit.query.has("error") {
        return Err(Error::Forbidden(
            "The sign-on provider did not sign you in. Try again, or ask whoever runs it.".into(),
        ));
    }
    let (kept, query) = (&visit.sign_on, &visit.query);
    let session = security::finish_sign_on(
        kept.get("token").into(),
        query.get("state").into(),
        query.get("code").into(),
    )
    .await?;
    Ok(Reply::redirect(kept.get("next"))
        .with_cookie(Cookie::Session(session.token))
        .with_cookie(Cookie::SignOn(String::new())))
}
