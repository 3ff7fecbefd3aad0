//! Face authentication.

use std::mem::take;

use axum::extract::Request;
use countersign::Privilege::{ListReports, ManageRequests, ViewReport};
use countersign::kernel::ids::{AuthenticationId, RequestId};
use countersign::verification::authentications::{
    AuthenticationDocument, AuthenticationRow, AuthenticationStatus, AuthenticationView,
    DocumentReceived, NewAuthentication, Started,
};
use countersign::{Error, Result};
use countersign_app::functions::authentications;
use serde_json::{Value, json};

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, Input, Listing, PathId, describe_form, picture},
    openapi::Schemas,
    table::{Column, Filter, Table},
};
use crate::{refusal::envelope::Envelope, upload};

pub fn section() -> Section {
    let at = |rest| format!("{IDENTITY}/authentication/{rest}");
    let endpoints = vec![
        Endpoint::post(at("initiate"), "Start a face authentication", start)
            .notes("The customer of the request is sent `authenticationUrl`. Their selfie is compared with the cleared report that they shared, or with an ID.")
            .needs(ManageRequests)
            .creates(),
        Endpoint::post(at("request"), "Submit an ID for authentication", submit)
            .notes("The ID is read at once. A visa is a 400, and a picture without readable text is a 500. If `resultId` is the request's own, an authentication is started for it.")
            .needs(ManageRequests)
            .creates()
            .refuses_with(Envelope::Error),
        Endpoint::get(at("results"), "List face authentications", list)
            .notes("Filters: `status`, `createdAt_start` and `createdAt_end`. Sorts: `createdAt`, `name` and `status`.")
            .needs(ListReports),
        Endpoint::get(at("results/{resultId}"), "Get a face authentication", view).notes("Only staff see `analysis`.").needs(ViewReport),
    ];
    Section {
        title: "Face authentication",
        endpoints,
    }
}

async fn start(Body(input): Body<NewAuthentication>) -> Result<Started> {
    Ok(authentications::start_authentication(input).await?)
}

async fn submit(input: AuthenticationDocument) -> Result<DocumentReceived> {
    Ok(authentications::submit_document(input).await?)
}

async fn list(Listing(query): Listing) -> Result<Table<AuthenticationRow>> {
    let columns = vec![
        Column::sensitive_name("/identity/authentications/{id}"),
        Column::status(),
        Column::document_type(),
    ];
    let filters = vec![Filter::multi_select(
        "status",
        "Status",
        AuthenticationStatus::ALL,
    )];
    let applied = query.filters.clone();
    Ok(Table::new(
        authentications::list_authentications(query).await?,
        columns,
        filters,
        applied,
    ))
}

async fn view(PathId(id): PathId<AuthenticationId>) -> Result<AuthenticationView> {
    Ok(authentications::view_authentication(id).await?)
}

impl Input for AuthenticationDocument {
    async fn read(request: &mut Request) -> Result<Self> {
        let upload = upload::read(take(request)).await?;
        Ok(Self {
            result_id: AuthenticationId::parse("resultId", upload.fields.get("resultId"))?,
            request_id: RequestId::parse("requestId", upload.fields.get("requestId"))?,
            file: upload
                .files?
                .remove("file")
                .ok_or_else(|| Error::invalid("file", "Attach a picture of the ID."))?,
        })
    }

    fn describe(operation: &mut Value, schemas: &mut Schemas) {
        let properties = json!({ "file": picture(), "resultId": schemas.of::<AuthenticationId>(), "requestId": schemas.of::<RequestId>() });
        describe_form(operation, &["file", "resultId", "requestId"], properties);
    }
}
