//! How the demo's people prove their contacts. The demo sends no messages, so they read their codes in the outbox.

use super::{cast::email_of, teams::Teams, token_of};
use crate::journeys::{customer, portal, recovery::SignInOutcome};
use crate::platform::listing::ListQuery;
use crate::platform::messaging;
use crate::{Caller, Error, Platform, Result};

/// The text of the last message to `email`, or nothing.
pub async fn newest_message(platform: &Platform, teams: &Teams, email: String) -> Result<String> {
    let query = ListQuery {
        keywords: Some(email),
        page_size: Some(1),
        ..ListQuery::default()
    };
    let mut page = messaging::list_outbox(platform, &teams.admin, query).await?;
    let body = page.records.pop().and_then(|message| message.body);
    Ok(body.unwrap_or_default())
}

pub async fn newest_code(platform: &Platform, teams: &Teams, email: String) -> Result<String> {
    let body = newest_message(platform, teams, email).await?;
    body.split(|c: char| !c.is_ascii_digit())
        .find(|digits| digits.len() == 6)
        .map(str::to_owned)
        .ok_or_else(|| {
            Error::internal("the demo found no code in the outbox; it needs email to be off")
        })
}

/// Asks for the code of a request's link and enters it. Returns the customer's session token.
pub async fn prove_contact(
    platform: &Platform,
    teams: &Teams,
    browser: &Caller,
    link: &str,
    email: String,
) -> Result<String> {
    customer::send_code(platform, browser, token_of(link).into()).await?;
    let code = newest_code(platform, teams, email).await?;
    customer::check_code(platform, browser, token_of(link).into(), code).await
}

/// Signs a customer in to their own page.
pub async fn sign_in(
    platform: &Platform,
    teams: &Teams,
    browser: &Caller,
    name: &str,
) -> Result<SignInOutcome> {
    portal::send_sign_in_code(platform, browser, email_of(name)).await?;
    let code = newest_code(platform, teams, email_of(name)).await?;
    portal::check_sign_in_code(platform, browser, email_of(name), code).await
}
