//! The lists that identities are screened against.

use std::mem::take;

use axum::extract::Request;
use countersign::Privilege::{ManageWatchlists, ReadIdentities};
use countersign::kernel::ids::WatchlistId;
use countersign::kernel::tabular::DateOrder;
use countersign::people::screening::lists::{Imported, Publisher, Upload, Watchlists};
use countersign::people::screening::{ListCategory, ScreeningPolicy};
use countersign::{Error, Result};
use countersign_app::functions::watchlists;
use serde_json::{Value, json};

use super::{
    CIS, Section,
    endpoint::Endpoint,
    input::{Body, Input, PathWord},
    object::ObjectId,
    openapi::Schemas,
    reply::Records,
};
use crate::upload;

pub fn section() -> Section {
    let path = |rest| format!("{CIS}/watchlists{rest}");
    let endpoints = vec![
        Endpoint::get(path(""), "List watchlists", list)
            .notes("The operator's lists and the tenant's own, with their age. The operator also gets the lists that can be switched on.")
            .needs(ReadIdentities),
        Endpoint::post(path(""), "Import watchlists", import)
            .notes("The format is found from the content. A list replaces its last edition, and importing the same again changes nothing. One faulty file refuses them all.")
            .needs(ManageWatchlists),
        Endpoint::post(path("/refresh"), "Download the scheduled lists now", refresh)
            .notes("For the operator. The downloads run as a job, and the list of watchlists shows how they went.")
            .needs(ManageWatchlists)
            .no_content(),
        Endpoint::put(format!("{CIS}/watchlist-publishers/{{publisher}}"), "Switch a publisher's list on", switch_on)
            .notes("For the operator. `publisher` is one of those in the list of watchlists, such as `ofac-sdn`. A job downloads the list, and it is kept fresh.")
            .needs(ManageWatchlists)
            .no_content(),
        Endpoint::delete(format!("{CIS}/watchlist-publishers/{{publisher}}"), "Switch a publisher's list off", switch_off)
            .notes("For the operator. The list is deleted too.")
            .needs(ManageWatchlists)
            .no_content(),
        Endpoint::put(format!("{CIS}/screening-policy"), "Set the sensitivity of screening", set_policy)
            .notes("For the operator. It applies to every tenant, and a change screens everyone again.")
            .needs(ManageWatchlists)
            .no_content(),
        Endpoint::delete(path("/{watchlistId}"), "Delete a watchlist", delete)
            .notes("Its open hits lapse. A publisher's list is switched off too.")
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

async fn switch_on(PathWord(publisher): PathWord) -> Result<()> {
    Ok(watchlists::switch_on_watchlist(Publisher::parse("publisher", &publisher)?).await?)
}

async fn switch_off(PathWord(publisher): PathWord) -> Result<()> {
    Ok(watchlists::switch_off_watchlist(Publisher::parse("publisher", &publisher)?).await?)
}

async fn set_policy(Body(policy): Body<ScreeningPolicy>) -> Result<()> {
    Ok(watchlists::set_screening_policy(policy).await?)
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
            category: posted.fields.choice("category", ListCategory::parse)?,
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
                "description": "Up to 8 files of 25 MB: those of OFAC, the US Consolidated Screening List, the UN, the EU, the UK or OpenSanctions, or your own CSV. Each may be packed with gzip.",
            },
            "name": { "type": "string", "description": "The name of your own list, or of one from OpenSanctions. The default is its file's." },
            "category": schemas.of::<ListCategory>(),
            "dateOrder": schemas.of::<DateOrder>(),
            "allowShrink": { "type": "boolean", "description": "Accept a list that looks cut short." },
        });
        let schema = json!({ "type": "object", "required": ["files"], "properties": properties });
        operation["requestBody"] =
            json!({ "required": true, "content": { "multipart/form-data": { "schema": schema } } });
    }
}
