//! Requests from a file, and a merchant's branding.

use countersign::Privilege::{ManageBranding, ManageRequests};
use countersign::Result;
use countersign::kernel::ids::BatchId;
use countersign::tenancy::branding::{Brand, BrandChange};
use countersign::verification::requests::{Batch, BatchOptions};
use countersign_app::functions::{branding, requests};

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, File, PathId},
    reply::Success,
};

pub fn batches() -> Section {
    let path = |rest| format!("{IDENTITY}/request-batches{rest}");
    let endpoints = [
        Endpoint::post(path(""), "Preview a file of requests", preview).notes("CSV or .xlsx with `name` and `email` or `phone`, and optionally `reference` and `originator`. Nothing is sent.").creates(),
        Endpoint::get(path("/{batchId}"), "Get a batch", view).notes("It is kept for a day."),
        Endpoint::post(path("/{batchId}/send"), "Send a batch", send).notes("A job makes the requests, each once."),
    ];
    Section {
        title: "Bulk requests",
        endpoints: endpoints
            .map(|endpoint| endpoint.needs(ManageRequests))
            .into(),
    }
}

pub fn branding() -> Section {
    let endpoints = [
        Endpoint::get("/api/v1/branding", "Get the branding", brand),
        Endpoint::put(
            "/api/v1/branding",
            "Set the colour and reminders",
            change_brand,
        ),
        Endpoint::post("/api/v1/branding/logo", "Upload a logo", set_logo),
        Endpoint::delete("/api/v1/branding/logo", "Remove the logo", remove_logo),
    ];
    Section {
        title: "Branding",
        endpoints: endpoints
            .map(|endpoint| endpoint.needs(ManageBranding))
            .into(),
    }
}

async fn preview(File(file): File) -> Result<Batch> {
    Ok(requests::preview_batch(file).await?)
}

async fn view(PathId(id): PathId<BatchId>) -> Result<Batch> {
    Ok(requests::view_batch(id).await?)
}

async fn send((PathId(id), Body(order)): (PathId<BatchId>, Body<BatchOptions>)) -> Result<Success> {
    Ok(requests::send_batch(id, order).await?.into())
}

async fn brand((): ()) -> Result<Brand> {
    Ok(branding::view_brand().await?)
}

async fn change_brand(Body(change): Body<BrandChange>) -> Result<Success> {
    Ok(branding::change_brand(change).await?.into())
}

async fn set_logo(File(picture): File) -> Result<Success> {
    Ok(branding::set_logo(Some(picture)).await?.into())
}

async fn remove_logo((): ()) -> Result<Success> {
    Ok(branding::set_logo(None).await?.into())
}
