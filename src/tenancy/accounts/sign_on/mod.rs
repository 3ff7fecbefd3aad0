//! Single sign-on through an OpenID Connect provider, and that provider's access tokens on the API.
//!
//! Start with [`begin_sign_on`]. `claims.rs` reads a verified token, and `users.rs` finds or creates its user.

mod claims;
mod users;

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use self::users::Arrival;
use super::{Session, sessions};
use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::random_token;
use crate::platform::provider_health::{self, Outcome, Provider};
use crate::platform::providers::OpenId;
use crate::{Actor, Caller, Error, Member, Platform, Result};

pub const CALLBACK_PATH: &str = "/sign-in/sso/callback";

/// Where to send the browser, and what it must bring back in a cookie.
#[derive(Clone, Serialize, Deserialize)]
pub struct SignOnRedirect {
    pub url: String,
    pub token: String,
}

fn configured(platform: &Platform) -> Result<&OpenId> {
    platform
        .settings
        .open_id
        .as_ref()
        .ok_or_else(|| Error::NotFound("Single sign-on is not set up.".into()))
}

/// The state, the nonce and the PKCE verifier all follow from the cookie, so no server keeps anything.
fn derived(platform: &Platform, what: &str, token: &str) -> String {
    URL_SAFE_NO_PAD.encode(platform.keyring.digest(&format!("sign_on.{what}"), token))
}

pub async fn begin_sign_on(platform: &Platform, _caller: &Caller) -> Result<SignOnRedirect> {
    let (provider, token) = (configured(platform)?, random_token());
    let challenge = URL_SAFE_NO_PAD.encode(Sha256::digest(derived(platform, "verifier", &token)));
    let found = provider.discovery.current(&platform.clock).await?;
    let mut url = found.authorization_endpoint.clone();
    url.query_pairs_mut().extend_pairs([
        ("response_type", "code"),
        ("client_id", &provider.settings.client_id),
        ("redirect_uri", &platform.url(CALLBACK_PATH)),
        ("scope", &provider.settings.scopes),
        ("state", &derived(platform, "state", &token)),
        ("nonce", &derived(platform, "nonce", &token)),
        ("code_challenge", &challenge),
        ("code_challenge_method", "S256"),
    ]);
    Ok(SignOnRedirect {
        url: url.into(),
        token,
    })
}

/// The user gets the roles that the claims give them now. A second factor is the provider's to ask for.
pub async fn finish_sign_on(
    platform: &Platform,
    caller: &Caller,
    token: String,
    state: String,
    code: String,
) -> Result<Session> {
    let provider = configured(platform)?;
    if token.is_empty() || state != derived(platform, "state", &token) {
        return Err(Error::conflict(
            "This sign-on began in another browser, or too long ago. Start it again.",
        ));
    }
    let verifier = derived(platform, "verifier", &token);
    let callback = platform.url(CALLBACK_PATH);
    let redeemed = provider
        .redeem(&platform.clock, &code, &verifier, &callback)
        .await?;
    let (claims, is_whole) = (redeemed.claims, redeemed.is_whole);
    if claims["nonce"] != derived(platform, "nonce", &token) {
        return Err(Error::conflict(
            "The provider answered another sign-on. Start it again.",
        ));
    }
    let mut tx = platform.db.begin().await?;
    let arrival = Arrival::SignIn { is_whole };
    let member = match users::admit(&mut tx, platform, provider, &claims, arrival).await {
        Ok(member) => member,
        Err(refusal) => {
            tx.rollback().await?;
            if let Some(cause) = claims::missing(provider, &claims) {
                tracing::warn!(%cause, "a sign-on was refused");
                provider_health::note(platform, Provider::SignOn, Outcome::Refusal(cause)).await;
            }
            return Err(refusal);
        }
    };
    let Actor::User(id) = member.actor else {
        return Err(Error::Unauthenticated);
    };
    let session = sessions::start(&mut tx, platform, caller, id, true).await?;
    Entry::by(&member, Action::UserSignedIn, id)
        .with_detail("By single sign-on.")
        .commit(tx, platform)
        .await?;
    provider_health::note(platform, Provider::SignOn, Outcome::Success).await;
    Ok(session)
}

/// The user behind an access token that the provider signed for this API. If the token's scopes
/// name any of our privileges, it has only those.
pub async fn authenticate_jwt(platform: &Platform, token: &str) -> Result<Option<Member>> {
    let Some(provider) = &platform.settings.open_id else {
        return Ok(None);
    };
    let audience = provider.settings.audience.as_deref();
    let audience = audience.unwrap_or(&platform.settings.public_url);
    let Some(claims) = provider.verify(&platform.clock, token, audience).await? else {
        return Ok(None);
    };
    let mut tx = platform.db.begin().await?;
    let mut member = users::admit(&mut tx, platform, provider, &claims, Arrival::Bearer).await?;
    tx.commit().await?;
    let scopes = claims::scopes(&claims);
    member
        .privileges
        .retain(|privilege| scopes.is_empty() || scopes.contains(privilege));
    Ok(Some(member))
}
