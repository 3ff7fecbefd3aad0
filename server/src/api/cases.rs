//! The queue, cases, proposals, search and saved views.

use countersign::Privilege::{DecideReports, ListReports, ViewReport};
use countersign::Result;
use countersign::console::casework::CaseFile;
use countersign::console::exports::ListName;
use countersign::console::saved_views::{NewView, SavedView};
use countersign::journeys::rules::SampleVerdict;
use countersign::kernel::ids::{ApprovalId, SubjectId, ViewId};
use countersign::verification::cases::{Assignment, NamedSubject, NextCase, OpenCase, QueueCounts};
use countersign_app::functions::cases;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    Section,
    endpoint::Endpoint,
    input::{Body, Listing, PathId},
    parameters::Parameters,
    reply::{Page, Records, Success},
};

pub fn section() -> Section {
    let case = |rest| format!("/api/v1/cases/{{caseId}}{rest}");
    let endpoints = vec![
        Endpoint::get("/api/v1/queue", "List the queue", list).notes("For staff. What is due first comes first. Filters: `lane`, `kind` and `tenantId`.").needs(ListReports),
        Endpoint::get("/api/v1/queue/counts", "Count the queue", count).notes("The cases in each lane, under the filters `kind` and `tenantId`.").needs(ListReports),
        Endpoint::post("/api/v1/queue/next", "Claim the next case", next).notes("No two callers get the same one, and one that a colleague has open is passed over. `case` is null when none is left.").needs(DecideReports),
        Endpoint::get(case(""), "Get a case file", view).notes("A case has the id of its report, TRN report, hit or recovery session.").needs(ViewReport),
        Endpoint::post(case("/claim"), "Claim a case", claim).notes("A colleague's claim is a 409, unless `takeOver` is true.").needs(DecideReports),
        Endpoint::post(case("/release"), "Put a case back", release).needs(DecideReports),
        Endpoint::post(case("/assign"), "Assign or hand over a case", assign).needs(DecideReports),
        Endpoint::post(case("/escalate"), "Escalate a case", escalate).needs(DecideReports),
        Endpoint::post(case("/comments"), "Comment on a case", comment).creates().needs(DecideReports),
        Endpoint::post(case("/spot-check"), "Record a spot check", judge).notes("A wrong clearance is overturned, and switches its rule off.").needs(DecideReports),
        Endpoint::post("/api/v1/approvals/{approvalId}/approve", "Approve a proposal", approve)
            .notes("Only a signed-in user can, and not the one who proposed it or who made the key that did. The id is in the case file.")
            .needs(DecideReports),
        Endpoint::post("/api/v1/approvals/{approvalId}/decline", "Decline a proposal", decline).needs(DecideReports),
        Endpoint::get("/api/v1/search", "Search everything", search).parameter::<String>("keywords", "A name, contact, document number, TRN, reference or id."),
        Endpoint::get("/api/v1/views", "List saved views", list_views).parameter::<ListName>("list", "`queue` unless given."),
        Endpoint::post("/api/v1/views", "Save a view", save_view).creates(),
        Endpoint::delete("/api/v1/views/{viewId}", "Delete a view", delete_view),
    ];
    Section {
        title: "Queue",
        endpoints,
    }
}

async fn list(Listing(query): Listing) -> Result<Page<OpenCase>> {
    Ok(cases::list_queue(query).await?.into())
}

async fn count(Listing(query): Listing) -> Result<QueueCounts> {
    Ok(cases::count_queue(Some(query)).await?)
}

#[derive(Serialize, ToSchema)]
struct Claimed {
    case: Option<OpenCase>,
}

async fn next(Body(wish): Body<NextCase>) -> Result<Claimed> {
    Ok(Claimed {
        case: cases::next_case(wish).await?,
    })
}

async fn view(PathId(id): PathId<SubjectId>) -> Result<CaseFile> {
    Ok(cases::view_case_file(id).await?)
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Claiming {
    #[serde(default)]
    take_over: bool,
}

async fn claim(
    (PathId(id), Body(claiming)): (PathId<SubjectId>, Body<Claiming>),
) -> Result<Success> {
    Ok(cases::claim_case(id, claiming.take_over).await?.into())
}

async fn release(PathId(id): PathId<SubjectId>) -> Result<Success> {
    Ok(cases::release_case(id).await?.into())
}

async fn assign(
    (PathId(id), Body(assignment)): (PathId<SubjectId>, Body<Assignment>),
) -> Result<Success> {
    Ok(cases::assign_case(id, assignment).await?.into())
}

#[derive(Deserialize, ToSchema)]
struct Noted {
    note: Option<String>,
}

async fn escalate((PathId(id), Body(noted)): (PathId<SubjectId>, Body<Noted>)) -> Result<Success> {
    Ok(cases::escalate_case(id, noted.note.unwrap_or_default())
        .await?
        .into())
}

#[derive(Deserialize, ToSchema)]
struct Commenting {
    comment: String,
}

async fn comment(
    (PathId(id), Body(words)): (PathId<SubjectId>, Body<Commenting>),
) -> Result<Success> {
    Ok(cases::comment_on_case(id, words.comment).await?.into())
}

async fn judge(
    (PathId(id), Body(verdict)): (PathId<SubjectId>, Body<SampleVerdict>),
) -> Result<Success> {
    Ok(cases::judge_sample(id, verdict).await?.into())
}

async fn approve(PathId(id): PathId<ApprovalId>) -> Result<Success> {
    Ok(cases::approve_proposal(id).await?.into())
}

async fn decline((PathId(id), Body(noted)): (PathId<ApprovalId>, Body<Noted>)) -> Result<Success> {
    Ok(cases::decline_proposal(id, noted.note).await?.into())
}

async fn search(parameters: Parameters) -> Result<Records<NamedSubject>> {
    Ok(
        cases::search(parameters.text("keywords")?.unwrap_or_default())
            .await?
            .into(),
    )
}

async fn list_views(parameters: Parameters) -> Result<Records<SavedView>> {
    Ok(cases::list_views(
        parameters
            .one("list", ListName::parse)?
            .unwrap_or(ListName::Queue),
    )
    .await?
    .into())
}

async fn save_view(Body(view): Body<NewView>) -> Result<SavedView> {
    Ok(cases::save_view(view).await?)
}

async fn delete_view(PathId(id): PathId<ViewId>) -> Result<Success> {
    Ok(cases::delete_view(id).await?.into())
}
