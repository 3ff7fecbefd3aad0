//! Importing customers from a file.

use std::mem::take;

use axum::{extract::Request, response::Response};
use countersign::Privilege::ImportIdentities;
use countersign::Result;
use countersign::console::exports;
use countersign::kernel::ids::ImportId;
use countersign::people::imports::{CustomerImport, ImportOptions};
use countersign::people::screening::lists::ListFile;
use countersign_app::functions::{current, imports};
use serde_json::{Value, json};

use super::{
    Section,
    endpoint::Endpoint,
    input::{Body, Input, PathId},
    openapi::Schemas,
    reply::{CSV, Records, Success, attachment},
};
use crate::upload;

pub fn section() -> Section {
    let path = |rest| format!("/api/v1/customer-imports{rest}");
    let endpoints = [
        Endpoint::get(path(""), "List imports of customers", list).notes("Each is kept for seven days after its last step."),
        Endpoint::post(path(""), "Upload a file of customers", upload).notes("A job checks it, and the import then becomes `ready`. Nobody is imported yet.").creates(),
        Endpoint::get(path("/{importId}"), "Get an import of customers", view).notes("Its columns, preview, counts and first bad rows."),
        Endpoint::put(path("/{importId}/options"), "Say how to read the file", map).notes("It is then checked again. A field that `columns` leaves out keeps its column, and the other options are replaced."),
        Endpoint::post(path("/{importId}/start"), "Start an import of customers", start).notes("A job imports the sound rows, and the import then becomes `done`. No message is sent, and no webhook tells of the new identities."),
        Endpoint::download(path("/{importId}/bad-rows"), "Download an import's bad rows", "text/csv", bad_rows).notes("Each with its line and the cause. The file can be mended and uploaded again."),
        Endpoint::delete(path("/{importId}"), "Discard an import of customers", discard).notes("It stops, and the people who were imported stay."),
    ];
    Section {
        title: "Imports of customers",
        endpoints: endpoints
            .map(|endpoint| endpoint.needs(ImportIdentities))
            .into(),
    }
}

async fn list((): ()) -> Result<Records<CustomerImport>> {
    Ok(imports::list_customer_imports().await?.into())
}

async fn upload(Uploaded(file, options): Uploaded) -> Result<CustomerImport> {
    Ok(imports::upload_customers(file.name, file.bytes, options).await?)
}

async fn view(PathId(id): PathId<ImportId>) -> Result<CustomerImport> {
    Ok(imports::view_customer_import(id).await?)
}

async fn map(
    (PathId(id), Body(options)): (PathId<ImportId>, Body<ImportOptions>),
) -> Result<CustomerImport> {
    Ok(imports::map_customer_import(id, options).await?)
}

async fn start(PathId(id): PathId<ImportId>) -> Result<CustomerImport> {
    Ok(imports::start_customer_import(id).await?)
}

async fn bad_rows(PathId(id): PathId<ImportId>) -> Result<Response> {
    let (platform, caller) = current()?;
    Ok(attachment(
        CSV,
        "bad-rows.csv",
        exports::export_bad_rows(&platform, &caller, id).await?,
    ))
}

async fn discard(PathId(id): PathId<ImportId>) -> Result<Success> {
    Ok(imports::discard_customer_import(id).await?.into())
}

struct Uploaded(ListFile, ImportOptions);

impl Input for Uploaded {
    async fn read(request: &mut Request) -> Result<Self> {
        let upload::Upload {
            fields,
            files,
            batch,
        } = upload::read(take(request)).await?;
        let options = ImportOptions {
            verified_by: fields.opt("verifiedBy"),
            ..ImportOptions::default()
        };
        Ok(Self(ListFile::only(files.map(|_| batch))?, options))
    }

    fn describe(operation: &mut Value, _: &mut Schemas) {
        let properties = json!({
            "files": { "type": "string", "format": "binary", "description": "One CSV or .xlsx file of up to 25 MB." },
            "verifiedBy": { "type": "string", "description": "The vendor, unless a column names it." },
        });
        let schema = json!({ "type": "object", "required": ["files"], "properties": properties });
        operation["requestBody"] =
            json!({ "required": true, "content": { "multipart/form-data": { "schema": schema } } });
    }
}
