//! Erasure, legal holds and a person's export.

use axum::http::StatusCode;
use countersign::console::privacy;
use countersign::kernel::ids::IdentityId;
use countersign::operate::worker;
use countersign::platform::audit;
use countersign::verification::cases;
use countersign::verification::records::DocumentType::Passport;
use countersign::verification::reports::{self, MergeRequest};
use countersign::webhooks::{NewWebhook, create_webhook};
use countersign::{ErrorCode, Role};
use serde_json::{Value, json};
use sqlx::AssertSqlSafe;

use crate::{
    TestPlatform, desk::Desk, journey::Journey, people::person, receiver::Receiver,
    specimens::Person,
};

pub async fn customer_of(journey: &Journey<'_>) -> IdentityId {
    let customer = sqlx::query_scalar("select customer_id from reports where id = $1")
        .bind(journey.report.uuid());
    let id: uuid::Uuid = customer.fetch_one(&journey.app.db).await.unwrap();
    id.into()
}

pub async fn count(app: &TestPlatform, rows: &str) -> i64 {
    sqlx::query_scalar(AssertSqlSafe(format!("select count(*) from {rows}")))
        .fetch_one(&app.db)
        .await
        .unwrap()
}

pub fn stored_files(app: &TestPlatform) -> usize {
    fn below(path: &std::path::Path) -> usize {
        std::fs::read_dir(path).map_or(1, |entries| {
            entries.map(|entry| below(&entry.unwrap().path())).sum()
        })
    }
    below(&app.settings.data_dir.join("media"))
}

#[tokio::test]
async fn an_erasure_takes_merged_records_along_tells_the_merchant_and_leaves_others() {
    let desk = Desk::on(TestPlatform::calling_loopback().await).await;
    let (app, other) = (&desk.app, desk.submitted("cy").await);
    let (files, keys) = (stored_files(app), count(app, "person_keys").await);
    let (kept, merged) = (desk.submitted("ann").await, desk.submitted("bo").await);
    let (ann, bo) = (customer_of(&kept).await, customer_of(&merged).await);
    let order = MergeRequest {
        report_id: kept.report,
        face_matches: None,
        face_to_merge: Some(merged.report),
        faces_to_delete: None,
    };
    reports::merge_reports(app, &desk.reviewer, order)
        .await
        .unwrap();
    kept.clear("A1").await.unwrap();
    let their_keys = format!(
        "person_keys where id in (select key_id from identities where id in ('{}', '{}'))",
        ann.uuid(),
        bo.uuid()
    );
    let old_keys: Vec<uuid::Uuid> =
        sqlx::query_scalar(AssertSqlSafe(format!("select id from {their_keys}")))
            .fetch_all(&app.db)
            .await
            .unwrap();
    let receiver = Receiver::start(|_| StatusCode::OK).await;
    create_webhook(
        app,
        &desk.bank,
        NewWebhook {
            url: receiver.url.clone(),
        },
    )
    .await
    .unwrap();

    assert_eq!(
        privacy::erase_identity(app, &desk.bank, bo)
            .await
            .unwrap_err()
            .status(),
        404
    );
    privacy::erase_identity(app, &desk.admin, bo).await.unwrap();
    for key in old_keys {
        assert_eq!(
            count(app, &format!("person_keys where id = '{key}'")).await,
            0
        );
    }
    assert!(count(app, "person_keys").await >= keys);
    assert_eq!((stored_files(app), count(app, "reports").await), (files, 1));
    assert_eq!(kept.view(&desk.admin).await.unwrap_err().status(), 404);
    other.clear("A1").await.unwrap();
    privacy::erase_identity(app, &desk.admin, ann)
        .await
        .unwrap();

    worker::drain(app).await.unwrap();
    let calls = receiver
        .received()
        .into_iter()
        .map(|call| serde_json::from_str::<Value>(&call.body).unwrap());
    let erased: Vec<_> = calls
        .filter(|call| call["event"] == "identity.erased")
        .map(|mut call| call["requestId"].take())
        .collect();
    assert!(
        erased.len() == 2
            && erased.contains(&json!(kept.request))
            && erased.contains(&json!(merged.request)),
        "{erased:?}"
    );
    assert_eq!(
        audit::verify_chain(app, None).await.unwrap().faults,
        [""; 0]
    );
}

#[tokio::test]
async fn an_erased_face_is_not_found_again_even_by_another_server() {
    let desk = Desk::on(TestPlatform::seeing().await).await;
    let (app, marcia) = (&desk.app, Person::new(Passport, 1, "Marcia Ellington"));
    let first = marcia.submits(app, &desk.bank, "Marcia Ellington").await;
    worker::drain(app).await.unwrap();
    assert!(count(app, "faces").await > 0);

    let other_server = app.beside().await.unwrap();
    privacy::erase_identity(&other_server, &desk.admin, customer_of(&first).await)
        .await
        .unwrap();
    assert_eq!(count(app, "faces").await, 0);
    let second = marcia.submits(app, &desk.bank, "Marcia Again").await;
    worker::drain(app).await.unwrap();
    assert_eq!(
        (
            count(app, "face_matches").await,
            count(app, "report_analyses where findings is not null").await
        ),
        (0, 1)
    );
    assert!(second.audited().await.summary.status.is_undecided());
}

#[tokio::test]
async fn a_legal_hold_blocks_an_erasure_and_gives_its_reason() {
    let desk = Desk::open().await;
    let (app, bank) = (&desk.app, &desk.bank);
    let id = app
        .add(bank, person("Viktor", "Marchetti"))
        .await
        .identity_id;
    privacy::place_hold(app, bank, id, "Court order 12/3".into())
        .await
        .unwrap();
    let refusal = privacy::erase_identity(app, &desk.admin, id)
        .await
        .unwrap_err();
    assert_eq!(refusal.code(), Some(ErrorCode::LegalHold));
    assert!(refusal.to_string().ends_with("Court order 12/3"));

    privacy::place_hold(app, &desk.admin, id, "Inquiry".into())
        .await
        .unwrap();
    assert_eq!(
        privacy::release_hold(app, bank, id)
            .await
            .unwrap_err()
            .status(),
        403
    );
    privacy::release_hold(app, &desk.admin, id).await.unwrap();
    privacy::erase_identity(app, bank, id).await.unwrap();
    assert_eq!(
        privacy::view_privacy(app, bank, id).await.unwrap().records,
        0
    );
}

#[tokio::test]
async fn an_export_opens_all_that_is_held_but_no_way_to_act_as_the_person() {
    let desk = Desk::open().await;
    let (journey, _other) = (desk.submitted("ann").await, desk.submitted("bo").await);
    cases::comment_on_case(
        &desk.app,
        &desk.reviewer,
        journey.case(),
        "The stamp is odd.".into(),
    )
    .await
    .unwrap();
    journey.clear("X55123").await.unwrap();
    let export = privacy::export_person(&desk.app, &desk.admin, customer_of(&journey).await)
        .await
        .unwrap();
    assert_eq!(export["pictures"].as_array().unwrap().len(), 2);
    let text = export.to_string();
    for held in [
        "ann@example.com",
        "X55123",
        "The stamp is odd.",
        "Your identity is verified.",
        "report.cleared",
    ] {
        assert!(text.contains(held), "{held}");
    }
    for withheld in ["bo@example.com", &journey.token, " is your "] {
        assert!(!text.contains(withheld), "{withheld}");
    }
}

/// Tables that hold the installation's own data, its registers, or only ids and digests. Any other must be empty once everyone is erased.
const ABOUT_NOBODY: &str = "screening_policy watchlist_parts watchlist_subscriptions \
    _sqlx_migrations api_keys audit_chain audit_entries audit_unchained chart_changes chart_counts chart_facts chart_zone flows identities installation passed_reports person_keys removed_faces register_imports register_rows retention_periods review_policy review_rules saved_views status_history tallies tally_changes tenant_keys tenants throttles user_sessions users webhooks \
    disabled_features imported_rows";

/// For an installation that has one of everything.
pub async fn erasing_everyone_leaves_nothing_about_anyone(app: &TestPlatform) {
    crate::lists::assert_kept(app).await;
    let admin = app.staff(Role::Admin);
    let ids: Vec<uuid::Uuid> = sqlx::query_scalar("select id from identities")
        .fetch_all(&app.db)
        .await
        .unwrap();
    for id in ids.into_iter().map(IdentityId::from) {
        if privacy::view_privacy(app, &admin, id)
            .await
            .unwrap()
            .records
            > 0
        {
            let export = privacy::export_person(app, &admin, id).await.unwrap();
            assert!(export["identities"][0]["details"].is_object());
            privacy::release_hold(app, &admin, id).await.unwrap();
            privacy::erase_identity(app, &admin, id).await.unwrap();
        }
    }
    // An import's bad rows are about people who have no record to erase, and go when it is discarded.
    let imports: Vec<(uuid::Uuid, uuid::Uuid)> =
        sqlx::query_as("select id, tenant_id from customer_imports")
            .fetch_all(&app.db)
            .await
            .unwrap();
    for (id, tenant) in imports {
        let owner = app.member(tenant.into(), "Merchant", Role::MerchantAdmin);
        countersign::people::imports::discard_customer_import(app, &owner, id.into())
            .await
            .unwrap();
    }
    crate::lists::assert_kept(app).await;
    let tables: Vec<String> = sqlx::query_scalar(
        "select tablename::text from pg_tables where schemaname = 'public' order by 1",
    )
    .fetch_all(&app.db)
    .await
    .unwrap();
    let mut left = Vec::new();
    for table in tables
        .iter()
        .filter(|table| !ABOUT_NOBODY.split_whitespace().any(|known| known == *table))
    {
        // A tenant's own key seals what is about no one person.
        let has_key = count(
            app,
            &format!(
                "information_schema.columns where table_name = '{table}' and column_name = 'key_id'"
            ),
        )
        .await
            > 0;
        let personal = if has_key {
            "where key_id not in (select key_id from tenant_keys union all select key_id from users)"
        } else {
            ""
        };
        left.extend((count(app, &format!("{table} {personal}")).await > 0).then_some(table));
    }
    assert_eq!(left, [""; 0]);
    assert_eq!(
        (
            stored_files(app),
            count(
                app,
                "identities where erased_at is null or length(search) > 0"
            )
            .await
        ),
        (0, 0)
    );
    assert_eq!(
        audit::verify_chain(app, None).await.unwrap().faults,
        [""; 0]
    );
}
