//! A user's sessions, and an administrator's settings for two-factor authentication.

use countersign::Privilege::ManageUsers;
use countersign::Result;
use countersign::kernel::ids::{SessionId, TenantId, UserId};
use countersign::tenancy::accounts::SignedIn;
use countersign_app::functions::security;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    Section,
    endpoint::Endpoint,
    input::{Body, PathId},
    reply::{Records, Success},
};

pub fn section() -> Section {
    let endpoints = vec![
        Endpoint::get("/api/v1/sign-ins", "List your sign-ins", list)
            .notes("For a user, not for an API key."),
        Endpoint::delete("/api/v1/sign-ins/{signInId}", "End a sign-in", end),
        Endpoint::get(
            "/api/v1/tenants/{tenantId}/second-step",
            "Get whether a second step is required",
            view,
        )
        .needs(ManageUsers),
        Endpoint::put(
            "/api/v1/tenants/{tenantId}/second-step",
            "Require a second step",
            require,
        )
        .notes("It applies at once, to sign-ins by password.")
        .needs(ManageUsers),
        Endpoint::delete(
            "/api/v1/users/{userId}/second-step",
            "Reset a user's second step",
            reset,
        )
        .notes("That also signs them out.")
        .needs(ManageUsers),
    ];
    Section {
        title: "Sign-ins",
        endpoints,
    }
}

async fn list((): ()) -> Result<Records<SignedIn>> {
    Ok(security::list_sign_ins().await?.into())
}

async fn end(PathId(id): PathId<SessionId>) -> Result<Success> {
    Ok(security::end_sign_in(Some(id)).await?.into())
}

#[derive(Serialize, Deserialize, ToSchema)]
struct Requirement {
    required: bool,
}

async fn view(PathId(id): PathId<TenantId>) -> Result<Requirement> {
    Ok(Requirement {
        required: security::is_totp_required(Some(id)).await?,
    })
}

async fn require(
    (PathId(id), Body(wish)): (PathId<TenantId>, Body<Requirement>),
) -> Result<Success> {
    Ok(security::require_totp(Some(id), wish.required)
        .await?
        .into())
}

async fn reset(PathId(id): PathId<UserId>) -> Result<Success> {
    Ok(security::reset_totp(id).await?.into())
}
