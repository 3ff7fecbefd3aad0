//! A new secret, such as an API key, on its way from a form's redirect to the page that shows it once.

use chrono::TimeDelta;
use serde::{Serialize, de::DeserializeOwned};

use super::Submission;
use crate::platform::crypto;
use crate::{Platform, Result};

const LIFE: TimeDelta = TimeDelta::minutes(10);

/// Gives the token for [`take_secret`]. Without that token the stored secret cannot be decrypted.
pub async fn keep_secret(platform: &Platform, secret: &(impl Serialize + Sync)) -> Result<String> {
    let token = crypto::random_token();
    let place = Submission::of(platform, [token.as_bytes()]);
    place.claim(platform, LIFE).await?;
    place.finish(platform, secret).await?;
    Ok(token)
}

/// Deletes the secret as it gives it, so that only the first caller gets it.
pub async fn take_secret<T: DeserializeOwned>(
    platform: &Platform,
    token: &str,
) -> Result<Option<T>> {
    let place = Submission::of(platform, [token.as_bytes()]);
    let taken = sqlx::query_scalar!(
        "delete from form_results where digest = $1 and expires_at > $2 returning result",
        place.digest,
        platform.now()
    );
    let taken = taken.fetch_optional(&platform.db).await?.flatten();
    taken.map(|encrypted| place.open(&encrypted)).transpose()
}
