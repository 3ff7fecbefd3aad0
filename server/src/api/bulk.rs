//! Requests from a file.

use axum::response::Response;
use countersign::Privilege::ManageRequests;
use countersign::Result;
use countersign::console::exports;
use countersign::kernel::ids::BatchId;
use countersign::verification::requests::{Batch, BatchOptions};
use countersign_app::functions::{current, requests};

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, File, PathId},
    reply::{CSV, Success, attachment},
};

pub fn section() -> Section {
    let path = |rest| format!("{IDENTITY}/request-batches{rest}");
    let endpoints = [
        Endpoint::post(path(""), "Preview a file of requests", preview).notes("CSV or .xlsx with `name` and `email` or `phone`, and optionally `reference` and `originator`. Nothing is sent.").creates(),
        Endpoint::get(path("/{batchId}"), "Get a batch", view).notes("It is kept for a day."),
        Endpoint::post(path("/{batchId}/send"), "Send a batch", send).notes("A job makes the requests, each once. It leaves out a row whose contact has an open request, unless `askAgain` is true."),
        Endpoint::download(path("/{batchId}/skipped"), "Download a batch's skipped rows", "text/csv", skipped).notes("The rows with a fault or an open request, each with its line and the reason. The file can be mended and uploaded again."),
    ];
    Section {
        title: "Bulk requests",
        endpoints: endpoints
            .map(|endpoint| endpoint.needs(ManageRequests))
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

async fn skipped(PathId(id): PathId<BatchId>) -> Result<Response> {
    let (platform, caller) = current()?;
    let file = exports::export_skipped_rows(&platform, &caller, id).await?;
    Ok(attachment(CSV, "skipped-rows.csv", file))
}
