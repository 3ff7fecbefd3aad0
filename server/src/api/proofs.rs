//! Proofs. They are read and decided through the routes of results.

use countersign::Privilege::{ListReports, ManageRequests};
use countersign::Result;
use countersign::kernel::ids::RequestId;
use countersign::verification::proofs::{CompanyChange, CompanyDraft, ProofRow};
use countersign::verification::records::{ReportStatus, RequestType};
use countersign_app::functions::proofs;

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, Listing, PathId},
    reply::Success,
    table::{Column, Filter, Table},
};

pub fn section() -> Section {
    let company = || format!("{IDENTITY}/requests/{{requestId}}/company");
    let endpoints = vec![
        Endpoint::get(format!("{IDENTITY}/proofs"), "List proofs", list)
            .notes("The reports of every type but `identity`. Read and decide one as you would any result. Filters: `type`, `status`, `createdAt_start` and `createdAt_end`. Sorts: `createdAt`, `submittedAt`, `clearedAt`, `name`, `type` and `status`. Keywords search names and what was stated.")
            .needs(ListReports),
        Endpoint::get(company(), "Get a company that is being entered", draft)
            .notes("For an `in-person` request, until its company is sent. It shows who would have to verify.")
            .needs(ManageRequests),
        Endpoint::post(company(), "Change a company that is being entered", change)
            .notes("For an `in-person` request. `documents` then sends the company as it stands, unless you give `entries` there.")
            .needs(ManageRequests),
    ];
    Section {
        title: "Proofs",
        endpoints,
    }
}

async fn list(Listing(query): Listing) -> Result<Table<ProofRow>> {
    use ReportStatus::{Cleared, Flagged, New, Processing, Rejected, Skipped, Submitted};
    let columns = vec![
        Column::sensitive_name("/identity/report/{id}/details"),
        Column::new("Type", "type"),
        Column::status(),
    ];
    let filters = vec![
        Filter::multi_select(
            "status",
            "Status",
            &[
                Cleared, Rejected, Flagged, Processing, Submitted, New, Skipped,
            ],
        ),
        Filter::multi_select("type", "Type", RequestType::PROOFS),
    ];
    let applied = query.filters.clone();
    Ok(Table::new(
        proofs::list_proofs(query).await?,
        columns,
        filters,
        applied,
    ))
}

async fn draft(PathId(id): PathId<RequestId>) -> Result<CompanyDraft> {
    Ok(proofs::view_company_draft(id).await?)
}

async fn change(
    (PathId(id), Body(change)): (PathId<RequestId>, Body<CompanyChange>),
) -> Result<Success> {
    Ok(proofs::change_company_in_person(id, change).await?.into())
}
