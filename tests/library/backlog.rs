//! Jobs that piled up while no worker ran.

use std::time::Duration;

use countersign::operate::worker;
use sqlx::postgres::PgListener;

use crate::TestPlatform;

#[tokio::test]
async fn a_worker_calls_for_more_while_jobs_are_due() {
    let app = TestPlatform::start().await;
    sqlx::query(
        r#"select graphile_worker.add_job('discard_files', '{"ids": []}') from generate_series(1, 500)"#,
    )
    .execute(&app.db)
    .await
    .unwrap();
    let mut calls = PgListener::connect_with(&app.db).await.unwrap();
    calls.listen("jobs:insert").await.unwrap();

    let (stop, stopping) = tokio::sync::oneshot::channel::<()>();
    let worker = tokio::spawn(worker::work(app.platform.clone(), async move {
        stopping.await.unwrap();
    }));
    // The call for a new job, such as a scheduled one, has a payload.
    let called = async { while !calls.recv().await.unwrap().payload().is_empty() {} };
    tokio::time::timeout(Duration::from_mins(2), called)
        .await
        .expect("the backlog was left to the worker's polling");
    stop.send(()).unwrap();
    worker.await.unwrap().unwrap();
}
