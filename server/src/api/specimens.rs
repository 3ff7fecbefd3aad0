//! The generator of test documents.

use axum::extract::Request;
use countersign::Privilege::ManageRequests;
use countersign::Result;
use countersign::journeys::specimens::{
    IdType, Specimen, SpecimenRequest, TemplateView, Templates,
};
use countersign_app::functions::specimens;

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, Input, path_parameters},
};

pub fn section() -> Section {
    let at = |rest| format!("{IDENTITY}/id-generator/{rest}");
    let endpoints = [
        Endpoint::get(at("templates"), "List specimen templates", list).notes("Outside a sandbox, every endpoint of this section is a 403."),
        Endpoint::get(at("template/{idType}"), "Get a specimen template", view)
            .notes("`idType` is `driverLicence`, `passport`, `voterId`, `nationalIdentificationCard`, `trn` or `residencePermit`. The links last eight hours."),
        Endpoint::post(at("generate-text"), "Generate a specimen", generate).notes("A made-up person's fields with their places, and links to the finished pictures."),
        Endpoint::post(at("refresh-text"), "Generate another specimen", generate).notes("The same as `generate-text`."),
    ];
    Section {
        title: "Specimens",
        endpoints: endpoints
            .map(|endpoint| endpoint.needs(ManageRequests))
            .into(),
    }
}

async fn list((): ()) -> Result<Templates> {
    Ok(specimens::list_templates().await?)
}

async fn view(id_type: IdType) -> Result<TemplateView> {
    Ok(specimens::view_template(id_type).await?)
}

async fn generate(Body(order): Body<SpecimenRequest>) -> Result<Specimen> {
    Ok(specimens::generate_specimen(order).await?)
}

impl Input for IdType {
    async fn read(request: &mut Request) -> Result<Self> {
        let (name, value) = path_parameters(request).await?.pop().unwrap_or_default();
        Self::parse(&name, &value)
    }
}
