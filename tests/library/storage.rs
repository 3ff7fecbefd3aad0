//! Nothing holds the database while it waits for storage, and no file is left behind.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::{Method, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use chrono::TimeDelta;
use countersign::Role;
use countersign::console::privacy;
use countersign::journeys::customer::{self, Answer};
use countersign::operate::{health, worker};
use countersign::platform::{PgPool, media::Side, providers::Bucket};
use countersign::verification::records::RejectionCode;

use crate::{
    TestPlatform, journey::picture, market::Market, nothing_left::one_of_everything,
    platform::allow_loopback,
};

/// An S3 server that looks at the caller's database before each answer.
#[derive(Default)]
struct WatchfulBucket {
    db: OnceLock<PgPool>,
    files: Mutex<BTreeMap<String, Bytes>>,
    /// The calls during which a connection stayed in use.
    held: Mutex<Vec<String>>,
    is_down: Mutex<bool>,
}

async fn answer(
    State(bucket): State<Arc<WatchfulBucket>>,
    method: Method,
    uri: Uri,
    body: Bytes,
) -> Response {
    let (db, path) = (bucket.db.get().unwrap(), uri.path().to_owned());
    // A connection takes a moment to return, and another job may have one.
    let all_idle = async {
        while db.num_idle() < db.size() as usize {
            tokio::time::sleep(Duration::from_millis(2)).await;
        }
    };
    if tokio::time::timeout(Duration::from_secs(20), all_idle)
        .await
        .is_err()
    {
        bucket.held.lock().unwrap().push(format!("{method} {path}"));
    }
    let mut files = bucket.files.lock().unwrap();
    let found = match method {
        _ if *bucket.is_down.lock().unwrap() => return StatusCode::FORBIDDEN.into_response(),
        Method::PUT => Some(files.insert(path, body).unwrap_or_default()),
        Method::DELETE => Some(files.remove(&path).unwrap_or_default()),
        _ => files.get(&path).cloned(),
    };
    let headers = [
        ("etag", "\"1\""),
        ("last-modified", "Mon, 01 Jan 2024 00:00:00 GMT"),
    ];
    match found {
        Some(content) => (headers, content).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}

async fn with_bucket() -> (Market, Arc<WatchfulBucket>) {
    let bucket = Arc::<WatchfulBucket>::default();
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let endpoint = format!("http://{}", listener.local_addr().unwrap());
    let server = axum::Router::new()
        .fallback(answer)
        .layer(DefaultBodyLimit::disable());
    let server = server.with_state(bucket.clone());
    tokio::spawn(async { axum::serve(listener, server).await });
    let app = TestPlatform::with(|settings| {
        allow_loopback(settings);
        settings.bucket = Some(Bucket {
            name: "pictures".into(),
            region: "us-east-1".into(),
            endpoint: Some(endpoint),
            credentials: Some(("key".into(), "secret".into())),
        });
    })
    .await;
    bucket.db.set(app.db.clone()).unwrap();
    (Market::on(app).await, bucket)
}

async fn count(app: &TestPlatform, query: &'static str) -> usize {
    let counted: i64 = sqlx::query_scalar(query).fetch_one(&app.db).await.unwrap();
    counted as usize
}

#[tokio::test]
async fn no_upload_copy_export_or_erasure_holds_a_connection_while_storage_answers() {
    let (market, bucket) = with_bucket().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    let ann = Box::pin(one_of_everything(&market)).await;

    let retried = market.submitted(&market.bank, "Cy Doe").await;
    retried
        .reject_for(RejectionCode::SelfieUnclear)
        .await
        .unwrap();
    customer::try_again(app, &retried.customer, retried.token.clone())
        .await
        .unwrap();
    market.verified(&market.bank, "Di Moe").await;
    let mut other_name = crate::journey::new_request("Someone Else", "di.moe@example.com");
    other_name.reference_number = Some("held for a reviewer".into());
    let shared = crate::journey::Journey::proven(app, &market.shop, other_name).await;
    shared.answer(Answer::Share).await.unwrap();
    assert_eq!(shared.audited().await.summary.media.len(), 2);

    privacy::export_person(app, &admin, ann).await.unwrap();
    privacy::erase_identity(app, &admin, ann).await.unwrap();
    worker::drain(app).await.unwrap();
    assert_eq!(*bucket.held.lock().unwrap(), [""; 0]);
    let (pictures, staged) = (
        count(app, "select count(*) from media").await,
        count(app, "select count(*) from staged_files").await,
    );
    assert_eq!(
        (bucket.files.lock().unwrap().len(), staged),
        (2 * pictures, 0)
    );
}

#[tokio::test]
async fn the_files_of_a_refused_upload_are_swept_after_an_hour_and_no_others() {
    let (market, bucket) = with_bucket().await;
    let app = &market.app;
    market.submitted(&market.bank, "Ann Roe").await;
    let journey = market.asked(&market.bank, "Bo Poe").await;
    journey.answer(Answer::Consent).await.unwrap();
    // No document is chosen, which shows only once the picture is stored.
    let refused = customer::store_picture(
        app,
        &journey.customer,
        journey.token.clone(),
        Side::Front,
        picture(),
        None,
    );
    assert_eq!(refused.await.unwrap_err().status(), 409);

    for (age, left) in [("59 minutes", 6), ("61 minutes", 4)] {
        let aged = "with aged as (update staged_files set created_at = now() - $1::interval)
                    select from graphile_worker.add_job('sweep_staged_files')";
        sqlx::query(aged).bind(age).execute(&app.db).await.unwrap();
        worker::drain(app).await.unwrap();
        assert_eq!(bucket.files.lock().unwrap().len(), left);
    }
    assert_eq!(count(app, "select count(*) from staged_files").await, 0);
}

#[tokio::test]
async fn health_and_the_metrics_show_storage_and_the_disk() {
    let (market, bucket) = with_bucket().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    for is_down in [false, true, false] {
        *bucket.is_down.lock().unwrap() = is_down;
        app.advance_clock(TimeDelta::seconds(31));
        let storage = health::view_health(app, &admin).await.unwrap().storage;
        assert_eq!(
            (storage.is_bucket, storage.failure.is_some()),
            (true, is_down)
        );
        let gauges = health::read_gauges(app, &admin).await.unwrap();
        let value = |name| gauges.iter().find(|gauge| gauge.0 == name).unwrap().2[0].1;
        assert_eq!(value("storage_failing"), i64::from(is_down));
        assert!(value("disk_free_bytes") > 0);
    }
    assert!(bucket.files.lock().unwrap().is_empty());
}
