//! The state of the installation.

use countersign::Privilege::{ManageSystem, ManageTenants};
use countersign::Result;
use countersign::console::checklist::Checklist;
use countersign::operate::health::Health;
use countersign::platform::features::Features;
use countersign_app::functions::health;
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    Section,
    endpoint::Endpoint,
    input::{Body, PathWord},
    reply::Success,
};

pub fn section() -> Section {
    let endpoints = vec![
        Endpoint::get("/api/v1/system/features", "See which features are switched off", features),
        Endpoint::put("/api/v1/system/features", "Switch features off and on", set_features).notes("For every tenant. New work for a feature that is off is refused, and its records stay.").needs(ManageSystem),
        Endpoint::get(
            "/api/v1/system/checklist",
            "Get the first-run checklist",
            checklist,
        )
        .needs(ManageTenants),
        Endpoint::get(
            "/api/v1/system/health",
            "Get the health of jobs and providers",
            view,
        )
        .needs(ManageSystem),
        Endpoint::post("/api/v1/system/jobs/{name}/retry", "Retry jobs", retry_jobs)
            .notes("The failed and the postponed ones of this kind.")
            .needs(ManageSystem),
        Endpoint::post(
            "/api/v1/system/messages/retry",
            "Retry messages",
            retry_messages,
        )
        .notes("Those that were given up on in the last three days.")
        .needs(ManageSystem),
    ];
    Section {
        title: "System",
        endpoints,
    }
}

#[derive(Serialize, ToSchema)]
struct Retried {
    retried: u64,
}

async fn checklist((): ()) -> Result<Checklist> {
    Ok(health::view_checklist().await?)
}

async fn view((): ()) -> Result<Health> {
    Ok(health::view_health().await?)
}

async fn retry_jobs(PathWord(name): PathWord) -> Result<Retried> {
    Ok(Retried {
        retried: health::retry_jobs(name).await?,
    })
}

async fn retry_messages((): ()) -> Result<Retried> {
    Ok(Retried {
        retried: health::retry_messages().await?,
    })
}

async fn features((): ()) -> Result<Features> {
    Ok(health::view_features().await?)
}

async fn set_features(Body(features): Body<Features>) -> Result<Success> {
    Ok(health::set_features(features).await?.into())
}
