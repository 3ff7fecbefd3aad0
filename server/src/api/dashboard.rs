//! The dashboard's summary and its categories.

use std::collections::BTreeMap;

use axum::extract::Request;
use countersign::Privilege::ListReports;
use countersign::console::attention::Attention;
use countersign::console::dashboard::{DateRange, Summary};
use countersign::verification::reports::ReportRow;
use countersign::{Error, Result};
use countersign_app::functions::dashboard;
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, Input, path_parameters},
};

pub fn section() -> Section {
    let path = format!("{IDENTITY}/dashboard/summary");
    let endpoints = vec![
        Endpoint::get(&path, "Get the summary", summary)
            .notes("Each list holds the newest 100, and `counts` the exact totals. Recent means the last 7 days.")
            .needs(ListReports),
        Endpoint::post(format!("{path}/{{documentType}}/{{category}}"), "Get one category", category)
            .notes("`documentType` is `id` or `trn`, and `category` is `recentlyVerified`, `verified`, `processing` or `expired`. The list is named after both, as in `recentlyVerifiedIds`.")
            .needs(ListReports),
        Endpoint::get("/api/v1/attention", "Get what needs attention", attention).needs(ListReports),
    ];
    Section {
        title: "Dashboard",
        endpoints,
    }
}

async fn attention((): ()) -> Result<Attention> {
    Ok(dashboard::view_attention().await?)
}

async fn summary((): ()) -> Result<Summary> {
    Ok(dashboard::dashboard_summary().await?)
}

async fn category((path, Body(dates)): (CategoryPath, Body<DateRange>)) -> Result<CategoryList> {
    let found = dashboard::dashboard_category(path.document_type, path.category, dates).await?;
    let name = found.list_name();
    Ok(CategoryList {
        counts: [(name.clone(), found.count)].into(),
        list: [(name, found.records)].into(),
    })
}

#[derive(Serialize, ToSchema)]
struct CategoryList {
    #[serde(flatten)]
    list: BTreeMap<String, Vec<ReportRow>>,
    /// The exact total, under the list's name. The list holds the newest 100.
    counts: BTreeMap<String, i64>,
}

struct CategoryPath {
    document_type: String,
    category: String,
}

impl Input for CategoryPath {
    async fn read(request: &mut Request) -> Result<Self> {
        let [(_, document_type), (_, category)] =
            <[_; 2]>::try_from(path_parameters(request).await?)
                .map_err(|_| Error::internal("`CategoryPath` needs a path with two parameters"))?;
        Ok(Self {
            document_type,
            category,
        })
    }
}
