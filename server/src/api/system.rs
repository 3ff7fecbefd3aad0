//! The state of the installation.

use countersign::Privilege::{ManageSystem, ManageTenants};
use countersign::Result;
use countersign::console::checklist::Checklist;
use countersign::operate::health::Health;
use countersign_app::functions::health;
use serde::Serialize;
use utoipa::ToSchema;

use super::{Section, endpoint::Endpoint, input::PathWord};

pub fn section() -> Section {
    let endpoints = vec![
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
