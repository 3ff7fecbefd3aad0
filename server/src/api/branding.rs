//! A merchant's logo, colour and reminders.

use countersign::tenancy::branding::{Brand, BrandChange};
use countersign::{Privilege::ManageBranding, Result};
use countersign_app::functions::branding;

use super::{
    Section,
    endpoint::Endpoint,
    input::{Body, File},
    reply::Success,
};

pub fn section() -> Section {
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
