//! Screening results, and the hits that wait for a person.

use countersign::Privilege::{ReadIdentities, WriteIdentities};
use countersign::Result;
use countersign::kernel::ids::HitId;
use countersign::people::screening::{
    CaseDecision, ComplianceResult, Hit, HitDecision, HitStatus, Refreshed,
};
use countersign::platform::listing::{FilterValue, ListQuery, SortOrder};
use countersign_app::functions::screening;

use super::{
    CIS, Section,
    endpoint::Endpoint,
    identities::{PathIdentity, path},
    input::Body,
    object::ObjectId,
    parameters::Parameters,
    reply::Page,
};

pub fn section() -> Section {
    let endpoints = vec![
        Endpoint::put(path("/compliance/refresh"), "Screen an identity again", refresh)
            .notes("The outcome may change the status, but never lifts `BLOCKED`, `FROZEN`, `DENIED` or a review that a person opened. After a 503 `compliance_unavailable`, a call with an `Idempotency-Key` is retried for you.")
            .writes_identities(),
        Endpoint::get(path("/compliance"), "List screening results", list_results)
            .notes("Newest first.")
            .parameter::<u32>("limit", "10 unless given. More than 100 counts as 100.")
            .reads_identities(),
        Endpoint::get(path("/hits"), "List an identity's hits", list_identity_hits)
            .notes("The newest 100, in every status.")
            .reads_identities(),
        Endpoint::get(format!("{CIS}/hits"), "List hits", list_hits)
            .notes("A hit is one person's likeness to one listed entry. Ask for `status=open` to get the review queue. Hits with one `caseId` are on one party's entries in several lists.")
            .parameter::<Vec<HitStatus>>("status", "Separated by commas, or repeated.")
            .parameter::<String>("query", "Finds the person, as in the search of identities.")
            .parameter::<SortOrder>("sortOrder", "Oldest first unless `desc`.")
            .parameter::<u32>("page", "From 1.")
            .parameter::<u32>("pageSize", "10 unless given. More than 100 counts as 100.")
            .needs(ReadIdentities),
        Endpoint::get(format!("{CIS}/hits/{{hitId}}"), "Get a hit", view_hit)
            .notes("Each view is written to the audit log.")
            .needs(ReadIdentities),
        Endpoint::post(format!("{CIS}/hits/{{hitId}}/decision"), "Confirm or dismiss a hit", decide)
            .notes("Confirming a hit whose `match.category` is `sanctions` denies the person, and any other confirmation harms no status. Settling their last open hit ends a review that screening opened. A hit that is no longer open is a 409.")
            .needs(WriteIdentities)
            .idempotent(),
        Endpoint::post(format!("{CIS}/hit-decisions"), "Confirm or dismiss the hits of a case", decide_together)
            .notes("Like deciding one hit, for several of one person: all of them or none.")
            .needs(WriteIdentities)
            .idempotent(),
    ];
    Section {
        title: "Screening",
        endpoints,
    }
}

async fn refresh(ObjectId(id): PathIdentity) -> Result<Refreshed> {
    Ok(screening::refresh_compliance(id).await?)
}

async fn list_results(
    (ObjectId(id), parameters): (PathIdentity, Parameters),
) -> Result<Vec<ComplianceResult>> {
    Ok(screening::list_compliance(id, parameters.number("limit", 1)?).await?)
}

async fn list_identity_hits(ObjectId(id): PathIdentity) -> Result<Vec<Hit>> {
    Ok(screening::list_identity_hits(id).await?)
}

async fn list_hits(parameters: Parameters) -> Result<Page<Hit>> {
    let statuses = parameters.list("status", HitStatus::parse)?;
    let statuses = FilterValue::Many(statuses.iter().map(ToString::to_string).collect());
    let query = ListQuery {
        keywords: parameters.text("query")?,
        filters: [("status".to_owned(), statuses)].into(),
        sort_order: parameters.one("sortOrder", SortOrder::parse)?,
        page: parameters.number("page", 1)?,
        page_size: parameters.number("pageSize", 1)?,
        ..ListQuery::default()
    };
    Ok(screening::list_hits(query).await?.into())
}

async fn view_hit(ObjectId(id): ObjectId<HitId>) -> Result<Hit> {
    Ok(screening::view_hit(id).await?)
}

async fn decide(
    (ObjectId(id), Body(decision)): (ObjectId<HitId>, Body<HitDecision>),
) -> Result<Refreshed> {
    Ok(screening::decide_hit(id, decision).await?)
}

async fn decide_together(Body(decision): Body<CaseDecision>) -> Result<Refreshed> {
    Ok(screening::decide_hits(decision).await?)
}
