//! A backup of the demo from schema 13, restored, migrated and read through the operations.
//!
//! It stands for data in the field, so never write it anew.

use std::{collections::HashMap, path::Path};

use chrono::TimeDelta;
use countersign::console::{casework, identity_page, privacy};
use countersign::journeys::{meetings, recovery, rules, tickets};
use countersign::kernel::ids::ReportId;
use countersign::operate::backup;
use countersign::operate::demo::{Credentials, TenantAccess};
use countersign::people::events::{self, FeedQuery};
use countersign::people::identities::{self, IdentitySearch};
use countersign::people::screening;
use countersign::platform::listing::{ListQuery, Paged};
use countersign::platform::media::{self, MediaLink, Signature, Size};
use countersign::platform::{audit, messaging, webhooks};
use countersign::tenancy::accounts::{self, SignIn};
use countersign::verification::records::ReportStatus;
use countersign::verification::{authentications, cases, reports, requests, trn};
use countersign::{Caller, Platform, Role, Settings};
use serde_json::json;
use sha2::{Digest, Sha256};
use sqlx::{Connection, PgConnection};

use crate::{TestPlatform, journey::query};

/// These secrets open this backup and nothing else. Its `demo.json` has the passwords and API keys.
const MASTER_KEY: &str = "vIb9U4OIXCoOIcqY7uURIlejr2Yd3JJGdYuuLN58DQM=";
const AUDITORS_RECOVERY_CODE: &str = "eecb-ec5e-a289";
const TICKET_LINK: &str = "icPI8kSaEYj6LINq1ZTT2MW3bz-LBnw-";
const CHECKPOINT: &str = "478:e6ee9ede77f141bad555ee595cb63b84eba83b1f46ec071206487277314f9eea";
/// The one report whose pictures the backup has.
const PICTURED_REPORT: &str = "6b239a90e6b95d514420170b";
const HELD_IDENTITY: &str = "6b10c311-68fb-8077-80e1-727c8a730000";

#[tokio::test]
async fn all_that_schema_13_stored_still_opens() {
    let data = tempfile::tempdir().unwrap();
    let app = restored(data.path(), 13, MASTER_KEY).await;
    crate::lists::assert_kept(&app).await;
    let chain = audit::verify_chain(&app, Some(CHECKPOINT)).await.unwrap();
    assert_eq!((chain.entries, chain.faults), (478, Vec::<String>::new()));

    let credentials = std::fs::read(data.path().join("demo.json")).unwrap();
    let credentials: Credentials = serde_json::from_slice(&credentials).unwrap();
    let staff = holder(&app, &credentials.operator).await;
    // Boxed, so that one future does not contain every operation.
    Box::pin(users_sign_in(&app, &credentials)).await;
    Box::pin(identities_open(&app, &staff)).await;
    Box::pin(lists_search_and_sort(&app, &staff)).await;
    Box::pin(verifications_open(&app, &staff)).await;
    Box::pin(cases_open(&app, &staff)).await;
    Box::pin(pictures_open(&app, &staff)).await;
    Box::pin(what_was_sent_opens(&app, &staff, &credentials)).await;
    Box::pin(registers_and_rules_open(&app, &staff)).await;
    Box::pin(a_damaged_row_does_not_stop_the_start(&app)).await;
}

fn settings(data: &Path, master_key: &str) -> Settings {
    let mut settings = Settings::new(data.into(), "http://countersign.test".into());
    settings.master_key = Some(master_key.into());
    settings
}

/// With its clock at the time of the backup, so that nothing has expired.
pub async fn restored(data: &Path, schema: i64, master_key: &str) -> TestPlatform {
    restored_after("", data, schema, master_key).await
}

/// `sql` runs on the old schema, before the upgrade.
pub async fn restored_after(
    sql: &'static str,
    data: &Path,
    schema: i64,
    master_key: &str,
) -> TestPlatform {
    let settings = settings(data, master_key);
    let file = format!(
        "{}/tests/library/schema-{schema}.tar",
        env!("CARGO_MANIFEST_DIR")
    );
    let (file, database) = (Path::new(&file), TestPlatform::empty_database().await);
    let (manifest, _) = backup::check_backup(&settings, file).unwrap();
    assert_eq!(manifest.schema, schema);
    backup::restore_backup(&settings, &database, file)
        .await
        .unwrap();
    let mut conn = PgConnection::connect_with(&database).await.unwrap();
    sqlx::raw_sql(sql).execute(&mut conn).await.unwrap();
    let app = TestPlatform::on(database, |fresh| *fresh = settings).await;
    app.advance_clock(manifest.taken_at - app.now() + TimeDelta::seconds(1));
    app
}

pub async fn holder(app: &TestPlatform, access: &TenantAccess) -> Caller {
    let member = accounts::authenticate_key(app, &access.api_key).await;
    member.unwrap().unwrap().into()
}

pub fn all() -> ListQuery {
    query(json!({ "pageSize": 100 }))
}

#[track_caller]
pub fn exactly<T>(count: usize, page: countersign::Result<Paged<T>>) -> Vec<T> {
    let Paged { records, paging } = page.unwrap();
    assert_eq!((records.len(), paging.record_count), (count, count as i64));
    records
}

async fn users_sign_in(app: &TestPlatform, credentials: &Credentials) {
    for role in [Role::Admin, Role::Auditor] {
        let login = credentials
            .logins
            .iter()
            .find(|login| login.role == role)
            .unwrap();
        let input = SignIn {
            email: login.email.clone(),
            password: login.password.clone().into(),
        };
        let session = accounts::sign_in(app, &Caller::default(), input)
            .await
            .unwrap();
        if role == Role::Auditor {
            let halfway = Caller {
                session_token: Some(session.token.clone()),
                ..Caller::default()
            };
            accounts::enter_totp(app, &halfway, AUDITORS_RECOVERY_CODE.into())
                .await
                .unwrap();
        }
        let member = accounts::authenticate_session(app, &session.token).await;
        assert_eq!(member.unwrap().unwrap().roles, [role]);
    }
}

async fn identities_open(app: &TestPlatform, staff: &Caller) {
    let search = async |words: Option<&str>| {
        let search = IdentitySearch {
            query: words.map(String::from),
            limit: Some(100),
            ..IdentitySearch::default()
        };
        identities::search_identities(app, staff, search)
            .await
            .unwrap()
    };
    let everyone = search(None).await;
    assert_eq!((everyone.items.len(), everyone.total), (49, 49));
    let (mut changes, mut screenings, mut factors) = (0, 0, 0);
    for person in everyone.items {
        let id = person.identity_id;
        identity_page::view_identity(app, staff, id).await.unwrap();
        changes += identities::list_status_history(app, staff, id, None)
            .await
            .unwrap()
            .len();
        screenings += screening::list_compliance(app, staff, id, None)
            .await
            .unwrap()
            .len();
        factors += identities::list_factors(app, staff, id)
            .await
            .unwrap()
            .len();
    }
    assert_eq!((changes, screenings, factors), (43, 35, 8));

    // A namesake of hers was erased.
    for words in ["thornq", "odalys@example.com"] {
        let found = search(Some(words)).await.items;
        let names: Vec<_> = found.iter().map(|one| one.display_name.as_str()).collect();
        assert_eq!(names, ["Odalys Thornquist"]);
    }
    let id = search(Some("thornq")).await.items[0].identity_id;
    let export = privacy::export_person(app, staff, id).await.unwrap();
    assert_eq!(
        export["webhook_deliveries"][0]["body"]["nextStatus"],
        "ACTIVE"
    );
    assert_eq!(export["idempotency_keys"][0]["content"]["status"], "ACTIVE");

    let held = privacy::view_privacy(app, staff, HELD_IDENTITY.parse().unwrap()).await;
    assert_eq!(
        held.unwrap().legal_hold.unwrap().reason,
        "Production order 2291 of the Utopia High Court"
    );
}

async fn lists_search_and_sort(app: &TestPlatform, staff: &Caller) {
    let names = async |asked: ListQuery| -> [Vec<String>; 3] {
        let requests = requests::list_requests(app, staff, asked.clone())
            .await
            .unwrap();
        let reports = reports::list_reports(app, staff, asked.clone())
            .await
            .unwrap();
        let trns = trn::list_trn_reports(app, staff, asked).await.unwrap();
        [
            requests.records.into_iter().map(|row| row.name).collect(),
            reports.records.into_iter().map(|row| row.name).collect(),
            trns.records.into_iter().map(|row| row.name).collect(),
        ]
    };
    assert_eq!(
        names(query(json!({ "keywords": "fairw" }))).await,
        [
            ["Alicia Fairweather"],
            ["ALICIA FAIRWEATHER"],
            ["Alicia Fairweather"]
        ]
    );
    let by_name = json!({ "pageSize": 3, "sortField": "name", "sortOrder": "asc" });
    assert_eq!(
        names(query(by_name)).await,
        [
            ["Alicia Fairweather", "Andre Whitlock", "Andrew Whitlock"],
            ["ALICIA FAIRWEATHER", "Andre Whitlock", "Andrew Whitlock"],
            ["Alicia Fairweather", "Andre Whitlock", "Marcia Ellington"],
        ]
    );
}

async fn verifications_open(app: &TestPlatform, staff: &Caller) {
    for row in exactly(25, requests::list_requests(app, staff, all()).await) {
        requests::view_request(app, staff, row.id).await.unwrap();
    }
    for row in exactly(24, reports::list_reports(app, staff, all()).await) {
        reports::view_report(app, staff, row.id).await.unwrap();
    }
    for row in exactly(5, trn::list_trn_reports(app, staff, all()).await) {
        trn::view_trn_report(app, staff, row.id).await.unwrap();
    }
    for row in exactly(
        6,
        authentications::list_authentications(app, staff, all()).await,
    ) {
        authentications::view_authentication(app, staff, row.id)
            .await
            .unwrap();
    }
}

async fn cases_open(app: &TestPlatform, staff: &Caller) {
    for row in exactly(3, recovery::list_cases(app, staff, all()).await) {
        recovery::view_case(app, staff, row.recovery_session_id)
            .await
            .unwrap();
    }
    for hit in exactly(10, screening::list_hits(app, staff, all()).await) {
        screening::view_hit(app, staff, hit.hit_id).await.unwrap();
    }
    for case in exactly(15, cases::list_queue(app, staff, all()).await) {
        casework::view_case_file(app, staff, case.id).await.unwrap();
    }
    let row = exactly(1, meetings::list_meetings(app, staff, all()).await).remove(0);
    let meeting = meetings::view_meeting(app, staff, row.meeting_id)
        .await
        .unwrap();
    assert_eq!(meeting.summary.customer_name, "Kemar Thorne");
    assert_eq!(meeting.questions[0].passed, Some(false));
}

async fn pictures_open(app: &TestPlatform, staff: &Caller) {
    let report = reports::view_report(app, staff, PICTURED_REPORT.parse().unwrap())
        .await
        .unwrap();
    let summary = &report.summary;
    assert_eq!(
        (
            summary.name.as_str(),
            summary.status,
            summary.document_number.as_deref()
        ),
        ("Andrew Whitlock", ReportStatus::Cleared, Some("U7302915"))
    );
    let mut digests = Vec::new();
    for link in &summary.media {
        digests.push(hex::encode(Sha256::digest(follow(app, link).await)));
    }
    assert_eq!(
        digests,
        [
            "cb4557e12833f6cf8c3d36efb2cbcbcbaa8c4e8b2f125741917a040785aa1b86",
            "3734dc56cae157fa3d8aded7d7ae0fbc82f446e1eb9bf3b9ddef5de1fd79aa22"
        ]
    );
    let export = privacy::export_person(app, staff, report.user_id)
        .await
        .unwrap();
    assert!(export["media"][0]["seen"].is_object());
}

pub async fn follow(app: &TestPlatform, link: &MediaLink) -> Vec<u8> {
    let url = url::Url::parse(&link.url).unwrap();
    let id = url.path().strip_prefix("/media/").unwrap().parse().unwrap();
    let parts: HashMap<String, String> = url.query_pairs().into_owned().collect();
    let signature = Signature {
        size: Size::Full,
        expires: parts["expires"].parse().unwrap(),
        signature: parts["signature"].clone(),
    };
    media::fetch(app, id, signature).await.unwrap()
}

async fn what_was_sent_opens(app: &TestPlatform, staff: &Caller, credentials: &Credentials) {
    let messages = exactly(82, messaging::list_outbox(app, staff, all()).await);
    assert_eq!(messages[0].to, "+18765550123");

    let merchant = holder(app, &credentials.merchants[0]).await;
    let deliveries = exactly(2, webhooks::list_log(app, &merchant, all()).await);
    assert_eq!(deliveries[0].url, "http://127.0.0.1:36665/hooks");
    assert_eq!(deliveries[0].attempts[0].http_status, Some(204));

    let mut lengths = Vec::new();
    for access in std::iter::once(&credentials.operator).chain(&credentials.merchants) {
        let whole = FeedQuery {
            limit: Some("500".into()),
            ..FeedQuery::default()
        };
        let reader = holder(app, access).await;
        let feed = events::list_events(app, &reader, access.tenant_id, whole).await;
        lengths.push(feed.unwrap().events.len());
    }
    assert_eq!(lengths, [118, 66, 53]);
}

async fn registers_and_rules_open(app: &TestPlatform, staff: &Caller) {
    let question = serde_json::from_value(json!({ "driverLicenceNumber": "900418263" })).unwrap();
    let found = tickets::find_tickets(app, staff, question).await.unwrap();
    let sent = tickets::view_printout(app, &Caller::default(), TICKET_LINK.into()).await;
    assert_eq!(
        (
            found.printout.tickets.len(),
            sent.unwrap().unwrap().tickets.len()
        ),
        (4, 4)
    );

    let watchlists = screening::lists::list_watchlists(app, staff).await.unwrap();
    let rules = rules::list_rules(app, staff).await.unwrap();
    assert_eq!((watchlists.lists.len(), rules.rules.len()), (1, 2));
}

async fn a_damaged_row_does_not_stop_the_start(app: &TestPlatform) {
    let damaged = PICTURED_REPORT.parse::<ReportId>().unwrap().uuid();
    sqlx::raw_sql(
        "create table keyed as select id, name_order, number_order, trn_order from reports;
         update reports set name_order = null, number_order = null, trn_order = null;
         update requests set details = 'damaged', reference_digest = null",
    )
    .execute(&app.db)
    .await
    .unwrap();
    sqlx::query("update reports set details = 'damaged' where id = $1")
        .bind(damaged)
        .execute(&app.db)
        .await
        .unwrap();

    Platform::open(
        settings(&app.settings.data_dir, MASTER_KEY),
        app.database.clone(),
    )
    .await
    .unwrap();
    let changed: Vec<(uuid::Uuid, bool)> = sqlx::query_as(
        "select id, name_order is not null
         from (select id, name_order, number_order, trn_order from reports except table keyed) r",
    )
    .fetch_all(&app.db)
    .await
    .unwrap();
    assert_eq!(changed, [(damaged, true)]);
    crate::lists::assert_kept(app).await;
}
