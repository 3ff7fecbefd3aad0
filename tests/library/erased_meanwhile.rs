//! Jobs that meet a person who has just been erased.

use std::time::Duration;

use chrono::TimeDelta;
use countersign::console::privacy;
use countersign::kernel::ids::AuthenticationId;
use countersign::operate::{health, worker};
use countersign::verification::records::Verdict;
use serde_json::{Value, json};

use crate::{
    TestPlatform,
    desk::Desk,
    erasure::{count, customer_of},
};

async fn add_job(app: &TestPlatform, name: &str, payload: Value) {
    sqlx::query("select 1 from graphile_worker.add_job($1, $2::json)")
        .bind(name)
        .bind(payload.to_string())
        .execute(&app.db)
        .await
        .unwrap();
}

async fn until_blocked(app: &TestPlatform, connections: i64) {
    let blocked =
        "pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
    while count(app, blocked).await < connections {
        tokio::time::sleep(Duration::from_millis(20)).await;
    }
}

#[tokio::test]
async fn a_sweep_reaches_the_others_and_a_job_about_the_person_ends() {
    let desk = Desk::open().await;
    let app = &desk.app;
    let (ann, bo) = (desk.submitted("ann").await, desk.submitted("bo").await);
    for (journey, number, days) in [(&ann, "A1", 1), (&bo, "B2", 2)] {
        let mut decision = journey.decision(Verdict::Cleared, number);
        let expiry = app.today() + TimeDelta::days(days);
        decision.corrections.expiration_date = Some(expiry.to_string());
        journey.decide(decision).await.unwrap();
    }
    worker::drain(app).await.unwrap();
    app.advance_clock(TimeDelta::days(4));

    // The erasure and then the sweep line up for Ann's lock.
    let customer = customer_of(&ann).await;
    let mut stall = app.db.begin().await.unwrap();
    sqlx::query("select from identities where id = $1 for no key update")
        .bind(customer.uuid())
        .execute(&mut *stall)
        .await
        .unwrap();
    let sweep = "expire_lapsed_reports";
    add_job(app, sweep, json!({ "_cron": {} })).await;
    let erasing = privacy::erase_identity(app, &desk.admin, customer);
    let sweeping = async {
        until_blocked(app, 1).await;
        worker::drain(app).await.unwrap();
    };
    let releasing = async {
        until_blocked(app, 2).await;
        stall.rollback().await.unwrap();
    };
    let (erased, (), ()) = tokio::join!(erasing, sweeping, releasing);
    erased.unwrap();

    health::retry_jobs(app, &desk.admin, sweep.into())
        .await
        .unwrap();
    let gone = AuthenticationId::new(app.now());
    add_job(app, "judge_authentication", json!({ "id": gone })).await;
    worker::drain(app).await.unwrap();
    assert_eq!(count(app, "reports where status = 'expired'").await, 1);
    let left = "graphile_worker.jobs where task_identifier = 'judge_authentication'";
    assert_eq!(count(app, left).await, 0);
}
