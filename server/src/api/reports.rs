//! Verification results and the decisions on them.

use countersign::Privilege::{DecideReports, ListReports, ViewReport};
use countersign::Result;
use countersign::console::casework::AnyReport;
use countersign::kernel::ids::ReportId;
use countersign::verification::records::{DocumentType, ReportStatus};
use countersign::verification::reports::{
    Checked, Decided, Decision, MergePreview, MergeRequest, Merged, Overturning, ReportCheck,
    ReportRow,
};
use countersign_app::functions::{on_findings, proofs, reports};
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, DecisionBody, Listing, PathId},
    reply::Success,
    table::{Column, Filter, Table},
};
use crate::refusal::envelope::Envelope;

pub fn section() -> Section {
    let endpoints = vec![
        Endpoint::get(format!("{IDENTITY}/results"), "List results", list)
            .notes("Filters: `status`, `documentType`, `createdAt_start` and `createdAt_end`. Sorts: `createdAt`, `submittedAt`, `clearedAt`, `name`, `status`, `documentType` and `documentNumber`. Keywords search names, document numbers and email addresses. `addressResultId` gives the ID reports of the customer who sent that proof of address.")
            .needs(ListReports),
        Endpoint::get(format!("{IDENTITY}/report/{{reportId}}"), "Get a report", view)
            .notes("An ID report, or a proof, which has a `type`. A merchant sees a report once its customer has consented, and never the analysis. A reviewer's view moves a submitted report to `processing`. Picture links expire.")
            .needs(ViewReport),
        Endpoint::post(format!("{IDENTITY}/report/decision"), "Clear or reject a report", decide)
            .notes("For an ID report or a proof. If another customer was cleared with the same document number, the reply has `duplicate` and nothing changes. A second decision is a 409. So is a clearance that something blocks: its `status` is `blocked`, and `concerns` say what would lift that. On a clearance that waits for a second look, `cleared` upholds it and `rejected` overturns it.")
            .needs(DecideReports),
        Endpoint::post(format!("{IDENTITY}/report/{{reportId}}/check"), "Check corrected fields", check)
            .notes("Gives the checks and concerns that a clearance with these fields would meet. It saves no field and decides nothing, but a name that matches a watchlist opens a hit.")
            .needs(DecideReports),
        Endpoint::post(format!("{IDENTITY}/report/{{reportId}}/overturn"), "Overturn a clearance", overturn)
            .notes("The report is rejected for good, and every request that relied on it is retracted. The report's `relyingMerchants` says who will be told.")
            .needs(DecideReports),
        Endpoint::post(format!("{IDENTITY}/report/{{reportId}}/delete"), "Delete a report", delete)
            .notes("The report is kept, masked, with the status `deleted`. Requests that relied on it are retracted.")
            .needs(DecideReports)
            .refuses_with(Envelope::Notification("Deletion failed. Please try again.")),
        Endpoint::post(format!("{IDENTITY}/report/{{reportId}}/analyse"), "Analyse a report", analyse)
            .notes("For a report that came in without models, or whose analysis broke off. Every other is analysed when it is submitted.")
            .needs(DecideReports),
        Endpoint::post(format!("{IDENTITY}/merge-reports"), "Merge reports", merge)
            .notes("The primary takes in the pictures, missing fields, requests and grants of the others, which become `duplicated`. A cleared report is never merged into one that is not: it becomes the primary, and `primaryId` says so. All of it happens, or none.")
            .needs(DecideReports),
        Endpoint::post(format!("{IDENTITY}/merge-reports/preview"), "Preview a merge", preview)
            .notes("Changes nothing. With `reportId` alone it lists the reports that share a face or a number.")
            .needs(DecideReports),
    ];
    Section {
        title: "Results",
        endpoints,
    }
}

async fn list(Listing(query): Listing) -> Result<Table<ReportRow>> {
    use DocumentType::{DriverLicence, NationalIdCard, Passport, ResidencePermit, VoterId};
    use ReportStatus::{Cleared, Flagged, New, Processing, Rejected, Submitted};
    let columns = vec![
        Column::sensitive_name("/identity/report/{id}/details"),
        Column::status(),
        Column::document_type(),
    ];
    let filters = vec![
        Filter::multi_select(
            "status",
            "Status",
            &[Cleared, Rejected, Flagged, Processing, Submitted, New],
        ),
        Filter::multi_select(
            "documentType",
            "Document Type",
            &[
                VoterId,
                Passport,
                DriverLicence,
                NationalIdCard,
                ResidencePermit,
            ],
        ),
    ];
    let applied = query.filters.clone();
    Ok(Table::new(
        reports::list_reports(query).await?,
        columns,
        filters,
        applied,
    ))
}

async fn view(PathId(id): PathId<ReportId>) -> Result<AnyReport> {
    Ok(proofs::open_report(id).await?)
}

async fn decide(DecisionBody(decision, version): DecisionBody<Decision>) -> Result<Decided> {
    Ok(on_findings(version, reports::decide_report(decision)).await?)
}

async fn check(
    (PathId(id), DecisionBody(typed, version)): (PathId<ReportId>, DecisionBody<ReportCheck>),
) -> Result<Checked> {
    Ok(on_findings(version, reports::check_report(id, typed)).await?)
}

async fn overturn(
    (PathId(id), Body(input)): (PathId<ReportId>, Body<Overturning>),
) -> Result<Success> {
    Ok(reports::overturn_report(id, input).await?.into())
}

async fn delete(PathId(id): PathId<ReportId>) -> Result<Deleted> {
    reports::delete_report(id).await?;
    Ok(Deleted {})
}

async fn analyse(PathId(id): PathId<ReportId>) -> Result<Success> {
    Ok(reports::analyse_report(id).await?.into())
}

async fn merge(DecisionBody(order, version): DecisionBody<MergeRequest>) -> Result<Merged> {
    Ok(on_findings(version, reports::merge_reports(order)).await?)
}

async fn preview(Body(order): Body<MergeRequest>) -> Result<MergePreview> {
    Ok(reports::preview_merge(order).await?)
}

#[derive(Serialize, ToSchema)]
pub struct Deleted {}
