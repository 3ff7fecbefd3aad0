//! The two ways to learn that someone is verified without opening their report.

use countersign::Privilege::ListReports;
use countersign::Result;
use countersign::journeys::badges::PublicReport;
use countersign::kernel::ids::SubjectId;
use countersign::verification::requests::{ReferenceQuestion, ReferencedReport};
use countersign_app::functions::{portal, requests};
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, PathId},
};
use crate::refusal::envelope::Envelope;

pub fn section() -> Section {
    let endpoints = vec![
        Endpoint::get(format!("{IDENTITY}/report/public/{{id}}"), "Get a public report", public)
            .notes("By the id of a cleared report or of its customer, with only what the customer's settings show. A published badge needs no key. Otherwise it takes `view_public_identity_verification_report_details` and access to the report.")
            .open(),
        Endpoint::post(format!("{IDENTITY}/verify-reference"), "Verify a reference number", reference)
            .notes("Succeeds for a cleared report that your organisation may see under that number. Anything else is a 400 whose `status` is `not_found` or `not_verified`.")
            .needs(ListReports)
            .refuses_with(Envelope::Success),
    ];
    Section {
        title: "Badges and references",
        endpoints,
    }
}

async fn public(PathId(id): PathId<SubjectId>) -> Result<PublicReport> {
    Ok(portal::view_public_report(id).await?)
}

#[derive(Serialize, ToSchema)]
struct VerifiedReference {
    success: bool,
    status: &'static str,
    message: &'static str,
    data: ReferencedReport,
}

async fn reference(Body(question): Body<ReferenceQuestion>) -> Result<VerifiedReference> {
    let data = requests::verify_reference(question).await?;
    Ok(VerifiedReference {
        success: true,
        status: "verified",
        message: "Reference number verified successfully",
        data,
    })
}
