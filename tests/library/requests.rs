use std::collections::HashSet;

use chrono::TimeDelta;
use countersign::console::privacy;
use countersign::verification::records::{DocumentType, Mode, ReportStatus};
use countersign::verification::reports;
use countersign::verification::requests::{self, Documents, Expiration, NewRequest};
use countersign::{ErrorCode, Platform, Role, Settings};
use serde_json::json;

use crate::{
    TestPlatform,
    erasure::{count, customer_of},
    journey::{Journey, faulty_fields, new_request, picture, query},
    people::with_key,
};

#[tokio::test]
async fn a_faulty_request_names_each_field() {
    let app = TestPlatform::start().await;
    let input = NewRequest {
        phone_number: Some("555".into()),
        verification_requests: Vec::new(),
        expiration: Some(Expiration {
            expires_at: Some(app.now() + TimeDelta::days(4)),
        }),
        ..new_request("A\0", "nobody")
    };
    let error = requests::initiate_request(&app, &app.merchant("Bank").await, input)
        .await
        .unwrap_err();
    let expected = [
        "name",
        "emailAddress",
        "phoneNumber",
        "verificationRequests",
        "expiration.expiresAt",
    ];
    assert_eq!(faulty_fields(error), expected);
}

#[tokio::test]
async fn a_repeat_under_one_key_asks_the_customer_once() {
    let app = TestPlatform::start().await;
    let bank = with_key(&app.merchant("Bank").await, "order-1");
    let input = NewRequest {
        expiration: Some(Expiration {
            expires_at: Some(app.now() + TimeDelta::hours(2)),
        }),
        ..new_request("Ann", "ann@example.com")
    };
    let first = Journey::start(&app, &bank, input.clone()).await;
    // By now a new request would be refused this expiry.
    app.advance_clock(TimeDelta::hours(3));
    let again = Journey::start(&app, &bank, input).await;
    assert_eq!((again.request, &again.token), (first.request, &first.token));
    assert_eq!(
        [count(&app, "requests").await, count(&app, "messages").await],
        [1, 1]
    );
    let other = requests::initiate_request(&app, &bank, new_request("Bo", "bo@example.com")).await;
    assert_eq!(
        other.unwrap_err().code(),
        Some(ErrorCode::IdempotencyKeyReused)
    );

    let (admin, ann) = (app.staff(Role::Admin), customer_of(&first).await);
    let export = privacy::export_person(&app, &admin, ann).await.unwrap();
    assert!(export["idempotency_keys"].is_array() && !export.to_string().contains(&first.token));
    privacy::erase_identity(&app, &admin, ann).await.unwrap();
    assert_eq!(count(&app, "idempotency_keys").await, 0);
}

#[tokio::test]
async fn rows_written_at_one_instant_are_paged_exactly_once() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    for _ in 0..250 {
        Journey::start(&app, &bank, new_request("Ann", "ann@example.com")).await;
    }
    for statement in [
        "update requests set created_at = '2026-01-01'",
        "update reports set created_at = '2026-01-01'",
    ] {
        sqlx::query(statement).execute(&app.db).await.unwrap();
    }
    let staff = app.staff(Role::Auditor);
    for sort in ["createdAt", "name", "status"] {
        let mut seen = HashSet::new();
        for page in 1..=4 {
            let query = query(json!({ "page": page, "pageSize": 100, "sortField": sort }));
            let requests = requests::list_requests(&app, &bank, query.clone())
                .await
                .unwrap();
            let reports = reports::list_reports(&app, &staff, query).await.unwrap();
            assert_eq!(
                (requests.paging.record_count, reports.paging.page_count),
                (250, 3)
            );
            assert!(
                requests
                    .records
                    .iter()
                    .all(|row| seen.insert(row.id.uuid()))
            );
            assert!(reports.records.iter().all(|row| seen.insert(row.id.uuid())));
        }
        assert_eq!(seen.len(), 500);
    }
}

#[tokio::test]
async fn sealed_names_are_searched_sorted_and_filtered() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    for (index, name) in ["Zoë O'Brien", "Émile Zola", "adam Smith", "李明"]
        .into_iter()
        .enumerate()
    {
        Journey::start(
            &app,
            &bank,
            new_request(name, &format!("p{index}@example.com")),
        )
        .await;
    }
    let names = async |json| -> Vec<String> {
        let list = requests::list_requests(&app, &bank, query(json))
            .await
            .unwrap();
        list.records.into_iter().map(|row| row.name).collect()
    };
    assert_eq!(
        names(json!({ "sortField": "name", "sortOrder": "asc" })).await,
        ["adam Smith", "Émile Zola", "李明", "Zoë O'Brien"]
    );
    assert_eq!(
        names(json!({ "keywords": "zo" })).await,
        ["Émile Zola", "Zoë O'Brien"]
    );
    for (keywords, found) in [
        ("obri ZOE", 1),
        ("o'brien", 1),
        ("李明", 1),
        ("mith", 0),
        ("!&|", 0),
    ] {
        assert_eq!(
            names(json!({ "keywords": keywords })).await.len(),
            found,
            "{keywords}"
        );
    }
    let (today, tomorrow) = (app.today(), app.today() + TimeDelta::days(1));
    assert_eq!(
        names(json!({ "filters": { "createdAt_end": today, "status": ["pending"] } }))
            .await
            .len(),
        4
    );
    for filters in [
        json!({ "createdAt_start": tomorrow }),
        json!({ "status": "approved" }),
        json!({ "types": ["income"] }),
    ] {
        assert!(names(json!({ "filters": filters })).await.is_empty());
    }
    let misspelt = requests::list_requests(
        &app,
        &bank,
        query(json!({ "filters": { "state": "pending" } })),
    )
    .await;
    assert_eq!(faulty_fields(misspelt.unwrap_err()), ["filters.state"]);
}

#[tokio::test]
async fn in_person_documents_are_stored_all_or_none_for_a_temporary_customer() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let journey = Journey::start(
        &app,
        &bank,
        NewRequest {
            mode: Some(Mode::InPerson),
            ..new_request("Ann", "ann@example.com")
        },
    )
    .await;
    let send = async |back| {
        let documents = Documents {
            document_type: DocumentType::DriverLicence,
            front: picture(),
            back: Some(back),
            selfie: None,
        };
        requests::submit_in_person(&app, &bank, journey.request, documents).await
    };
    assert_eq!(
        faulty_fields(send(b"no picture".to_vec()).await.unwrap_err()),
        ["back"]
    );
    assert_eq!(journey.audited().await.summary.status, ReportStatus::New);
    assert_eq!(send(picture()).await.unwrap().result_id, journey.report);
    assert_eq!(send(picture()).await.unwrap_err().status(), 409);

    journey.clear("123 456 789").await.unwrap();
    let code = journey
        .view(&bank)
        .await
        .unwrap()
        .temporary_user_code
        .unwrap();
    let list = reports::list_reports(&app, &bank, query(json!({ "temporaryUserCode": code })))
        .await
        .unwrap();
    assert_eq!(
        list.records[0].unique_id_number.as_deref(),
        Some("123-456-789")
    );
}

#[tokio::test]
async fn a_database_opens_only_under_its_own_master_key() {
    let app = TestPlatform::start().await;
    let elsewhere = tempfile::tempdir().unwrap();
    let missing = Settings::new(elsewhere.path().into(), String::new());
    let wrong = Settings {
        master_key: Some(format!("{}=", "A".repeat(43))),
        ..missing.clone()
    };
    for (settings, cause) in [
        (missing, "cannot read the master key"),
        (wrong, "not the one that sealed"),
    ] {
        let error = Platform::open(settings, app.database.clone())
            .await
            .err()
            .unwrap();
        assert!(error.cause().contains(cause), "{}", error.cause());
    }
    Platform::open(Settings::clone(&app.settings), app.database.clone())
        .await
        .unwrap();
}
