//! A database that the first release wrote, opened by this one.

use countersign::people::identities::{self, IdentitySearch, IdentityStatus};
use countersign::platform::listing::ListQuery;
use countersign::platform::webhooks::{self, WebhookEvent, WebhookTopic};
use countersign::tenancy::accounts;
use countersign::verification::records::ReportStatus;
use countersign::verification::{reports, requests};
use countersign::{Caller, Role};
use sqlx::{Connection, PgConnection};

use crate::TestPlatform;

/// The secrets that the rows of `upgrade.sql` were stored with.
const MASTER_KEY: &str = "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=";
const API_KEY: &str = "csk_9LStKLUalmUwAoUvtybu0aaDOQCWZ5b_";

async fn upgraded() -> TestPlatform {
    let database = TestPlatform::empty_database().await;
    let mut conn = PgConnection::connect_with(&database).await.unwrap();
    sqlx::migrate!().run_to(5, &mut conn).await.unwrap();
    let rows = sqlx::raw_sql(include_str!("upgrade.sql"));
    rows.execute(&mut conn).await.unwrap();
    TestPlatform::on(database, |settings| {
        settings.master_key = Some(MASTER_KEY.into());
    })
    .await
}

#[tokio::test]
async fn a_merchant_keeps_its_key_requests_results_and_webhook() {
    let app = upgraded().await;
    let member = accounts::authenticate_key(&app, API_KEY).await.unwrap();
    let shop = Caller::from(member.unwrap());

    let asked = requests::list_requests(&app, &shop, ListQuery::default());
    assert_eq!(asked.await.unwrap().records.len(), 3);
    let search = ListQuery {
        keywords: Some("sukar".into()),
        ..ListQuery::default()
    };
    let results = reports::list_reports(&app, &shop, search).await.unwrap();
    let [result] = &results.records[..] else {
        panic!("one result has that name");
    };
    let report = reports::view_report(&app, &shop, result.id).await.unwrap();
    assert_eq!(report.summary.status, ReportStatus::Cleared);

    let endpoints = webhooks::list_webhooks(&app, &shop).await.unwrap();
    assert_eq!(endpoints[0].url, "https://shop.example/hooks");
    assert_eq!(endpoints[0].topics, [WebhookTopic::Decisions]);
    let deliveries = webhooks::list_log(&app, &shop, ListQuery::default());
    let delivery = deliveries.await.unwrap().records.remove(0);
    assert_eq!(delivery.event, WebhookEvent::Cleared);
    assert!(delivery.request_id.is_some());
}

#[tokio::test]
async fn customers_become_identities_and_the_cleared_one_is_screened() {
    let app = upgraded().await;
    app.list(&[]).await;

    let staff = app.staff(Role::Auditor);
    let page = identities::search_identities(&app, &staff, IdentitySearch::default());
    let mut people = page.await.unwrap().items;
    people.sort_by(|a, b| a.display_name.cmp(&b.display_name));
    let people: Vec<_> = people
        .iter()
        .map(|one| (one.display_name.as_str(), one.email.as_deref(), one.status))
        .collect();
    assert_eq!(
        people,
        [
            (
                "Ann Marie Lee",
                Some("ann@example.com"),
                IdentityStatus::Pending
            ),
            ("Otto Walkin", None, IdentityStatus::Pending),
            ("Sukarno", Some("k@example.com"), IdentityStatus::Active),
        ]
    );
}
