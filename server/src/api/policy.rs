//! The review policy, the reasons for rejection, and the rules.

use countersign::Privilege::{DecideReports, ListReports, ManageReview};
use countersign::Result;
use countersign::journeys::rules::{RuleDefinition, Rules, Trial};
use countersign::kernel::ids::{ReportId, RuleId, TenantId};
use countersign::verification::policy::ReasonTranslation;
use countersign::verification::policy::{
    Policy, PolicyView, ReasonChange, Reasons, RejectionDraft, Rewritten,
};
use countersign::verification::records::RejectionCode;
use countersign::verification::reports::{Decided, Rejection};
use countersign_app::functions::{on_findings, policy, reports};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, DecisionBody, PathId, PathWord},
    parameters::Parameters,
    reply::Success,
};

pub fn section() -> Section {
    let path = |rest| format!("/api/v1/review{rest}");
    let endpoints = vec![
        Endpoint::get(path("/policy"), "Get the review policy", view).needs(ListReports),
        Endpoint::put(path("/policy"), "Set the review policy", change)
            .notes("A decision on one of the grounds in `secondApproval` becomes a proposal. It is answered with a 409 whose `status` is `awaiting_approval`.")
            .needs(ManageReview),
        Endpoint::put(path("/service-levels/{tenantId}"), "Set a service level", set_level).needs(ManageReview),
        Endpoint::get(path("/reasons"), "List rejection reasons", reasons).parameter::<ReportId>("reportId", "Gives them as they would apply to this report.").needs(ListReports),
        Endpoint::put(path("/reasons/{code}"), "Word a rejection reason", change_reason).needs(ManageReview),
        Endpoint::put(path("/reasons/{code}/translation"), "Word a rejection reason in another language", translate_reason).needs(ManageReview),
        Endpoint::post(format!("{IDENTITY}/report/{{reportId}}/rewrite"), "Draft a rejection", rewrite)
            .notes("Asks the configured language model. Nothing changes, and nothing is sent to the customer.")
            .needs(DecideReports),
        Endpoint::post(format!("{IDENTITY}/report/{{reportId}}/reject"), "Reject in given words", reject).needs(DecideReports),
        Endpoint::get(path("/rules"), "List rules", list_rules).needs(ManageReview),
        Endpoint::post(path("/rules"), "Create a rule", create_rule).notes("It starts switched off.").creates().needs(ManageReview),
        Endpoint::put(path("/rules/{ruleId}"), "Change a rule", change_rule).notes("That switches it off.").needs(ManageReview),
        Endpoint::get(path("/rules/{ruleId}/trial"), "Try a rule on past cases", try_rule).needs(ManageReview),
        Endpoint::post(path("/rules/{ruleId}/switch"), "Switch a rule", switch_rule).needs(ManageReview),
        Endpoint::delete(path("/rules/{ruleId}"), "Delete a rule", delete_rule).needs(ManageReview),
    ];
    Section {
        title: "Review policy",
        endpoints,
    }
}

async fn view((): ()) -> Result<PolicyView> {
    Ok(policy::view_policy().await?)
}

async fn change(Body(change): Body<Policy>) -> Result<Success> {
    Ok(policy::change_policy(change).await?.into())
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Level {
    /// Null for the policy's own.
    service_minutes: Option<i32>,
}

async fn set_level((PathId(id), Body(level)): (PathId<TenantId>, Body<Level>)) -> Result<Success> {
    Ok(policy::set_service_level(id, level.service_minutes)
        .await?
        .into())
}

async fn reasons(parameters: Parameters) -> Result<Reasons> {
    Ok(policy::list_reasons(parameters.one("reportId", ReportId::parse)?).await?)
}

async fn translate_reason(
    (PathWord(code), Body(translation)): (PathWord, Body<ReasonTranslation>),
) -> Result<Success> {
    Ok(
        policy::translate_reason(RejectionCode::parse("code", &code)?, translation)
            .await?
            .into(),
    )
}

async fn change_reason(
    (PathWord(code), Body(change)): (PathWord, Body<ReasonChange>),
) -> Result<Success> {
    Ok(
        policy::change_reason(RejectionCode::parse("code", &code)?, change)
            .await?
            .into(),
    )
}

async fn rewrite(
    (PathId(id), Body(draft)): (PathId<ReportId>, Body<RejectionDraft>),
) -> Result<Rewritten> {
    Ok(policy::rewrite_reason(id, draft).await?)
}

async fn reject(
    (PathId(id), DecisionBody(rejection, version)): (PathId<ReportId>, DecisionBody<Rejection>),
) -> Result<Decided> {
    Ok(on_findings(version, reports::reject_in_words(id, rejection)).await?)
}

async fn list_rules((): ()) -> Result<Rules> {
    Ok(policy::list_rules().await?)
}

#[derive(Serialize, ToSchema)]
struct CreatedRule {
    id: RuleId,
}

async fn create_rule(Body(rule): Body<RuleDefinition>) -> Result<CreatedRule> {
    Ok(CreatedRule {
        id: policy::create_rule(rule).await?,
    })
}

async fn change_rule(
    (PathId(id), Body(rule)): (PathId<RuleId>, Body<RuleDefinition>),
) -> Result<Success> {
    Ok(policy::change_rule(id, rule).await?.into())
}

async fn try_rule(PathId(id): PathId<RuleId>) -> Result<Trial> {
    Ok(policy::try_rule(id).await?)
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Switch {
    is_on: bool,
}

async fn switch_rule(
    (PathId(id), Body(switch)): (PathId<RuleId>, Body<Switch>),
) -> Result<Success> {
    Ok(policy::switch_rule(id, switch.is_on).await?.into())
}

async fn delete_rule(PathId(id): PathId<RuleId>) -> Result<Success> {
    Ok(policy::delete_rule(id).await?.into())
}
