//! Single sign-on: the provider, and the names of its claims.

use sqlx::PgConnection;

use super::{Verdict, failure, good, warning};
use crate::platform::providers::OpenId;

/// `refusal` is why the latest sign-on failed, if it did for want of a claim.
pub(super) async fn check(
    provider: &OpenId,
    refusal: Option<&str>,
    conn: Option<&mut PgConnection>,
) -> Verdict {
    const REMEDY: &str = "Check --oidc-roles-claim and --oidc-tenant-claim, and that the provider puts those claims in its tokens.";
    let listed = match provider.discovery.ask().await {
        Ok(found) => found.claims_supported.unwrap_or_default(),
        Err(error) => {
            return failure(
                error.cause(),
                super::providers::remedy_for(
                    &error.cause(),
                    "Set --oidc-issuer exactly as the provider spells it.",
                ),
            );
        }
    };
    if let Some(refusal) = refusal {
        return failure(refusal, REMEDY);
    }
    let mut has_worked = false;
    if let Some(conn) = conn {
        let users =
            sqlx::query_scalar!("select id from users where sign_on_digest is not null limit 1");
        has_worked = matches!(users.fetch_optional(conn).await, Ok(Some(_)));
    }
    // Providers leave custom claims out of their lists, so an unlisted one is only suspect.
    let is_listed = |claim: &str| {
        listed
            .iter()
            .any(|known| known == claim || claim.split('.').next() == Some(known))
    };
    match provider
        .needed_claims()
        .into_iter()
        .find(|claim| !is_listed(claim))
    {
        Some(claim) if !listed.is_empty() && !has_worked => warning(
            format!(
                "Nobody has signed on yet, and the provider lists no claim “{claim}”. It lists {}",
                listed.join(", ")
            ),
            REMEDY,
        ),
        _ => good("It publishes its keys"),
    }
}
