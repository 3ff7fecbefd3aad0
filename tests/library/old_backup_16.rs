//! A backup of the demo from schema 16, restored, migrated and read through the operations.
//!
//! It stands for data in the field, so never write it anew. Besides the demo it holds approvals
//! whose customer was then blocked or found on a list, or whose report was deleted or merged away.

use countersign::{
    Caller, audit, authentications, cases, demo::Credentials, recovery, reports, requests,
    screening, trn,
};

use crate::{
    TestPlatform,
    old_backup::{all, exactly, follow, holder, restored},
};

/// It opens this backup and nothing else. The backup's `demo.json` has the passwords and API keys.
const MASTER_KEY: &str = "wl+ZILOGp24g0s8/a55JNxgqXZ7KvPTITdX+6pOO+5c=";
const CHECKPOINT: &str = "499:e9b99ff63ec62e35f7e3064283300f8382b5e56fe8cc6809d2dd818a904d70e9";
/// The one report whose pictures the backup has.
const PICTURED_REPORT: &str = "6b28a04c143ab0434d0a9cad";

#[tokio::test]
async fn all_that_schema_16_stored_still_opens() {
    let data = tempfile::tempdir().unwrap();
    let app = restored(data.path(), 16, MASTER_KEY).await;
    crate::lists::assert_kept(&app).await;
    let chain = audit::verify_chain(&app, Some(CHECKPOINT)).await.unwrap();
    assert_eq!(chain.faults, [""; 0]);

    let credentials = std::fs::read(data.path().join("demo.json")).unwrap();
    let credentials: Credentials = serde_json::from_slice(&credentials).unwrap();
    let staff = holder(&app, &credentials.operator).await;
    Box::pin(verifications_open(&app, &staff)).await;
    Box::pin(cases_open(&app, &staff)).await;
}

async fn verifications_open(app: &TestPlatform, staff: &Caller) {
    for row in exactly(26, requests::list_requests(app, staff, all()).await) {
        requests::view_request(app, staff, row.id).await.unwrap();
    }
    for row in exactly(25, reports::list_reports(app, staff, all()).await) {
        reports::view_report(app, staff, row.id).await.unwrap();
    }
    for row in exactly(6, trn::list_trn_reports(app, staff, all()).await) {
        trn::view_trn_report(app, staff, row.id).await.unwrap();
    }
    exactly(
        6,
        authentications::list_authentications(app, staff, all()).await,
    );

    let pictured = reports::view_report(app, staff, PICTURED_REPORT.parse().unwrap());
    let pictured = pictured.await.unwrap().summary;
    assert_eq!(
        (pictured.name.as_str(), pictured.media.len()),
        ("Andrew Whitlock", 2)
    );
    for link in &pictured.media {
        assert!(follow(app, link).await.starts_with(&[0xFF, 0xD8]));
    }
}

async fn cases_open(app: &TestPlatform, staff: &Caller) {
    for row in exactly(3, recovery::list_cases(app, staff, all()).await) {
        recovery::view_case(app, staff, row.recovery_session_id)
            .await
            .unwrap();
    }
    for hit in exactly(12, screening::list_hits(app, staff, all()).await) {
        screening::view_hit(app, staff, hit.hit_id).await.unwrap();
    }
    for case in exactly(14, cases::list_queue(app, staff, all()).await) {
        cases::view_case_file(app, staff, case.id).await.unwrap();
    }
}
