//! The S3 client, against a mock on loopback.

use axum::http::StatusCode;
use countersign::Settings;
use countersign::platform::media;
use countersign::platform::providers::Bucket;
use object_store::{ObjectStoreExt, path::Path};

use crate::receiver::Receiver;

#[tokio::test]
async fn a_file_is_deleted_by_its_own_address_after_a_request_to_slow_down() {
    let s3 = Receiver::start(|_| StatusCode::NOT_IMPLEMENTED).await;
    let mut settings = Settings::new("unused".into(), "http://countersign.test".into());
    settings.bucket = Some(Bucket {
        name: "pictures".into(),
        region: "us-east-1".into(),
        endpoint: Some(s3.url.clone()),
        credentials: Some(("key".into(), "secret".into())),
    });
    let store = media::open_store(&settings).unwrap();
    s3.reply_once(StatusCode::SERVICE_UNAVAILABLE);
    s3.reply_once(StatusCode::NO_CONTENT);
    store.delete(&Path::from("ab/file")).await.unwrap();
    let paths: Vec<String> = s3.received().into_iter().map(|call| call.path).collect();
    assert_eq!(paths, ["/pictures/ab/file"; 2]);
}
