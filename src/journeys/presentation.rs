//! How the page behind a customer's link is to be served. It is asked before the page is, so that an error is served
//! in the same way.

use super::meetings;
use crate::tenancy::accounts;
use crate::verification::authentications;
use crate::verification::records::{REQUEST_LINK, Record, Request};
use crate::{Error, Platform, Result};

/// The token of a link, by what it leads to.
pub enum Link<'a> {
    Request(&'a str),
    Authentication(&'a str),
    Meeting(&'a str),
}

#[derive(Default)]
pub struct Presentation {
    /// The language that the merchant named.
    pub locale: Option<String>,
    /// The sites that may put the page in a frame.
    pub allowed_origins: Vec<String>,
}

/// A link that leads nowhere gets the default.
pub async fn of_link(platform: &Platform, link: Link<'_>) -> Result<Presentation> {
    let (conn, keyring) = (&mut *platform.db.acquire().await?, &platform.keyring);
    let request = match link {
        Link::Request(token) => {
            let digest = keyring.digest(REQUEST_LINK, token);
            sqlx::query_scalar!("select id from requests where link_digest = $1", digest)
                .fetch_optional(&mut *conn)
                .await?
        }
        Link::Authentication(token) => {
            let digest = keyring.digest(authentications::stored::LINK, token);
            sqlx::query_scalar!(
                "select request_id from authentications where link_digest = $1",
                digest
            )
            .fetch_optional(&mut *conn)
            .await?
        }
        Link::Meeting(token) => match meetings::Meeting::of_link(conn, platform, token).await {
            Err(Error::NotFound(_)) => None,
            found => Request::all_of(conn, &found?.customer)
                .await?
                .first()
                .map(|newest| newest.id.uuid()),
        },
    };
    let request = Request::peek_all(conn, platform, request.as_slice())
        .await?
        .pop();
    let Some(request) = request else {
        return Ok(Presentation::default());
    };
    // The site of a closed merchant may be anyone's by now.
    let is_embeddable =
        matches!(link, Link::Request(_)) && !accounts::is_closed(conn, request.tenant).await?;
    Ok(Presentation {
        allowed_origins: match is_embeddable {
            true => request.details.flow().allowed_origins.clone(),
            false => Vec::new(),
        },
        locale: request.details.locale,
    })
}
