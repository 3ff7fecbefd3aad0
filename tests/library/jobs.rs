//! The worker that runs the jobs.

use std::time::Duration;

use countersign::operate::worker;
use countersign::platform::messaging::MessageStatus;

use crate::messaging::{email, latest, queue, with_smtp};

#[tokio::test]
async fn the_worker_resumes_the_job_of_a_killed_worker_and_stops_when_told() {
    let (test, server) = with_smtp().await;
    queue(&test, email()).await;
    // What a worker leaves behind when it is killed in the middle of a job.
    sqlx::raw_sql(
        "insert into graphile_worker._private_workers (id, last_heartbeat_at) values ('killed', now() - interval '30 seconds');
         update graphile_worker._private_jobs set locked_by = 'killed', locked_at = now() - interval '30 seconds', attempts = 1",
    )
    .execute(&test.db)
    .await
    .unwrap();

    let (stop, stopped) = tokio::sync::oneshot::channel();
    let worker = tokio::spawn(worker::work(test.platform.clone(), async {
        stopped.await.unwrap()
    }));
    let delivered = async {
        while latest(&test).await.status != MessageStatus::Sent {
            tokio::time::sleep(Duration::from_millis(200)).await;
        }
    };
    tokio::time::timeout(Duration::from_secs(30), delivered)
        .await
        .unwrap();
    stop.send(()).unwrap();
    tokio::time::timeout(Duration::from_secs(15), worker)
        .await
        .unwrap()
        .unwrap()
        .unwrap();
    assert_eq!(server.accepted().len(), 1);
}
