//! What screening does to people: first statuses, hits, list updates and the compliance service.

use axum::{Json, http::StatusCode};
use chrono::TimeDelta;
use countersign::kernel::ids::IdentityId;
use countersign::operate::worker;
use countersign::people::identities::{
    self, Correction, IdentitySearch, IdentityStatus::*, NewIdentity,
};
use countersign::people::onboarding;
use countersign::people::screening::{
    self, Hit, HitDecision, HitStatus, HitVerdict, Outcome, Refreshed, lists::ListFile,
};
use countersign::platform::providers::ComplianceService;
use countersign::{Caller, ErrorCode, Result, Role};
use serde_json::json;

use crate::{
    TestPlatform,
    people::{person, with_key},
    receiver::{Receiver, skip_to_retry},
};

const VEXWORTH: &str = "1,Ottoline Vexworth,1971-03-14,";

fn vexworth(born: Option<&str>) -> NewIdentity {
    NewIdentity {
        date_of_birth: born.map(Into::into),
        ..person("Ottoline", "Vexworth")
    }
}

async fn listed() -> (TestPlatform, Caller, IdentityId) {
    let app = TestPlatform::start().await;
    app.list(&[VEXWORTH]).await;
    let shop = app.merchant("Shop").await;
    let id = app.add(&shop, vexworth(None)).await.identity_id;
    (app, shop, id)
}

async fn only_hit(app: &TestPlatform, id: IdentityId) -> Hit {
    let mut hits = screening::list_identity_hits(app, &app.staff(Role::Auditor), id)
        .await
        .unwrap();
    assert_eq!(hits.len(), 1);
    hits.remove(0)
}

async fn decide(app: &TestPlatform, id: IdentityId, status: HitVerdict) -> Result<Refreshed> {
    let decision = HitDecision {
        status,
        comment: Some("Checked the passport".into()),
    };
    screening::decide_hit(
        app,
        &app.staff(Role::Operations),
        only_hit(app, id).await.hit_id,
        decision,
    )
    .await
}

async fn refresh(app: &TestPlatform, id: IdentityId) -> Refreshed {
    onboarding::refresh_compliance(app, &app.staff(Role::Operations), id)
        .await
        .unwrap()
}

async fn a_month_passes(app: &TestPlatform) {
    app.advance_clock(TimeDelta::days(31));
    screening::start_periodic_refresh(app).await.unwrap();
    worker::drain(app).await.unwrap();
}

async fn screenings(app: &TestPlatform, id: IdentityId) -> usize {
    screening::list_compliance(app, &app.staff(Role::Auditor), id, None)
        .await
        .unwrap()
        .len()
}

#[tokio::test]
async fn the_outcome_sets_the_first_status() {
    let (app, shop, by_name) = listed().await;
    assert_eq!(app.statuses(by_name).await, [InReview]);
    assert_eq!(
        app.add(&shop, vexworth(Some("1971-03-14"))).await.status,
        Denied
    );
    let same_birthday = NewIdentity {
        date_of_birth: Some("1971-03-14".into()),
        ..person("Ann", "Lee")
    };
    assert_eq!(app.add(&shop, same_birthday).await.status, Active);
}

#[tokio::test]
async fn without_a_list_everyone_waits_until_one_is_loaded() {
    let app = TestPlatform::start().await;
    let shop = app.merchant("Shop").await;
    let ann = app.add(&shop, person("Ann", "Lee")).await.identity_id;
    let ottoline = app.add(&shop, vexworth(None)).await.identity_id;
    assert_eq!(
        refresh(&app, ann).await.decision.reason.unwrap(),
        "No watchlist is loaded"
    );
    app.list(&[VEXWORTH]).await;
    assert_eq!(app.statuses(ann).await, [InReview, Active]);
    assert_eq!(app.statuses(ottoline).await, [InReview]);
    assert_eq!(only_hit(&app, ottoline).await.status, HitStatus::Open);
}

#[tokio::test]
async fn a_dismissed_hit_returns_only_when_its_entry_changes() {
    let (app, _, id) = listed().await;
    assert_eq!(
        decide(&app, id, HitVerdict::Dismissed)
            .await
            .unwrap()
            .identity
            .status,
        Active
    );
    assert_eq!(
        decide(&app, id, HitVerdict::Confirmed)
            .await
            .unwrap_err()
            .status(),
        409
    );
    assert_eq!(refresh(&app, id).await.decision.outcome, Outcome::Allow);
    app.list(&[VEXWORTH, "2,Barnaby Thistlewood,,"]).await;
    a_month_passes(&app).await;
    assert_eq!(app.statuses(id).await, [InReview, Active]);

    app.list(&["1,Ottoline Vexworth,1971-03-14,Now also of Kingston"])
        .await;
    assert_eq!(app.statuses(id).await, [InReview, Active, InReview]);
    let hit = only_hit(&app, id).await;
    assert_eq!((hit.status, hit.comment), (HitStatus::Open, None));
    assert_eq!(
        decide(&app, id, HitVerdict::Confirmed)
            .await
            .unwrap()
            .identity
            .status,
        Denied
    );
}

#[tokio::test]
async fn a_new_entry_sends_to_review_once_and_never_denies() {
    let app = TestPlatform::start().await;
    app.list(&[]).await;
    let shop = app.merchant("Shop").await;
    let id = app
        .add(&shop, vexworth(Some("1971-03-14")))
        .await
        .identity_id;
    let bystander = app.add(&shop, person("Ann", "Lee")).await.identity_id;
    app.list(&[VEXWORTH]).await;
    skip_to_retry(&app).await;
    assert_eq!(
        (
            screenings(&app, id).await,
            screenings(&app, bystander).await
        ),
        (2, 1)
    );
    a_month_passes(&app).await;
    assert_eq!(app.statuses(id).await, [Active, InReview]);
    assert_eq!(screenings(&app, bystander).await, 2);

    app.set_status(id, Active).await.unwrap();
    app.list(&[VEXWORTH, "2,Barnaby Thistlewood,,"]).await;
    a_month_passes(&app).await;
    assert_eq!(app.status(id).await, Active, "the approval stands");
    assert_eq!(refresh(&app, id).await.identity.status, Denied);
}

#[tokio::test]
async fn a_sweep_reaches_people_beyond_its_first_batch() {
    let app = TestPlatform::start().await;
    let shop = app.merchant("Shop").await;
    for _ in 0..501 {
        app.add(&shop, person("Ann", "Lee")).await;
    }
    app.list(&[]).await;
    worker::drain(&app).await.unwrap();
    let search = IdentitySearch {
        status: vec![Active],
        ..IdentitySearch::default()
    };
    assert_eq!(
        identities::search_identities(&app, &shop, search)
            .await
            .unwrap()
            .total,
        501
    );
}

#[tokio::test]
async fn delisting_ends_only_a_review_that_screening_opened() {
    let (app, shop, by_screening) = listed().await;
    let mut held = Vec::new();
    for walk in [&[Frozen][..], &[Frozen, InReview], &[Active, Blocked]] {
        let id = app.add(&shop, vexworth(None)).await.identity_id;
        for status in walk {
            app.set_status(id, *status).await.unwrap();
        }
        held.push((id, walk[walk.len() - 1]));
    }
    app.list(&[]).await;
    assert_eq!(app.status(by_screening).await, Active);
    for (id, status) in held {
        assert_eq!(only_hit(&app, id).await.status, HitStatus::Lapsed);
        assert_eq!(refresh(&app, id).await.identity.status, status);
    }
}

#[tokio::test]
async fn a_merchants_list_touches_its_own_people_only() {
    let app = TestPlatform::start().await;
    app.list(&[]).await;
    let (shop, bank) = (app.merchant("Shop").await, app.merchant("Bank").await);
    let at_shop = app.add(&shop, vexworth(None)).await.identity_id;
    let at_bank = app.add(&bank, vexworth(None)).await.identity_id;
    app.list_for(&shop, &[VEXWORTH]).await;
    assert_eq!(app.status(at_shop).await, InReview);
    assert_eq!(refresh(&app, at_bank).await.identity.status, Active);
    let hit = only_hit(&app, at_shop).await.hit_id;
    assert_eq!(
        screening::view_hit(&app, &bank, hit)
            .await
            .unwrap_err()
            .status(),
        404
    );
}

#[tokio::test]
async fn a_correction_is_screened() {
    let (app, shop, id) = listed().await;
    let named = |last: &str| Correction {
        last_name: Some(last.into()),
        ..Correction::default()
    };
    for (last, status, hit) in [
        ("Campbell", Active, HitStatus::Lapsed),
        ("Vexworth", InReview, HitStatus::Open),
    ] {
        assert_eq!(
            onboarding::correct_identity(&app, &shop, id, named(last))
                .await
                .unwrap()
                .status,
            status
        );
        assert_eq!(only_hit(&app, id).await.status, hit);
    }
}

#[tokio::test]
#[ignore = "needs ../shared/data"]
async fn the_real_update_of_2021_sends_a_newly_listed_customer_to_review_once() {
    let lists = crate::specimens::shared("watchlists");
    let files = |year| {
        let paths = std::fs::read_dir(lists.join(year))
            .unwrap()
            .map(|file| file.unwrap().path());
        let file = |path: std::path::PathBuf| ListFile {
            bytes: std::fs::read(&path).unwrap(),
            name: path.display().to_string(),
        };
        paths.map(file).collect::<Vec<_>>()
    };
    let app = TestPlatform::start().await;
    let admin = app.staff(Role::Admin);
    app.import(&admin, files("ofac-2019")).await;
    let id = app.add(&admin, person("Carrie", "Lam")).await.identity_id;
    app.import(&admin, files("ofac-2021")).await;
    skip_to_retry(&app).await;
    a_month_passes(&app).await;
    assert_eq!(app.statuses(id).await, [Active, InReview]);
}

async fn with_service() -> (TestPlatform, Caller, Receiver) {
    let service = Receiver::start(|_| StatusCode::BAD_GATEWAY).await;
    let client = ComplianceService::new(&service.url, Some("token".into())).unwrap();
    let app = TestPlatform::with(|settings| settings.compliance_service = Some(client)).await;
    let shop = app.merchant("Shop").await;
    (app, shop, service)
}

#[tokio::test]
async fn an_outage_stores_nobody_and_a_keyed_call_is_finished_by_a_job() {
    let (app, shop, service) = with_service().await;
    let (ann, keyed) = (person("Ann", "Lee"), with_key(&shop, "k"));
    service.reply_once(Json(json!({ "outcome": "MAYBE" })));
    for caller in [&shop, &keyed, &keyed] {
        let refusal = onboarding::create_identity(&app, caller, ann.clone())
            .await
            .unwrap_err();
        assert_eq!(refusal.code(), Some(ErrorCode::ComplianceUnavailable));
    }
    let everyone = || identities::search_identities(&app, &shop, IdentitySearch::default());
    skip_to_retry(&app).await;
    assert_eq!(everyone().await.unwrap().total, 0);

    service.reply_once(Json(json!({ "outcome": "ALLOW" })));
    skip_to_retry(&app).await;
    let stored = everyone().await.unwrap().items;
    let replayed = app.add(&keyed, ann).await;
    assert_eq!(
        (stored.len(), stored[0].identity_id, replayed.status),
        (1, replayed.identity_id, Active)
    );
    let calls = service.received();
    assert_eq!(
        (calls.len(), calls[0].header("authorization")),
        (5, "Bearer token")
    );
}

#[tokio::test]
async fn the_periodic_refresh_obeys_the_service_when_it_has_news() {
    let (app, shop, service) = with_service().await;
    let review = || Json(json!({ "outcome": "REVIEW", "score": 62.4, "matchedRuleIds": ["r1"] }));
    service.reply_once(review());
    let id = app.add(&shop, person("Ann", "Lee")).await.identity_id;
    app.set_status(id, Active).await.unwrap();
    service.reply_once(review());
    a_month_passes(&app).await;
    service.reply_once(Json(json!({ "outcome": "DENIED" })));
    a_month_passes(&app).await;
    assert_eq!(app.statuses(id).await, [InReview, Active, Denied]);
}
