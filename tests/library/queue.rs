//! The queue: its order, claims, routing, comments, and stale pages.

use std::collections::HashSet;

use chrono::TimeDelta;
use countersign::Role;
use countersign::console::casework;
use countersign::console::exports::ListName;
use countersign::console::saved_views::{self, NewView};
use countersign::console::search::search;
use countersign::journeys::customer;
use countersign::verification::cases::{self, Assignment, NextCase};
use countersign::verification::records::{SubjectKind, Verdict};
use countersign::verification::{policy, reports, requests};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use serde_json::json;

use crate::{
    desk::{Desk, user},
    journey::{Journey, new_request},
    people::person,
    recovery::Claim,
};

#[tokio::test]
async fn every_kind_waits_in_one_queue_in_the_order_that_it_is_due() {
    let desk = Desk::open().await;
    let (app, shop) = (&desk.app, desk.app.merchant("Shop").await);
    let slow = desk.submitted("ann").await;
    Claim::begin(app, "new@example.com", Some("ann@example.com")).await;
    app.list(&["1,Viktor Marchetti,,"]).await;
    app.add(&desk.bank, person("Viktor", "Marchetti")).await;
    let mut wants_trn = new_request("Bo", "bo@example.com");
    wants_trn.trn = Some(requests::TrnRequirement::Asked(true));
    let quick = Journey::proven(app, &shop, wants_trn).await;
    quick.answer(customer::Answer::Consent).await.unwrap();
    quick.send_passport().await;
    customer::submit_trn(
        app,
        &quick.customer,
        quick.token.clone(),
        crate::trn::card("900000001"),
    )
    .await
    .unwrap();

    let kinds = async || {
        desk.queue(json!({}))
            .await
            .iter()
            .map(|case| (case.kind.as_str(), case.organisation.clone()))
            .collect::<Vec<_>>()
    };
    let of = |kind, merchant: &str| (kind, merchant.to_owned());
    assert_eq!(
        kinds().await,
        [
            of("id", "Bank"),
            of("recovery", "Countersign"),
            of("hit", "Bank"),
            of("id", "Shop"),
            of("trn", "Shop")
        ]
    );
    policy::set_service_level(app, &desk.admin, shop.member().unwrap().tenant, Some(30))
        .await
        .unwrap();
    assert_eq!(
        kinds().await[..3],
        [of("id", "Shop"), of("trn", "Shop"), of("id", "Bank")]
    );

    app.advance_clock(TimeDelta::minutes(31));
    slow.clear("A1").await.unwrap();
    let counts = cases::count_queue(app, &desk.reviewer).await.unwrap();
    assert_eq!(
        (
            counts.all,
            counts.overdue,
            desk.queue(json!({ "lane": "overdue" })).await.len()
        ),
        (4, 2, 2)
    );
    let hits = NextCase {
        kind: Some(SubjectKind::Hit),
        ..NextCase::default()
    };
    assert_eq!(
        cases::next_case(app, &desk.reviewer, hits)
            .await
            .unwrap()
            .unwrap()
            .name,
        "Viktor Marchetti"
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn reviewers_who_ask_at_once_each_get_a_case_of_their_own() {
    let desk = Desk::open().await;
    for name in ["a", "b", "c", "d", "e"] {
        desk.submitted(name).await;
    }
    let mut asking = tokio::task::JoinSet::new();
    for _ in 0..12 {
        let (app, reviewer) = (desk.app.platform.clone(), desk.app.staff(Role::Operations));
        asking.spawn(async move {
            cases::next_case(&app, &reviewer, NextCase::default())
                .await
                .unwrap()
                .map(|case| case.id)
        });
    }
    let given: Vec<_> = asking.join_all().await.into_iter().flatten().collect();
    assert_eq!((given.len(), HashSet::<_>::from_iter(given).len()), (5, 5));
}

#[tokio::test]
async fn no_walk_gives_a_case_that_another_holds_or_is_assigned() {
    let desk = Desk::open().await;
    let (app, mut rng, mut given) = (&desk.app, StdRng::seed_from_u64(11), 0);
    let all = [
        desk.submitted("a").await.case(),
        desk.submitted("b").await.case(),
        desk.submitted("c").await.case(),
    ];
    for _ in 0..80 {
        let (one, id) = (
            [&desk.admin, &desk.reviewer][rng.random_range(0..2)],
            all[rng.random_range(0..3)],
        );
        match rng.random_range(0..8) {
            0 => app.advance_clock(TimeDelta::minutes(10)),
            1 => cases::release_case(app, one, id).await.unwrap(),
            2 => cases::assign_case(
                app,
                &desk.admin,
                id,
                Assignment {
                    user_id: rng.random_bool(0.5).then(|| user(one)),
                    note: None,
                },
            )
            .await
            .unwrap(),
            _ => {
                let before = desk.queue(json!({})).await;
                let wish = NextCase {
                    skip: rng.random_bool(0.5).then_some(id),
                    ..NextCase::default()
                };
                let Some(case) = cases::next_case(app, one, wish).await.unwrap() else {
                    continue;
                };
                let was = before.iter().find(|was| was.id == case.id).unwrap();
                assert!(
                    was.claim
                        .as_ref()
                        .is_none_or(|claim| claim.by == one.member().unwrap().name)
                );
                assert!(
                    was.assignee
                        .as_ref()
                        .is_none_or(|assignee| assignee.id == user(one))
                );
                given += usize::from(case.claim.unwrap().is_mine);
            }
        }
    }
    assert!(given > 10);
}

#[tokio::test]
async fn a_claim_lapses_unless_its_holder_comes_back() {
    let desk = Desk::open().await;
    let (app, id) = (&desk.app, desk.submitted("ann").await.case());
    assert_eq!(
        (
            desk.next(&desk.reviewer).await,
            desk.next(&desk.admin).await
        ),
        (Some(id), None)
    );
    assert_eq!(
        cases::claim_case(app, &desk.admin, id, false)
            .await
            .unwrap_err()
            .to_string(),
        "Lennox Pryce has claimed this case."
    );

    app.advance_clock(TimeDelta::minutes(14));
    casework::view_case_file(app, &desk.reviewer, id)
        .await
        .unwrap();
    app.advance_clock(TimeDelta::minutes(14));
    assert_eq!(desk.next(&desk.admin).await, None);
    app.advance_clock(TimeDelta::minutes(2));
    assert_eq!(desk.next(&desk.admin).await, Some(id));
}

#[tokio::test]
async fn handing_over_escalating_and_comments_stand_in_one_timeline() {
    let desk = Desk::open().await;
    let (app, journey) = (&desk.app, desk.submitted("ann").await);
    let id = journey.case();
    desk.next(&desk.admin).await;
    let to = |user_id| Assignment {
        user_id: Some(user_id),
        note: Some("Yours.".into()),
    };
    let auditor = user(&app.staff(Role::Auditor));
    assert_eq!(
        cases::assign_case(app, &desk.admin, id, to(auditor))
            .await
            .unwrap_err()
            .fields()[0]
            .field,
        "userId"
    );
    cases::assign_case(app, &desk.admin, id, to(user(&desk.reviewer)))
        .await
        .unwrap();
    assert_eq!(
        (
            desk.next(&desk.admin).await,
            desk.next(&desk.reviewer).await
        ),
        (None, Some(id))
    );
    cases::comment_on_case(app, &desk.reviewer, id, "The stamp is odd.".into())
        .await
        .unwrap();
    cases::escalate_case(app, &desk.reviewer, id, "Please look.".into())
        .await
        .unwrap();
    assert_eq!(
        (
            desk.next(&desk.reviewer).await,
            desk.next(&desk.admin).await
        ),
        (None, Some(id))
    );
    reports::decide_report(app, &desk.admin, journey.decision(Verdict::Cleared, "A1"))
        .await
        .unwrap();

    let expected = [
        "Request consented by Customer: ",
        "Submitted by Customer: ",
        "Claimed by Imogen Quarrie: ",
        "Handed over by Imogen Quarrie: To Lennox Pryce. Yours.",
        "Claimed by Lennox Pryce: ",
        "Comment by Lennox Pryce: The stamp is odd.",
        "Escalated by Lennox Pryce: Please look.",
        "Claimed by Imogen Quarrie: ",
        "Cleared by Imogen Quarrie: Cleared against failed checks: Name against the request.",
    ];
    assert_eq!(desk.story(id).await[1..], expected);
    assert!(!journey.audit_trail().await.join(" ").contains("stamp"));
    assert_eq!(
        cases::claim_case(app, &desk.admin, id, true)
            .await
            .unwrap_err()
            .status(),
        409
    );
    assert_eq!(
        casework::view_case_file(app, &desk.bank, id)
            .await
            .unwrap_err()
            .status(),
        403
    );

    reports::delete_report(app, &desk.admin, journey.report)
        .await
        .unwrap();
    assert!(!desk.story(id).await.join(" ").contains("stamp"));
}

#[tokio::test]
async fn a_stale_page_cannot_decide_the_try_that_came_after_it() {
    let desk = Desk::open().await;
    let (app, journey) = (&desk.app, desk.submitted("ann").await);
    let stale = app.as_seen_at(Some(app.now()));
    reports::decide_report(
        app,
        &desk.reviewer,
        journey.decision(Verdict::Rejected, "A1"),
    )
    .await
    .unwrap();
    customer::try_again(app, &journey.customer, journey.token.clone())
        .await
        .unwrap();
    journey.send_passport().await;

    let clear = || journey.decision(Verdict::Cleared, "A1");
    let refusal = reports::decide_report(&stale, &desk.admin, clear())
        .await
        .unwrap_err();
    assert!(
        refusal
            .to_string()
            .starts_with("Report rejected by Lennox Pryce at "),
        "{refusal}"
    );
    assert!(journey.audited().await.summary.status.is_undecided());
    reports::decide_report(&app.as_seen_at(Some(app.now())), &desk.admin, clear())
        .await
        .unwrap();
}

#[tokio::test]
async fn one_search_finds_by_anything_and_only_what_the_caller_may_see() {
    let desk = Desk::open().await;
    let (app, shop) = (&desk.app, desk.app.merchant("Shop").await);
    let mut asked = new_request("Renée Ó Dubh", "renee@example.com");
    (asked.phone_number, asked.reference_number) =
        (Some("+18765550123".into()), Some("LOAN-77".into()));
    let journey = Journey::proven(app, &desk.bank, asked).await;
    journey.answer(customer::Answer::Consent).await.unwrap();
    journey.send_passport().await;
    let mut decision = journey.decision(Verdict::Cleared, "X 55-123");
    decision.corrections.trn = Some("900111222".into());
    journey.decide(decision).await.unwrap();

    let (report, request) = (journey.case(), journey.request.uuid().into());
    let address = format!("https://id.example.com/identity/report/{report}/details");
    let wanted = [
        ("sukar", report),
        ("renee@example.com", report),
        ("x55123", report),
        ("900-111-222", report),
        (&address, report),
        ("o dubh", request),
        ("(876) 555-0123", request),
        ("loan-77", request),
    ];
    for (words, id) in wanted {
        let found = async |caller| {
            search(app, caller, words.into())
                .await
                .unwrap()
                .iter()
                .map(|named| named.id)
                .collect::<Vec<_>>()
        };
        assert!(
            found(&desk.reviewer).await.contains(&id) && found(&desk.bank).await.contains(&id),
            "{words}"
        );
        assert_eq!(
            (
                found(&shop).await,
                found(&app.staff(Role::TrafficTickets)).await
            ),
            (vec![], vec![]),
            "{words}"
        );
    }
    assert!(
        search(app, &desk.reviewer, "' | & !".into())
            .await
            .unwrap()
            .is_empty()
    );
}

#[tokio::test]
async fn a_saved_view_is_its_owners_and_keeps_no_keywords() {
    let desk = Desk::open().await;
    let view = |query: &str| NewView {
        list: ListName::Queue,
        name: "Mine".into(),
        query: query.into(),
    };
    saved_views::save_view(&desk.app, &desk.reviewer, view("kind=hit"))
        .await
        .unwrap();
    let saved = saved_views::save_view(
        &desk.app,
        &desk.reviewer,
        view("keywords=Ann&kind=id&page=3"),
    )
    .await
    .unwrap();
    let of = async |caller| {
        saved_views::list_views(&desk.app, caller, ListName::Queue)
            .await
            .unwrap()
            .into_iter()
            .map(|view| view.query)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (of(&desk.reviewer).await, of(&desk.admin).await),
        (vec!["kind=id".into()], vec![])
    );
    assert_eq!(
        saved_views::delete_view(&desk.app, &desk.admin, saved.id)
            .await
            .unwrap_err()
            .status(),
        404
    );
}

#[tokio::test]
async fn a_stale_page_cannot_assign_away_an_escalation() {
    let desk = Desk::open().await;
    let (app, id) = (&desk.app, desk.submitted("ann").await.case());
    let stale = app.as_seen_at(Some(app.now()));
    cases::escalate_case(app, &desk.reviewer, id, "Please look.".into())
        .await
        .unwrap();
    let to_nobody = Assignment {
        user_id: None,
        note: None,
    };
    let refusal = cases::assign_case(&stale, &desk.admin, id, to_nobody)
        .await
        .unwrap_err();
    assert!(
        refusal
            .to_string()
            .starts_with("Case escalated by Lennox Pryce"),
        "{refusal}"
    );
}
