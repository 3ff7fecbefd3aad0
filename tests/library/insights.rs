//! Charts, exports, the checklist and the health page.

use std::collections::{BTreeMap, HashSet};

use chrono::{Days, TimeDelta};
use countersign::console::checklist;
use countersign::console::exports::{self, ListName};
use countersign::console::insights::{self, Measure};
use countersign::journeys::customer::Answer;
use countersign::operate::{demo, health, worker};
use countersign::verification::records::{RejectionCode, Verdict};
use countersign::verification::reports::{self, Decision};
use countersign::verification::requests;
use countersign::{Caller, Role};
use serde_json::json;

use crate::{
    TestPlatform,
    desk::Desk,
    journey::{Journey, new_request, query},
};

/// The bars that are not empty, each checked against the rows that it leads to.
async fn charts(app: &TestPlatform, caller: &Caller) -> BTreeMap<Measure, String> {
    let mut drawn = BTreeMap::new();
    for chart in insights::view_insights(app, caller, query(json!({})))
        .await
        .unwrap()
        .charts
    {
        let alone = query(json!({ "filters": { "measure": chart.measure } }));
        let alone = insights::view_insights(app, caller, alone).await.unwrap();
        assert_eq!(json!(alone.charts), json!([chart]));
        let mut bars = Vec::new();
        for bar in chart.bars.iter().filter(|bar| bar.count > 0) {
            let behind =
                query(json!({ "filters": { "measure": chart.measure, "bucket": bar.bucket } }));
            assert_eq!(
                insights::list_insight_rows(app, caller, behind)
                    .await
                    .unwrap()
                    .records
                    .len() as i64,
                bar.count
            );
            bars.push(format!("{} {}", bar.label, bar.count));
        }
        drawn.insert(chart.measure, bars.join(", "));
    }
    drawn
}

#[tokio::test]
async fn each_bar_counts_its_rows_and_a_merchant_sees_only_its_own() {
    let desk = Desk::open().await;
    let (app, shop) = (&desk.app, desk.app.merchant("Shop").await);
    let (cleared, rejected) = (desk.submitted("ann").await, desk.submitted("bo").await);
    desk.submitted("cy").await;
    reports::decide_report(
        app,
        &desk.reviewer,
        cleared.decision(Verdict::Cleared, "A1"),
    )
    .await
    .unwrap();
    app.advance_clock(TimeDelta::minutes(90));
    let rejection = Decision {
        rejection_code: Some(RejectionCode::Incomplete),
        ..rejected.decision(Verdict::Rejected, "B2")
    };
    reports::decide_report(app, &desk.reviewer, rejection)
        .await
        .unwrap();
    Journey::start(app, &shop, new_request("Di", "di@example.com")).await;
    Journey::proven(app, &shop, new_request("Ed", "ed@example.com")).await;
    Journey::proven(app, &shop, new_request("Sukarno", "ann@example.com"))
        .await
        .answer(Answer::Share)
        .await
        .unwrap();

    let all = charts(app, &desk.admin).await;
    assert_eq!(all[&Measure::Outcomes], "Cleared 1, Rejected 1");
    assert_eq!(
        all[&Measure::TimeToDecision],
        "Under 15 minutes 1, 1 to 4 hours 1"
    );
    assert_eq!(all[&Measure::Backlog], "1 to 4 hours 1");
    assert_eq!(all[&Measure::Reasons], "Document is cut off 1");
    assert_eq!(
        all[&Measure::DropOut],
        "Did not start 1, At the consent 1, After a rejection 1, Finished 3"
    );
    assert_eq!(all[&Measure::Reviewers], "Lennox Pryce 2");

    let own = charts(app, &shop).await;
    assert_eq!(
        (
            own[&Measure::Outcomes].as_str(),
            own.get(&Measure::Reviewers)
        ),
        ("Cleared 1", None)
    );
    assert_eq!(
        own[&Measure::DropOut],
        "Did not start 1, At the consent 1, Finished 1"
    );
    for filters in [
        json!({ "measure": "reviewers" }),
        json!({ "measure": "outcomes", "bucket": "rejected", "tenantId": desk.bank.member().unwrap().tenant }),
    ] {
        assert!(
            insights::list_insight_rows(app, &shop, query(json!({ "filters": filters })))
                .await
                .unwrap()
                .records
                .is_empty()
        );
    }
    let year = insights::view_insights(
        app,
        &shop,
        query(json!({ "filters": { "from": (app.today() - TimeDelta::days(300)).to_string() } })),
    )
    .await
    .unwrap();
    assert_eq!(
        (
            year.unit.as_str(),
            year.charts[0].bars.iter().map(|bar| bar.count).sum()
        ),
        ("month", 3)
    );
}

#[tokio::test]
async fn the_kept_counts_and_the_median_are_those_of_the_rows_in_any_time_zone() {
    let first = TestPlatform::start().await;
    let callers = [first.merchant("Bank").await, first.staff(Role::Admin)];
    demo::add_crowd(&first, 1600, |_| {}).await.unwrap();
    for (zone, days) in [("Asia/Kathmandu", 400), ("America/Nuuk", 45), ("UTC", 20)] {
        let app = first
            .beside_with(|settings| settings.time_zone = zone.parse().unwrap())
            .await;
        let period = json!({ "filters": { "from": app.today() - Days::new(days) } });
        for (caller, is_staff) in callers.iter().zip([false, true]) {
            let drawn = insights::view_insights(&app, caller, query(period.clone()));
            let drawn = drawn.await.unwrap();
            let tenant = caller.member().unwrap().tenant.uuid();
            let rows: Vec<(String, Option<String>, i64, Option<f64>)> = sqlx::query_as(
                "select measure, bucket, count(*), percentile_cont(0.5) within group (order by seconds)
                 from insight_facts($1, $2::timestamp at time zone $3, 'infinity', $3, $4, $5)
                 group by measure, rollup (bucket)",
            )
            .bind((!is_staff).then_some(tenant))
            .bind(drawn.from)
            .bind(zone)
            .bind(&drawn.unit)
            .bind(app.now())
            .fetch_all(&app.db)
            .await
            .unwrap();
            let counted = rows.iter().filter_map(|(measure, bucket, count, _)| {
                Some(((measure.as_str(), bucket.as_deref()?), *count))
            });
            let bars = drawn.charts.iter().flat_map(|chart| {
                let filled = chart.bars.iter().filter(|bar| bar.count > 0);
                filled.map(|bar| ((chart.measure.as_str(), bar.bucket.as_str()), bar.count))
            });
            assert_eq!(BTreeMap::from_iter(bars), counted.collect(), "{zone}");
            let mut totals = rows.iter().filter(|row| row.1.is_none());
            let median = totals.find_map(|row| row.3).unwrap();
            let kept = drawn.median_seconds_to_decision.unwrap();
            assert!((kept - median).abs() < 1e-6, "{zone}: {kept}, not {median}");
        }
    }
}

#[tokio::test]
async fn an_export_has_each_row_once_although_the_list_changes_meanwhile() {
    let desk = Desk::open().await;
    let (app, bank) = (&desk.app, &desk.bank);
    let mut made = Vec::new();
    for number in 0..205 {
        let request = new_request(
            &format!("=HYPERLINK({number})"),
            &format!("p{number}@example.com"),
        );
        made.push(
            requests::initiate_request(app, bank, request)
                .await
                .unwrap()
                .request_id,
        );
    }
    let mut export = exports::start_export(
        app,
        bank,
        ListName::Requests,
        query(json!({ "filters": { "status": "pending" } })),
    )
    .await
    .unwrap();
    requests::withdraw_request(app, bank, made[204])
        .await
        .unwrap();
    requests::withdraw_request(app, bank, made[203])
        .await
        .unwrap();
    let mut file = Vec::new();
    while let Some(part) = export.next_part().await.unwrap() {
        file.extend(part);
    }
    let rows: Vec<_> = csv::Reader::from_reader(file.as_slice())
        .into_records()
        .map(Result::unwrap)
        .collect();
    assert_eq!(
        (
            rows.len(),
            rows.iter().map(|row| &row[0]).collect::<HashSet<_>>().len()
        ),
        (205, 205)
    );
    assert_eq!(&rows[204][1], "'=HYPERLINK(0)");
    let audited: String =
        sqlx::query_scalar("select detail from audit_entries where action = 'list.exported'")
            .fetch_one(&app.db)
            .await
            .unwrap();
    assert_eq!(audited, "Requests, by status.");
    assert_eq!(
        exports::start_export(app, bank, ListName::Outbox, query(json!({})))
            .await
            .err()
            .unwrap()
            .status(),
        403
    );
}

#[tokio::test]
async fn the_checklist_follows_the_first_case() {
    let desk = Desk::open().await;
    let done = async || {
        let list = checklist::view_checklist(&desk.app, &desk.admin)
            .await
            .unwrap();
        [
            list.has_watchlist,
            list.request_id.is_some(),
            list.has_submission,
            list.has_clearance,
        ]
    };
    assert_eq!(done().await, [false; 4]);
    let journey = desk.submitted("ann").await;
    assert_eq!(done().await, [false, true, true, false]);
    desk.app.list(&[]).await;
    journey.clear("A1").await.unwrap();
    assert_eq!(done().await, [true; 4]);
}

#[tokio::test]
async fn a_failed_job_and_a_failed_message_are_shown_and_retried() {
    use axum::http::StatusCode;
    let resend = crate::receiver::Receiver::start(|_| StatusCode::OK).await;
    let app = TestPlatform::with(|settings| {
        let providers = &mut settings.providers;
        (
            providers.resend_key,
            providers.resend_url,
            providers.from_address,
        ) = (
            Some("key".into()),
            Some(resend.url.clone()),
            Some("us@example.com".into()),
        );
    })
    .await;
    let (admin, bank) = (app.staff(Role::Admin), app.merchant("Bank").await);
    Journey::start(&app, &bank, new_request("Ann", "ann@example.com")).await;
    sqlx::query("select 1 from graphile_worker.permanently_fail_jobs(array(select id from graphile_worker.jobs))").execute(&app.db).await.unwrap();
    let health = async || health::view_health(&app, &admin).await.unwrap();
    let job = health().await.jobs.remove(0);
    assert_eq!(
        (job.name.as_str(), job.due, job.failed),
        ("deliver_message", 0, 1)
    );

    resend.reply_once(StatusCode::UNPROCESSABLE_ENTITY);
    assert_eq!(health::retry_jobs(&app, &admin, job.name).await, Ok(1));
    worker::drain(&app).await.unwrap();
    let after = health().await;
    assert_eq!(
        (
            after.jobs.len(),
            after.failed_messages,
            after.providers[0].failed_at.is_some()
        ),
        (0, 1, true)
    );

    assert_eq!(health::retry_messages(&app, &admin).await, Ok(1));
    worker::drain(&app).await.unwrap();
    let after = health().await;
    assert_eq!(
        (
            after.failed_messages,
            after.providers[0].failed_at,
            resend.received().len()
        ),
        (0, None, 2)
    );
}
