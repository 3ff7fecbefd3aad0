//! Requests from a file.

use countersign::Privilege::ManageRequests;
use countersign::Result;
use countersign::kernel::ids::BatchId;
use countersign::verification::requests::{Batch, BatchOptions};
use countersign_app::functions::requests;

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, File, PathId},
    reply::Success,
};

pub fn section() -> Section {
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

async fn preview(File(file): File) -> Result<Batch> {
    Ok(requests::preview_batch(file).await?)
}

async fn view(PathId(id): PathId<BatchId>) -> Result<Batch> {
    Ok(requests::view_batch(id).await?)
}

async fn send((PathId(id), Body(order)): (PathId<BatchId>, Body<BatchOptions>)) -> Result<Success> {
    Ok(requests::send_batch(id, order).await?.into())
}
