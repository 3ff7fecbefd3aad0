//! Lists that are not of sanctions, document numbers, cases of several hits, editions and the sensitivity.

use countersign::console::casework;
use countersign::kernel::error::ConcernKind::*;
use countersign::kernel::ids::IdentityId;
use countersign::operate::worker;
use countersign::people::identities::{IdentityStatus::*, NewIdentity};
use countersign::people::screening::lists::{self, ListFile, Upload};
use countersign::people::screening::{
    self, CaseDecision, Hit, HitDecision, HitStatus, HitVerdict, ListCategory, ScreeningPolicy,
    Sensitivity,
};
use countersign::platform::listing::ListQuery;
use countersign::verification::records::{Corrections, RequestOutcome};
use countersign::{Caller, Role};

use crate::{
    TestPlatform,
    market::{Market, blocks, typed},
    people::person,
};

const VEXWORTH: &str = "Ottoline Vexworth,1971-03-14,,";

/// A row is `name,birth date,document number,nationality`.
async fn list(
    app: &TestPlatform,
    owner: &Caller,
    name: &str,
    category: ListCategory,
    rows: &[&str],
) {
    let text = format!(
        "name,date_of_birth,document_number,nationality\n{}\n",
        rows.join("\n")
    );
    let upload = Upload {
        files: vec![ListFile {
            name: format!("{name}.csv"),
            bytes: text.into(),
        }],
        category: Some(category),
        ..Upload::default()
    };
    lists::import_watchlists(app, owner, upload).await.unwrap();
    worker::drain(app).await.unwrap();
}

async fn add_vexworth(market: &Market) -> IdentityId {
    let born = NewIdentity {
        date_of_birth: Some("1971-03-14".into()),
        ..person("Ottoline", "Vexworth")
    };
    market.app.add(&market.shop, born).await.identity_id
}

fn statuses(hits: &[Hit]) -> Vec<HitStatus> {
    let mut statuses = Vec::from_iter(hits.iter().map(|hit| hit.status));
    statuses.sort();
    statuses
}

#[tokio::test]
async fn a_politician_is_reviewed_and_confirmed_without_harm_until_the_entry_is_sanctioned() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    list(app, &admin, "Ministers", ListCategory::Pep, &[VEXWORTH]).await;
    let id = add_vexworth(&market).await;
    assert_eq!(app.status(id).await, InReview);

    market
        .settle(&market.hits(id).await[0], HitVerdict::Confirmed)
        .await;
    assert_eq!(app.status(id).await, Active);
    countersign::people::onboarding::refresh_compliance(app, &market.shop, id)
        .await
        .unwrap();
    app.set_status(id, InReview).await.unwrap();
    app.set_status(id, Active).await.unwrap();
    assert_eq!(statuses(&market.hits(id).await), [HitStatus::Confirmed]);

    list(
        app,
        &admin,
        "Ministers",
        ListCategory::Sanctions,
        &[VEXWORTH],
    )
    .await;
    let [hit] = market.hits(id).await.try_into().unwrap();
    assert_eq!(
        (hit.status, hit.earlier_decisions[0].status),
        (HitStatus::Open, HitStatus::Confirmed)
    );
    let from_a_stale_page = CaseDecision {
        hit_ids: vec![hit.hit_id],
        category: Some(ListCategory::Pep),
        decision: HitDecision {
            status: HitVerdict::Confirmed,
            comment: None,
        },
    };
    let refusal = screening::decide_hits(app, &market.shop, from_a_stale_page).await;
    assert_eq!(
        (refusal.unwrap_err().status(), app.status(id).await),
        (409, InReview)
    );
}

#[tokio::test]
async fn a_denial_ends_when_its_list_turns_out_to_be_of_politicians() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    list(
        app,
        &admin,
        "Ministers",
        ListCategory::Sanctions,
        &[VEXWORTH],
    )
    .await;
    let id = add_vexworth(&market).await;
    assert_eq!(app.status(id).await, Denied);
    list(app, &admin, "Ministers", ListCategory::Pep, &[VEXWORTH]).await;
    assert_eq!(app.status(id).await, InReview);
    assert_eq!(market.hits(id).await[0].matched.category, ListCategory::Pep);
}

#[tokio::test]
async fn a_politicians_document_warns_and_a_confirmation_retracts_nothing() {
    let market = Market::open().await;
    let app = &market.app;
    list(
        app,
        &app.staff(Role::Admin),
        "Ministers",
        ListCategory::Pep,
        &[VEXWORTH],
    )
    .await;
    list(
        app,
        &market.bank,
        "Clients in office",
        ListCategory::Pep,
        &[VEXWORTH],
    )
    .await;
    let journey = market.verified(&market.bank, "Ottoline Vexworth").await;
    let concerns = journey.internal().await.assessment.concerns;
    assert_eq!(
        Vec::from_iter(concerns.iter().map(|one| (one.kind, one.blocks))),
        [(OpenPepHit, false); 2]
    );

    worker::drain(app).await.unwrap();
    let customer = journey.customer_id().await;
    for hit in market.hits(customer).await {
        market.settle(&hit, HitVerdict::Confirmed).await;
    }
    assert_eq!(market.news(&market.bank).await, ["cleared verified"]);
    assert_eq!(app.status(customer).await, Active);
    let shared = market.shared(&market.shop, "Ottoline Vexworth").await;
    assert_eq!(shared.outcome().await, RequestOutcome::Verified);
}

#[tokio::test]
async fn a_listed_document_number_is_a_hit_under_any_name_before_and_after_a_clearance() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    let numbered = |name, number: &str| Corrections {
        id_number: Some(number.into()),
        ..typed(name)
    };
    list(
        app,
        &admin,
        "Wanted",
        ListCategory::Sanctions,
        &["Zoltar Vexmoor,,K 00-99887,"],
    )
    .await;
    let ann = market.submitted(&market.bank, "Ann Lee").await;
    assert_eq!(
        blocks(ann.clear_as(numbered("Ann Lee", "k0099887")).await),
        [OpenHit]
    );

    let bo = market.submitted(&market.bank, "Bo Tarrywell").await;
    bo.clear_as(numbered("Bo Tarrywell", "B7654321"))
        .await
        .unwrap();
    worker::drain(app).await.unwrap();
    list(
        app,
        &admin,
        "Later",
        ListCategory::Sanctions,
        &["Morvana Skelthorn,,B7654321,"],
    )
    .await;
    let customer = bo.customer_id().await;
    let [hit] = market.hits(customer).await.try_into().unwrap();
    assert_eq!(hit.matched.matched_number.as_deref(), Some("B7654321"));
    assert_eq!(app.status(customer).await, InReview);
}

#[tokio::test]
async fn one_person_on_three_lists_is_one_case_and_a_namesake_is_another() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    list(
        app,
        &admin,
        "One",
        ListCategory::Sanctions,
        &[VEXWORTH, "Ottoline Vexworth,1930-01-02,,"],
    )
    .await;
    list(
        app,
        &admin,
        "Two",
        ListCategory::Sanctions,
        &["\"VEXWORTH, Ottoline\",1971,,"],
    )
    .await;
    let id = app
        .add(&market.shop, person("Ottoline", "Vexworth"))
        .await
        .identity_id;
    list(app, &admin, "Three", ListCategory::Pep, &[VEXWORTH]).await;

    let cases = screening::list_hit_cases(app, &market.staff, ListQuery::default()).await;
    let mut cases = cases.unwrap().records;
    cases.sort_by_key(Vec::len);
    assert_eq!(Vec::from_iter(cases.iter().map(Vec::len)), [1, 3]);
    let queued = "select count(*) from open_cases";
    let count = async || {
        sqlx::query_scalar::<_, i64>(queued)
            .fetch_one(&app.db)
            .await
            .unwrap()
    };
    assert_eq!(count().await, 2);
    let case = screening::view_hit_case(app, &market.shop, cases[1][2].hit_id)
        .await
        .unwrap();
    assert_eq!(case.len(), 3);
    casework::view_case_file(app, &market.staff, case[0].hit_id.uuid().into())
        .await
        .unwrap();

    let dismiss = async |caller, hits: &[Hit]| {
        let input = CaseDecision {
            hit_ids: hits.iter().map(|hit| hit.hit_id).collect(),
            category: None,
            decision: HitDecision {
                status: HitVerdict::Dismissed,
                comment: None,
            },
        };
        screening::decide_hits(app, caller, input)
            .await
            .map(drop)
            .map_err(|error| error.status())
    };
    assert_eq!(dismiss(&market.bank, &case).await, Err(404));
    assert_eq!(dismiss(&market.shop, &[]).await, Err(400));
    assert_eq!(dismiss(&market.shop, &case[..1]).await, Ok(()));
    assert_eq!(count().await, 2, "the rest of the case still waits");
    assert_eq!(dismiss(&market.shop, &case).await, Err(409));
    assert_eq!(dismiss(&market.shop, &case[1..]).await, Ok(()));
    assert_eq!((count().await, app.status(id).await), (1, InReview));
}

#[tokio::test]
async fn a_result_keeps_the_editions_that_it_was_screened_against() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    list(app, &admin, "Wanted", ListCategory::Sanctions, &[VEXWORTH]).await;
    list(
        app,
        &market.bank,
        "Barred",
        ListCategory::Other,
        &[VEXWORTH],
    )
    .await;
    let id = app
        .add(&market.shop, person("Ann", "Lee"))
        .await
        .identity_id;
    let journey = market.submitted(&market.bank, "Bo Tarrywell").await;
    journey.clear_as(typed("Bo Tarrywell")).await.unwrap();
    list(
        app,
        &admin,
        "Wanted",
        ListCategory::Sanctions,
        &[VEXWORTH, "Zoltar Vexmoor,,,"],
    )
    .await;

    let named = |editions: &[lists::Edition]| {
        Vec::from_iter(
            editions
                .iter()
                .map(|one| format!("{} {}", one.name, one.version)),
        )
    };
    let results = screening::list_compliance(app, &market.shop, id, None)
        .await
        .unwrap();
    assert_eq!(named(&results[0].decision.editions), ["Wanted 1"]);
    assert_eq!(
        named(&journey.internal().await.assessment.editions),
        ["Wanted 1", "Barred 1"]
    );
}

#[tokio::test]
async fn hits_follow_the_sensitivity_and_lapse_with_the_last_list() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    list(
        app,
        &admin,
        "Wanted",
        ListCategory::Sanctions,
        &["Ottoline Marit Vexworth,,,"],
    )
    .await;
    let sister = NewIdentity {
        middle_name: Some("Anna".into()),
        ..person("Ottoline", "Vexworth")
    };
    let id = app.add(&market.shop, sister).await.identity_id;
    let set = async |caller: &Caller, sensitivity| -> countersign::Result<_> {
        screening::set_screening_policy(app, caller, ScreeningPolicy { sensitivity }).await?;
        worker::drain(app).await?;
        Ok((statuses(&market.hits(id).await), app.status(id).await))
    };
    assert_eq!(
        set(&market.shop, Sensitivity::Wide)
            .await
            .unwrap_err()
            .status(),
        403
    );
    assert_eq!(
        set(&admin, Sensitivity::Wide).await.unwrap(),
        (vec![HitStatus::Open], InReview)
    );
    assert_eq!(
        set(&admin, Sensitivity::Normal).await.unwrap(),
        (vec![HitStatus::Lapsed], Active)
    );
    set(&admin, Sensitivity::Wide).await.unwrap();

    let only = lists::list_watchlists(app, &admin).await.unwrap().lists[0].id;
    lists::delete_watchlist(app, &admin, only).await.unwrap();
    worker::drain(app).await.unwrap();
    assert_eq!(statuses(&market.hits(id).await), [HitStatus::Lapsed]);
}
