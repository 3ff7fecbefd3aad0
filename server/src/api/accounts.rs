//! Tenants, users, API keys, the audit log and the outbox.

use countersign::Privilege::{ManageApiKeys, ManageTenants, ManageUsers, ViewAudit, ViewOutbox};
use countersign::console::closing::Closing;
use countersign::kernel::ids::{ApiKeyId, TenantId, UserId};
use countersign::platform::messaging::OutboxMessage;
use countersign::tenancy::accounts::{
    ApiKey, ApiKeyRequest, AuditRecord, CreatedApiKey, Invitation, NewInvitation, NewTenant,
    Tenant, User,
};
use countersign::{Result, Role};
use countersign_app::functions::{accounts, messaging, security};
use serde::Deserialize;
use utoipa::ToSchema;

use super::{
    Section,
    endpoint::Endpoint,
    input::{Body, Listing, PathId},
    reply::{Page, Records, Success},
};

pub fn team() -> Section {
    let endpoints = vec![
        Endpoint::post("/api/v1/tenants", "Add a merchant", create_tenant)
            .needs(ManageTenants)
            .creates(),
        Endpoint::get("/api/v1/tenants", "List tenants", list_tenants).needs(ManageTenants),
        Endpoint::patch("/api/v1/tenants/{tenantId}", "Rename a merchant or the operator", rename_tenant).needs(ManageTenants),
        Endpoint::get("/api/v1/tenants/{tenantId}/closing", "Count what closing a merchant would end", preview_closing).needs(ManageTenants),
        Endpoint::post("/api/v1/tenants/{tenantId}/close", "Close a merchant", close_merchant)
            .notes("It cannot be undone. Its records are kept. The operator, or a merchant that is closed already, is a 409.")
            .needs(ManageTenants),
        Endpoint::get(
            "/api/v1/tenants/{tenantId}/users",
            "List a tenant's users",
            list_users_of,
        )
        .notes("Another tenant than the caller's own also takes `manage_tenants`.")
        .needs(ManageUsers),
        Endpoint::get("/api/v1/users", "List your team", list_users).needs(ManageUsers),
        Endpoint::post("/api/v1/invitations", "Invite a user", invite)
            .needs(ManageUsers)
            .creates(),
        Endpoint::post(
            "/api/v1/users/{userId}/roles",
            "Replace a user's roles",
            change_roles,
        )
        .needs(ManageUsers),
        Endpoint::post("/api/v1/users/{userId}/disable", "Disable a user", disable)
            .needs(ManageUsers),
        Endpoint::post("/api/v1/users/{userId}/enable", "Enable a user", enable).needs(ManageUsers),
    ];
    Section {
        title: "Tenants and users",
        endpoints,
    }
}

pub fn api_keys() -> Section {
    let endpoints = [
        Endpoint::post("/api/v1/api-keys", "Create an API key", create_key).creates(),
        Endpoint::post(
            "/api/v1/api-keys/{keyId}/rotate",
            "Rotate an API key",
            rotate_key,
        )
        .notes("Makes a successor with the same privileges and length of life.")
        .creates(),
        Endpoint::get("/api/v1/api-keys", "List API keys", list_keys),
        Endpoint::delete("/api/v1/api-keys/{keyId}", "Revoke an API key", revoke_key),
    ];
    Section {
        title: "API keys",
        endpoints: endpoints
            .map(|endpoint| endpoint.needs(ManageApiKeys))
            .into(),
    }
}

pub fn logs() -> Section {
    let endpoints = vec![
        Endpoint::get("/api/v1/audit", "Read the audit log", list_audit).needs(ViewAudit),
        Endpoint::get("/api/v1/outbox", "Read the outbox", list_outbox)
            .notes("Email and SMS, newest first. A body is shown only where no provider is set to carry it. Keywords search the recipient.")
            .needs(ViewOutbox),
    ];
    Section {
        title: "Logs",
        endpoints,
    }
}

async fn create_tenant(Body(tenant): Body<NewTenant>) -> Result<Tenant> {
    Ok(accounts::create_tenant(tenant).await?)
}

async fn list_tenants((): ()) -> Result<Records<Tenant>> {
    Ok(accounts::list_tenants().await?.into())
}

#[derive(Deserialize, ToSchema)]
struct Renaming {
    name: String,
}

async fn rename_tenant(
    (PathId(id), Body(new)): (PathId<TenantId>, Body<Renaming>),
) -> Result<Success> {
    Ok(accounts::rename_tenant(id, new.name).await?.into())
}

async fn preview_closing(PathId(id): PathId<TenantId>) -> Result<Closing> {
    Ok(accounts::preview_closing(id).await?)
}

async fn close_merchant(PathId(id): PathId<TenantId>) -> Result<Closing> {
    Ok(accounts::close_merchant(id).await?)
}

async fn list_users((): ()) -> Result<Records<User>> {
    Ok(accounts::list_users(None).await?.into())
}

async fn list_users_of(PathId(tenant): PathId<TenantId>) -> Result<Records<User>> {
    Ok(accounts::list_users(Some(tenant)).await?.into())
}

async fn invite(Body(invitation): Body<NewInvitation>) -> Result<Invitation> {
    Ok(accounts::invite_user(invitation).await?)
}

#[derive(Deserialize, ToSchema)]
struct Roles {
    roles: Vec<Role>,
}

async fn change_roles((PathId(id), Body(new)): (PathId<UserId>, Body<Roles>)) -> Result<Success> {
    Ok(accounts::change_roles(id, new.roles)
        .await
        .map(Success::from)?)
}

async fn disable(PathId(id): PathId<UserId>) -> Result<Success> {
    Ok(accounts::disable_user(id).await.map(Success::from)?)
}

async fn enable(PathId(id): PathId<UserId>) -> Result<Success> {
    Ok(accounts::enable_user(id).await.map(Success::from)?)
}

async fn create_key(Body(key): Body<ApiKeyRequest>) -> Result<CreatedApiKey> {
    Ok(security::issue_api_key(key).await?)
}

async fn list_keys((): ()) -> Result<Records<ApiKey>> {
    Ok(accounts::list_api_keys().await?.into())
}

async fn revoke_key(PathId(id): PathId<ApiKeyId>) -> Result<Success> {
    Ok(accounts::revoke_api_key(id).await.map(Success::from)?)
}

async fn list_audit(Listing(query): Listing) -> Result<Page<AuditRecord>> {
    Ok(accounts::list_audit(query).await?.into())
}

async fn list_outbox(Listing(query): Listing) -> Result<Page<OutboxMessage>> {
    Ok(messaging::list_outbox(query).await?.into())
}

#[derive(serde::Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Overlap {
    /// How long the old key goes on working: 0 to 720, and 24 unless given.
    overlap_hours: Option<i32>,
}

async fn rotate_key(
    (PathId(id), Body(overlap)): (PathId<ApiKeyId>, Body<Overlap>),
) -> Result<CreatedApiKey> {
    Ok(security::rotate_api_key(id, overlap.overlap_hours).await?)
}
