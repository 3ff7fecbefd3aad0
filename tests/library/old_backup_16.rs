//! A backup of the demo from schema 16, restored, migrated and read through the operations.
//!
//! It stands for data in the field, so never write it anew. Besides the demo it holds approvals
//! whose customer was then blocked or found on a list, or whose report was merged away.

use countersign::console::casework;
use countersign::journeys::recovery;
use countersign::operate::demo::Credentials;
use countersign::people::screening::{self, lists::ListFile};
use countersign::platform::audit;
use countersign::verification::records::RequestOutcome::*;
use countersign::verification::{authentications, cases, reports, requests, trn};
use countersign::{Caller, Platform, Role};

use crate::{
    TestPlatform,
    old_backup::{all, exactly, follow, holder, restored, restored_after},
};

/// It opens this backup and nothing else. The backup's `demo.json` has the passwords and API keys.
pub const MASTER_KEY: &str = "wl+ZILOGp24g0s8/a55JNxgqXZ7KvPTITdX+6pOO+5c=";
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

#[tokio::test]
async fn its_watchlist_is_still_searched_and_so_are_the_numbers_of_its_cleared_documents() {
    let data = tempfile::tempdir().unwrap();
    let app = restored(data.path(), 16, MASTER_KEY).await;
    let admin = app.staff(Role::Admin);
    let listed = app
        .add(&admin, crate::people::person("Zoltar", "Vexmoor"))
        .await;
    let hits = screening::list_identity_hits(&app, &admin, listed.identity_id).await;
    assert_eq!(hits.unwrap()[0].matched.entry.id, "list-utopia-sanctions:1");

    let cleared = "select id from reports where status = 'cleared' and document_type = 'passport' order by id limit 1";
    let cleared: uuid::Uuid = sqlx::query_scalar(cleared)
        .fetch_one(&app.db)
        .await
        .unwrap();
    let report = reports::view_report(&app, &admin, cleared.into()).await;
    let number = report.unwrap().document_info.id_number.unwrap();
    let file = ListFile {
        name: "stolen.csv".into(),
        bytes: format!("name,passport_number\nSomebody Else,{number}\n").into(),
    };
    app.import(&admin, vec![file]).await;
    let hits = screening::list_hits(&app, &admin, all())
        .await
        .unwrap()
        .records;
    assert!(
        hits.iter()
            .any(|hit| hit.matched.matched_number.as_ref() == Some(&number))
    );
}

#[tokio::test]
async fn the_upgrade_retracts_the_approvals_that_no_longer_stand_and_only_once() {
    let data = tempfile::tempdir().unwrap();
    // As that release did it: Priya Ramdeen's clearance is deleted, and a spot check finds Winston Garrick's wrong.
    let earlier = "update reports set status = 'deleted' where id = '6b2c86bf-af5f-806d-80c8-f985d6c90000';
        insert into rule_actions select id, attempt, id, 'Clean', true, false, cleared_at from reports where status = 'expired'";
    let app = restored_after(earlier, data.path(), 16, MASTER_KEY).await;
    let auditor = app.staff(Role::Auditor);
    let mut ended = Vec::new();
    for row in exactly(26, requests::list_requests(&app, &auditor, all()).await) {
        if matches!(row.outcome, Retracted | Revoked) {
            let cause = row.retraction_cause.map_or("", |cause| cause.as_str());
            ended.push(
                format!("{} {} {cause}", row.name, row.outcome.as_str())
                    .trim()
                    .to_owned(),
            );
        }
    }
    ended.sort();
    assert_eq!(
        ended,
        [
            "Alicia Fairweather revoked",
            "Andre Whitlock retracted overturned",
            "Marcia Ellington retracted blocked",
            "Marcia Ellington retracted blocked",
            "Priya Ramdeen retracted deleted",
            "Renée Beaumont retracted denied",
            "Renée Beaumont retracted denied",
            "Winston Garrick retracted overturned",
        ]
    );

    let counts = "select (select count(*) from audit_entries where action = 'request.retracted'),
        (select count(*) from webhook_deliveries)";
    let count = async || {
        sqlx::query_as::<_, (i64, i64)>(counts)
            .fetch_one(&app.db)
            .await
            .unwrap()
    };
    let first = count().await;
    assert_eq!(first.0, 7);
    Platform::open((*app.settings).clone(), app.database.clone())
        .await
        .unwrap();
    assert_eq!(count().await, first);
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
    for case in exactly(15, cases::list_queue(app, staff, all()).await) {
        casework::view_case_file(app, staff, case.id).await.unwrap();
    }
}
