//! Several reviewers in one queue: who has a case open, lanes, and proposals.

use chrono::TimeDelta;
use countersign::console::casework;
use countersign::kernel::ids::SubjectId;
use countersign::verification::cases::{self, Assignment, Lane, NextCase, OpenCase};
use countersign::verification::reports::{self, MergeRequest};
use countersign::{Caller, ErrorCode, Role};
use serde_json::json;

use crate::{
    accounts,
    desk::{Desk, user},
    journey::{Journey, faulty_fields, query},
};

async fn open(desk: &Desk, caller: &Caller, id: SubjectId) -> OpenCase {
    let file = casework::view_case_file(&desk.app, caller, id).await;
    file.unwrap().open.unwrap()
}

fn viewers(case: &OpenCase) -> Vec<&str> {
    case.viewers.iter().map(|viewer| &*viewer.name).collect()
}

fn to(caller: &Caller) -> Assignment {
    Assignment {
        user_id: Some(user(caller)),
        note: None,
    }
}

/// Proposes to merge a new case into `primary`, which then waits for approval.
async fn propose(desk: &Desk, by: &Caller, primary: &Journey<'_>) {
    let other = desk.submitted("other").await;
    cases::assign_case(&desk.app, by, other.case(), to(by))
        .await
        .unwrap();
    desk.require_approval().await;
    let merge = MergeRequest {
        report_id: primary.report,
        face_matches: None,
        face_to_merge: Some(other.report),
        faces_to_delete: None,
    };
    let refusal = reports::merge_reports(&desk.app, by, merge)
        .await
        .unwrap_err();
    assert_eq!(refusal.code(), Some(ErrorCode::AwaitingApproval));
}

#[tokio::test]
async fn a_case_that_a_colleague_has_open_names_them_and_is_passed_over() {
    let desk = Desk::open().await;
    let app = &desk.app;
    let (ann, bo) = (
        desk.submitted("ann").await.case(),
        desk.submitted("bo").await.case(),
    );
    open(&desk, &app.staff(Role::Auditor), bo).await;
    assert!(open(&desk, &desk.admin, ann).await.viewers.is_empty());

    assert_eq!(viewers(&desk.queue(json!({})).await[0]), ["Imogen Quarrie"]);
    let free = desk.queue(json!({ "lane": "free" })).await;
    assert_eq!(Vec::from_iter(free.iter().map(|case| case.id)), [bo]);
    assert_eq!(desk.next(&desk.reviewer).await, Some(bo));
    assert_eq!(
        viewers(&open(&desk, &desk.reviewer, ann).await),
        ["Imogen Quarrie"]
    );
    assert_eq!(
        viewers(&open(&desk, &desk.admin, ann).await),
        ["Lennox Pryce"]
    );

    // One moves on to another case, and the other walks away.
    open(&desk, &desk.reviewer, bo).await;
    let third = app.staff(Role::Operations);
    app.advance_clock(TimeDelta::minutes(14));
    assert_eq!(desk.next(&third).await, None);
    app.advance_clock(TimeDelta::minutes(2));
    assert_eq!(desk.next(&third).await, Some(ann));
}

#[tokio::test]
async fn a_case_that_is_put_back_or_passed_on_is_free_although_its_page_loads_again() {
    let desk = Desk::open().await;
    let (app, ann) = (&desk.app, desk.submitted("ann").await.case());
    assert_eq!(desk.next(&desk.admin).await, Some(ann));
    open(&desk, &desk.admin, ann).await;
    cases::release_case(app, &desk.admin, ann).await.unwrap();
    open(&desk, &desk.admin, ann).await;
    assert_eq!(desk.next(&desk.reviewer).await, Some(ann));

    open(&desk, &desk.reviewer, ann).await;
    cases::assign_case(app, &desk.reviewer, ann, to(&desk.admin))
        .await
        .unwrap();
    open(&desk, &desk.reviewer, ann).await;
    assert_eq!(desk.next(&desk.admin).await, Some(ann));
}

#[tokio::test]
async fn each_lane_counts_lists_and_gives_the_same_cases_under_any_filter() {
    let desk = Desk::open().await;
    let (app, shop) = (&desk.app, desk.app.merchant("Shop").await);
    desk.submitted("late").await;
    app.advance_clock(TimeDelta::hours(5));
    let (mine, raised) = (desk.submitted("mine").await, desk.submitted("raised").await);
    let free = Journey::submitted(app, &shop, "Free", "free@example.com").await;
    cases::assign_case(app, &desk.admin, mine.case(), to(&desk.admin))
        .await
        .unwrap();
    cases::escalate_case(app, &desk.reviewer, raised.case(), "Odd.".into())
        .await
        .unwrap();

    let shop = shop.member().unwrap().tenant;
    for (filters, expected) in [
        (json!({}), [4, 1, 2, 1, 1]),
        (json!({ "tenantId": shop }), [1, 0, 1, 0, 0]),
        (json!({ "kind": "trn" }), [0; 5]),
    ] {
        let chosen = query(json!({ "filters": filters }));
        let counts = json!(cases::count_lanes(app, &desk.admin, chosen).await.unwrap());
        let names = ["all", "mine", "free", "overdue", "escalated"];
        assert_eq!(
            names.map(|name| counts[name].as_i64().unwrap()),
            expected,
            "{filters}"
        );
        for lane in Lane::ALL {
            let mut filters = filters.clone();
            filters["lane"] = json!(lane);
            let listed = cases::list_queue(app, &desk.admin, query(json!({ "filters": filters })));
            assert_eq!(counts[lane.as_str()], listed.await.unwrap().records.len());
        }
    }

    for (lane, tenant_id, expected) in [
        (Lane::Mine, None, Some(mine.case())),
        (Lane::Escalated, None, Some(raised.case())),
        (Lane::Free, Some(shop), Some(free.case())),
        (Lane::Sample, None, None),
    ] {
        let wish = NextCase {
            lane: Some(lane),
            tenant_id,
            ..NextCase::default()
        };
        let given = cases::next_case(app, &desk.admin, wish).await.unwrap();
        assert_eq!(given.map(|case| case.id), expected, "{lane}");
    }
}

#[tokio::test]
async fn a_proposer_cannot_claim_be_given_or_sit_on_their_own_proposal() {
    let desk = Desk::open().await;
    let (app, ann) = (&desk.app, desk.submitted("ann").await);
    propose(&desk, &desk.reviewer, &ann).await;

    assert!(
        open(&desk, &desk.reviewer, ann.case())
            .await
            .is_own_proposal
    );
    assert!(desk.queue(json!({ "lane": "free" })).await.is_empty());
    let claimed = cases::claim_case(app, &desk.reviewer, ann.case(), true).await;
    assert_eq!(claimed.unwrap_err().status(), 409);
    let assigned = cases::assign_case(app, &desk.admin, ann.case(), to(&desk.reviewer)).await;
    assert_eq!(faulty_fields(assigned.unwrap_err()), ["userId"]);
    let offered = desk.file(ann.case()).await.reviewers;
    assert_eq!(
        Vec::from_iter(offered.iter().map(|one| one.id)),
        [user(&desk.admin)]
    );

    // An earlier release allowed both, and a rule may still assign it.
    sqlx::query(
        "insert into case_work select id, opened_at, author_id, 'user', author_id, '2999-01-01', false
         from open_cases where stage = 'approval'",
    )
    .execute(&app.db)
    .await
    .unwrap();
    assert_eq!(desk.next(&desk.admin).await, Some(ann.case()));
}

#[tokio::test]
async fn the_only_managers_proposal_goes_to_a_reviewer_although_it_was_escalated() {
    let desk = Desk::open().await;
    let (app, ann) = (&desk.app, desk.submitted("ann").await);
    let escalate = || cases::escalate_case(app, &desk.reviewer, ann.case(), "Odd.".into());
    escalate().await.unwrap();
    propose(&desk, &desk.admin, &ann).await;
    assert_eq!(escalate().await.unwrap_err().status(), 409);
    assert_eq!(desk.next(&desk.reviewer).await, Some(ann.case()));

    let invitation = accounts::invitation("second@example.com", Role::Admin, None);
    let second = accounts::join(app, &desk.admin, invitation).await;
    escalate().await.unwrap();
    assert_eq!(desk.next(&desk.reviewer).await, None);
    assert_eq!(desk.next(&second).await, Some(ann.case()));
}
