//! The TRN register and the ticket register.

use std::mem::take;

use axum::extract::Request;
use countersign::Privilege::ManageRegisters;
use countersign::Result;
use countersign::kernel::ids::ImportId;
use countersign::kernel::tabular::DateOrder;
use countersign::people::registers::{Edition, ImportView, Register, RegisterView};
use countersign_app::functions::registers;
use serde_json::{Value, json};

use super::{
    Section,
    endpoint::Endpoint,
    input::{Input, PathId},
    openapi::Schemas,
    reply::Records,
};
use crate::upload;

pub fn section() -> Section {
    let path = |rest| format!("/api/v1/registers{rest}");
    let endpoints = [
        Endpoint::get(path(""), "List registers", list),
        Endpoint::post(path("/imports"), "Upload an edition", import)
            .notes("A job reads the file, and the import then becomes `ready` or `refused`. No register changes yet.")
            .creates(),
        Endpoint::get(path("/imports/{importId}"), "Get an import", view).notes("Its progress, and then its preview or its faults."),
        Endpoint::post(path("/imports/{importId}/accept"), "Put an import in force", accept).notes("A ready import replaces the whole register."),
        Endpoint::post(path("/imports/{importId}/discard"), "Discard an import", discard).notes("Discarding the one in force leaves the register without data."),
    ];
    Section {
        title: "Registers",
        endpoints: endpoints
            .map(|endpoint| endpoint.needs(ManageRegisters))
            .into(),
    }
}

async fn list((): ()) -> Result<Records<RegisterView>> {
    Ok(registers::list_registers().await?.into())
}

async fn import(Uploaded(edition, file): Uploaded) -> Result<ImportView> {
    Ok(registers::upload_register(edition, file).await?)
}

async fn view(PathId(id): PathId<ImportId>) -> Result<ImportView> {
    Ok(registers::view_import(id).await?)
}

async fn accept(PathId(id): PathId<ImportId>) -> Result<ImportView> {
    Ok(registers::put_in_force(id).await?)
}

async fn discard(PathId(id): PathId<ImportId>) -> Result<ImportView> {
    Ok(registers::discard_import(id).await?)
}

struct Uploaded(Edition, Vec<u8>);

impl Input for Uploaded {
    async fn read(request: &mut Request) -> Result<Self> {
        let upload::Upload {
            fields,
            files,
            batch,
        } = upload::read(take(request)).await?;
        let (edition, file) = Edition::of_upload(|name| fields.opt(name), files.map(|_| batch))?;
        Ok(Self(edition, file))
    }

    fn describe(operation: &mut Value, schemas: &mut Schemas) {
        let properties = json!({
            "register": schemas.of::<Register>(),
            "files": { "type": "string", "format": "binary", "description": "One CSV or .xlsx file of up to 25 MB." },
            "asOf": { "type": "string", "format": "date", "description": "The date of the data. The default is today." },
            "dateOrder": schemas.of::<DateOrder>(),
        });
        let schema = json!({ "type": "object", "required": ["register", "files"], "properties": properties });
        operation["requestBody"] =
            json!({ "required": true, "content": { "multipart/form-data": { "schema": schema } } });
    }
}
