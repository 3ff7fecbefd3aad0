//! Account recovery. Only the operations check the privilege, because the API specifies their 403.

use countersign::Result;
use countersign::journeys::recovery::{
    CaseRow, CaseView, OriginalUser, Recovered, RecoveryDecision,
};
use countersign::kernel::ids::{IdentityId, RecoveryId, ReportId};
use countersign_app::functions::{on_findings, recovery};
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{DecisionBody, Listing, PathId},
    parameters::Parameters,
    reply::Page,
};
use crate::refusal::envelope::Envelope;

pub fn section() -> Section {
    let endpoints = [
        Endpoint::get(format!("{IDENTITY}/recovery-sessions"), "List recovery cases", list)
            .notes("Filter: `status`. Like all recovery routes, it needs the privilege `decide_identity_verification_reports`."),
        Endpoint::get(format!("{IDENTITY}/recovery-sessions/{{recoverySessionId}}"), "Compare the people of a case", compare)
            .notes("With the resolutions that fit, and what each would change."),
        Endpoint::get(format!("{IDENTITY}/report/recovery-session-by-id/{{recoverySessionId}}"), "Get a recovery session", session),
        Endpoint::get(format!("{IDENTITY}/report/original-user/{{userId}}"), "Get an original user", original)
            .parameter::<ReportId>("newCaseId", "A report to leave out."),
        Endpoint::post(format!("{IDENTITY}/resolve-recovery"), "Resolve a recovery case", resolve)
            .notes("All of it happens, or none. A resolution that does not fit is a 400, and a second one a 409. So is one that something blocks, as for any clearance."),
    ];
    Section {
        title: "Recovery",
        endpoints: endpoints
            .map(|endpoint| endpoint.refuses_with(Envelope::Failure))
            .into(),
    }
}

async fn list(Listing(query): Listing) -> Result<Page<CaseRow>> {
    Ok(recovery::list_cases(query).await?.into())
}

async fn compare(PathId(id): PathId<RecoveryId>) -> Result<CaseView> {
    Ok(recovery::view_case(id).await?)
}

#[derive(Serialize, ToSchema)]
struct FoundSession {
    success: bool,
    #[serde(flatten)]
    session: CaseRow,
}

async fn session(PathId(id): PathId<RecoveryId>) -> Result<FoundSession> {
    Ok(FoundSession {
        success: true,
        session: recovery::view_session(id).await?,
    })
}

#[derive(Serialize, ToSchema)]
struct FoundUser {
    success: bool,
    #[serde(flatten)]
    original: OriginalUser,
}

async fn original((PathId(id), parameters): (PathId<IdentityId>, Parameters)) -> Result<FoundUser> {
    let excluded = parameters.one("newCaseId", ReportId::parse)?;
    Ok(FoundUser {
        success: true,
        original: recovery::view_original_user(id, excluded).await?,
    })
}

async fn resolve(
    DecisionBody(order, version): DecisionBody<RecoveryDecision>,
) -> Result<Recovered> {
    Ok(on_findings(version, recovery::resolve_recovery(order)).await?)
}
