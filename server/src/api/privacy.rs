//! Erasure, holds, a person's export, retention, and the audit chain.

use axum::{Json, response::Response};
use countersign::Privilege::{ErasePeople, ManageSystem, ViewAudit};
use countersign::Result;
use countersign::console::privacy::{DataKind, Privacy, RetentionPeriod};
use countersign::kernel::ids::Prefixed;
use countersign::platform::audit::Verification;
use countersign_app::functions::privacy;
use serde::Deserialize;
use utoipa::ToSchema;

use super::{
    Section,
    endpoint::Endpoint,
    identities::{PathIdentity, path},
    input::{Body, PathWord},
    object::ObjectId,
    reply::{Records, Success, attachment},
};

pub fn section() -> Section {
    let of_a_person = [
        Endpoint::post(path("/erase"), "Erase a person", erase)
            .notes("Irreversible. It takes merged records along, and works on a deleted identity too. A legal hold is a 409 `legal_hold`, whose `detail` has the reason.")
            .no_content(),
        Endpoint::get(path("/privacy"), "See what an erasure would meet", view),
        Endpoint::download(path("/export"), "Export a person", "application/json", export).notes("All that is held on them, by table, with the pictures in base64."),
        Endpoint::put(path("/legal-hold"), "Place a legal hold", hold).no_content(),
        Endpoint::delete(path("/legal-hold"), "Release a legal hold", release).no_content(),
    ];
    let mut endpoints =
        Vec::from(of_a_person.map(|endpoint| endpoint.needs(ErasePeople).names_tenant()));
    endpoints.extend([
        Endpoint::get("/api/v1/retention", "List retention periods", list).needs(ManageSystem),
        Endpoint::post(
            "/api/v1/retention/{kind}/preview",
            "Preview a retention period",
            preview,
        )
        .needs(ManageSystem),
        Endpoint::put("/api/v1/retention/{kind}", "Set a retention period", set)
            .needs(ManageSystem),
        Endpoint::post("/api/v1/audit/verify", "Verify the audit log", verify)
            .notes("For the operator.")
            .needs(ViewAudit),
    ]);
    Section {
        title: "Privacy",
        endpoints,
    }
}

async fn erase(ObjectId(id): PathIdentity) -> Result<()> {
    Ok(privacy::erase_identity(id).await?)
}

async fn view(ObjectId(id): PathIdentity) -> Result<Privacy> {
    Ok(privacy::view_privacy(id).await?)
}

async fn export(ObjectId(id): PathIdentity) -> Result<Response> {
    let name = format!("{}.json", id.prefixed());
    Ok(attachment(
        "application/json",
        &name,
        Json(privacy::export_person(id).await?),
    ))
}

#[derive(Deserialize, ToSchema)]
struct Holding {
    reason: String,
}

async fn hold((ObjectId(id), Body(holding)): (PathIdentity, Body<Holding>)) -> Result<()> {
    Ok(privacy::place_hold(id, holding.reason).await?)
}

async fn release(ObjectId(id): PathIdentity) -> Result<()> {
    Ok(privacy::release_hold(id).await?)
}

async fn list((): ()) -> Result<Records<RetentionPeriod>> {
    Ok(privacy::list_retention().await?.into())
}

#[derive(Deserialize, ToSchema)]
struct Keeping {
    /// Null for good.
    days: Option<i32>,
}

async fn preview(
    (PathWord(kind), Body(keeping)): (PathWord, Body<Keeping>),
) -> Result<RetentionPeriod> {
    Ok(privacy::preview_retention(DataKind::parse("kind", &kind)?, keeping.days).await?)
}

async fn set((PathWord(kind), Body(keeping)): (PathWord, Body<Keeping>)) -> Result<Success> {
    Ok(
        privacy::set_retention_period(DataKind::parse("kind", &kind)?, keeping.days)
            .await?
            .into(),
    )
}

#[derive(Deserialize, ToSchema)]
struct Verifying {
    checkpoint: Option<String>,
}

async fn verify(Body(verifying): Body<Verifying>) -> Result<Verification> {
    Ok(privacy::verify_audit(verifying.checkpoint).await?)
}
