//! TRN reports and the decisions on them.

use countersign::Privilege::{DecideReports, ListReports, ViewReport};
use countersign::Result;
use countersign::kernel::ids::ReportId;
use countersign::verification::records::{ReportStatus, TrnDocument};
use countersign::verification::trn::{
    TrnDecided, TrnDecision, TrnQuestion, TrnRow, TrnView, Validated,
};
use countersign_app::functions::trn;

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, Listing, PathId},
    reports::Deleted,
    table::{Column, Filter, Table},
};

pub fn section() -> Section {
    let path = |rest| format!("{IDENTITY}/trn/{rest}");
    let endpoints = vec![
        Endpoint::get(path("results"), "List TRN reports", list)
            .notes("For the operator's staff. Filters: `status`, `documentType`, `createdAt_start` and `createdAt_end`. Keywords search names, TRNs and email addresses.")
            .needs(ListReports),
        Endpoint::get(path("report/{reportId}"), "Get a TRN report", view)
            .notes("For the operator's staff. A reviewer's view moves a waiting report to `processing`.")
            .needs(ViewReport),
        Endpoint::post(path("validate"), "Validate a TRN", validate)
            .notes("Asks the register. `trnReport.status` is `completed` only when it has the TRN, and otherwise `not_found`, `no_register` or `unavailable`.")
            .needs(DecideReports),
        Endpoint::post(path("report/decision"), "Clear or reject a TRN report", decide)
            .notes("A clearance puts the TRN on the customer's ID reports and completes the requests that waited for it. If another customer has the TRN, the reply has `duplicate` and nothing changes.")
            .needs(DecideReports),
        Endpoint::post(path("report/{reportId}/delete"), "Delete a TRN report", delete)
            .notes("The report is kept, masked, with the status `deleted`.")
            .needs(DecideReports),
    ];
    Section {
        title: "TRNs",
        endpoints,
    }
}

async fn list(Listing(query): Listing) -> Result<Table<TrnRow>> {
    use ReportStatus::{Cleared, Flagged, New, Processing, Rejected, Submitted};
    let columns = vec![
        Column {
            kind: Some("link"),
            url_prefix: Some("/identity/trn/report/{id}/details"),
            ..Column::new("Name", "name")
        },
        Column::status(),
        Column::new("Document #", "documentNumber"),
    ];
    let filters = vec![
        Filter::multi_select(
            "status",
            "Status",
            &[Cleared, Rejected, Flagged, Processing, Submitted, New],
        ),
        Filter::multi_select("documentType", "Document Type", TrnDocument::ALL),
    ];
    let applied = query.filters.clone();
    Ok(Table::new(
        trn::list_trn_reports(query).await?,
        columns,
        filters,
        applied,
    ))
}

async fn view(PathId(id): PathId<ReportId>) -> Result<TrnView> {
    Ok(trn::view_trn_report(id).await?)
}

async fn validate(Body(question): Body<TrnQuestion>) -> Result<Validated> {
    Ok(trn::validate_trn(question).await?)
}

async fn decide(Body(decision): Body<TrnDecision>) -> Result<TrnDecided> {
    Ok(trn::decide_trn_report(decision).await?)
}

async fn delete(PathId(id): PathId<ReportId>) -> Result<Deleted> {
    trn::delete_trn_report(id).await?;
    Ok(Deleted {})
}
