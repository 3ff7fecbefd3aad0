//! All that is held on one customer, and the evidence of it.

use axum::response::Response;
use countersign::Privilege::ViewReport;
use countersign::Result;
use countersign::console::{dossier::Dossier, evidence};
use countersign::kernel::ids::SubjectId;
use countersign_app::functions::{current, dossiers};

use super::{Section, endpoint::Endpoint, input::PathId, reply::attachment};

const ZIP: &str = "application/zip";

pub fn section() -> Section {
    let endpoints = [
        Endpoint::get("/api/v1/customers/{id}", "Get a customer", view).notes(
            "One standing with its reason, and all that the caller may see of them. `id` is that of the customer, an identity, a request, a result or a hit. \
             It also needs the privileges to view requests and to read identities.",
        ),
        Endpoint::download("/api/v1/customers/{id}/evidence", "Download the evidence on a customer", ZIP, download)
            .notes("A PDF for an inspector, with the pictures, the data as JSON and a manifest of digests. It takes the same ids and privileges."),
    ];
    Section {
        title: "Customers",
        endpoints: endpoints.map(|endpoint| endpoint.needs(ViewReport)).into(),
    }
}

async fn view(PathId(id): PathId<SubjectId>) -> Result<Dossier> {
    Ok(dossiers::view_dossier(id).await?)
}

async fn download(PathId(id): PathId<SubjectId>) -> Result<Response> {
    let (platform, caller) = current()?;
    let archive = evidence::export_evidence(&platform, &caller, id).await?;
    Ok(attachment(ZIP, &archive.file_name, archive.bytes))
}
