//! The lists that identities are screened against.

use std::mem::take;

use axum::extract::Request;
use countersign::Privilege::{ManageWatchlists, ReadIdentities};
use countersign::kernel::ids::WatchlistId;
use countersign::kernel::tabular::DateOrder;
use countersign::people::screening::lists::{Imported, Upload, Watchlists};
use countersign::{Error, Result};
use countersign_app::functions::watchlists;
use serde_json::{Value, json};

use super::{
    CIS, Section, endpoint::Endpoint, input::Input, object::ObjectId, openapi::Schemas,
    reply::Records,
};
use crate::upload;

pub fn section() -> Section {
    let path = |rest| format!("{CIS}/watchlists{rest}");
    let endpoints = vec![
        Endpoint::get(path(""), "List watchlists", list)
            .notes("The operator's lists and the tenant's own, with their age.")
            .needs(ReadIdentities),
        Endpoint::post(path(""), "Import watchlists", import)
            .notes("The format is found from the content. A list replaces its last edition, and importing the same again changes nothing. One faulty file refuses them all.")
            .needs(ManageWatchlists),
        Endpoint::post(path("/refresh"), "Download the scheduled lists now", refresh)
            .notes("For the operator. The downloads run as a job, and the list of watchlists shows how they went.")
            .needs(ManageWatchlists)
            .no_content(),
        Endpoint::delete(path("/{watchlistId}"), "Delete a watchlist", delete)
            .needs(ManageWatchlists)
            .no_content(),
    ];
    Section {
        title: "Watchlists",
        endpoints,
    }
}

async fn list((): ()) -> Result<Watchlists> {
    Ok(watchlists::list_watchlists().await?)
}

async fn import(upload: Upload) -> Result<Records<Imported>> {
    Ok(watchlists::import_watchlists(upload).await?.into())
}

async fn refresh((): ()) -> Result<()> {
    Ok(watchlists::refresh_watchlists().await?)
}

async fn delete(ObjectId(id): ObjectId<WatchlistId>) -> Result<()> {
    Ok(watchlists::delete_watchlist(id).await?)
}

impl Input for Upload {
    async fn read(request: &mut Request) -> Result<Self> {
        let posted = upload::read(take(request)).await?;
        if let Some(stray) = posted.files?.into_keys().next() {
            return Err(Error::invalid(
                stray,
                "Send each file in a field named `files`.",
            ));
        }
        let order = posted.fields.opt("dateOrder");
        Ok(Self {
            files: posted.batch,
            name: posted.fields.opt("name"),
            date_order: order
                .map(|order| DateOrder::parse("dateOrder", &order))
                .transpose()?,
            allow_shrink: match posted.fields.get("allowShrink") {
                "true" => true,
                "false" | "" => false,
                _ => return Err(Error::invalid("allowShrink", "Send true or false.")),
            },
        })
    }

    fn describe(operation: &mut Value, schemas: &mut Schemas) {
        let properties = json!({
            "files": {
                "type": "array",
                "items": { "type": "string", "format": "binary" },
                "description": "Up to 8 files of 25 MB: OFAC's CSV files, the UN's XML, or your own CSV.",
            },
            "name": { "type": "string", "description": "The name of your own list. The default is its file's." },
            "dateOrder": schemas.of::<DateOrder>(),
            "allowShrink": { "type": "boolean", "description": "Accept a list that looks cut short." },
        });
        let schema = json!({ "type": "object", "required": ["files"], "properties": properties });
        operation["requestBody"] =
            json!({ "required": true, "content": { "multipart/form-data": { "schema": schema } } });
    }
}
