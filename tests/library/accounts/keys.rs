use std::collections::BTreeSet;

use countersign::Privilege;
use countersign::platform::listing::{FilterValue, ListQuery};
use countersign::tenancy::accounts::NewApiKey;

use super::*;

fn key(privileges: &[Privilege]) -> NewApiKey {
    NewApiKey {
        name: "Checkout".into(),
        privileges: privileges.to_vec(),
    }
}

#[tokio::test]
async fn a_key_holds_what_was_chosen_until_it_is_revoked() {
    let test = TestPlatform::start().await;
    let (bank, shop) = (test.merchant("Bank").await, test.merchant("Shop").await);
    for beyond in [
        &[][..],
        &[Privilege::ListRequests, Privilege::DecideReports],
    ] {
        let refusal = accounts::create_api_key(&test, &bank, key(beyond))
            .await
            .unwrap_err();
        assert_eq!(refusal.fields()[0].field, "privileges");
    }

    let created = accounts::create_api_key(&test, &bank, key(&[Privilege::ListRequests]))
        .await
        .unwrap();
    let member = accounts::authenticate_key(&test, &created.secret)
        .await
        .unwrap()
        .unwrap();
    assert_eq!(
        (member.tenant_name.as_str(), member.privileges),
        ("Bank", [Privilege::ListRequests].into())
    );
    assert!(
        accounts::authenticate_session(&test, &created.secret)
            .await
            .unwrap()
            .is_none()
    );
    let listed = accounts::list_api_keys(&test, &bank).await.unwrap();
    assert!(listed[0].last_used_at.is_some() && created.secret.ends_with(&listed[0].hint));
    let stored: String = sqlx::query_scalar("select k::text from api_keys k")
        .fetch_one(&test.db)
        .await
        .unwrap();
    assert!(!stored.contains(&created.secret) && !stored.contains(&hex::encode(&created.secret)));

    assert!(
        accounts::list_api_keys(&test, &shop)
            .await
            .unwrap()
            .is_empty()
    );
    assert_eq!(
        accounts::revoke_api_key(&test, &shop, created.key.id)
            .await
            .unwrap_err()
            .status(),
        404
    );
    accounts::revoke_api_key(&test, &bank, created.key.id)
        .await
        .unwrap();
    assert!(
        accounts::authenticate_key(&test, &created.secret)
            .await
            .unwrap()
            .is_none()
    );
}

#[tokio::test]
async fn a_merchant_reads_its_own_log_without_staff_names() {
    let (test, admin) = set_up().await;
    let bank = new_merchant(&test, &admin, "bank").await;
    new_merchant(&test, &admin, "shop").await;
    let log = accounts::list_audit(&test, &bank, ListQuery::default())
        .await
        .unwrap()
        .records;
    let lines: Vec<_> = log
        .iter()
        .map(|entry| (entry.action.as_str(), entry.actor_name.as_str()))
        .collect();
    assert_eq!(
        lines,
        [
            ("user.joined", "Lennox Pryce"),
            ("user.invited", "Staff member")
        ]
    );

    let query = ListQuery {
        keywords: Some("User invited".into()),
        ..ListQuery::default()
    };
    let log = accounts::list_audit(&test, &admin, query)
        .await
        .unwrap()
        .records;
    assert_eq!(
        log.iter()
            .map(|entry| &entry.actor_name)
            .collect::<Vec<_>>(),
        ["Imogen Quarrie"; 2]
    );

    let filters = [(
        "tenantId".into(),
        FilterValue::One(test.operator.to_string()),
    )]
    .into();
    let log = accounts::list_audit(
        &test,
        &bank,
        ListQuery {
            filters,
            ..ListQuery::default()
        },
    )
    .await
    .unwrap();
    assert_eq!((log.records.len(), log.paging.record_count), (0, 0));
}

#[tokio::test]
async fn entries_of_one_instant_are_paged_exactly_once() {
    let test = TestPlatform::start().await;
    sqlx::query(
        "insert into audit_entries (id, tenant_id, actor_kind, action, subject_id, created_at)
         select gen_random_uuid(), $1, 'system', 'report.expired', $1, now() from generate_series(1, 250)",
    )
    .bind(test.operator.uuid())
    .execute(&test.db)
    .await
    .unwrap();
    let mut seen = BTreeSet::new();
    for page in 1..=4 {
        let query = ListQuery {
            page: Some(page),
            page_size: Some(100),
            ..ListQuery::default()
        };
        let log = accounts::list_audit(&test, &test.staff(Role::Auditor), query)
            .await
            .unwrap();
        assert_eq!(log.paging.record_count, 250);
        assert!(log.records.iter().all(|entry| seen.insert(entry.id)));
    }
    assert_eq!(seen.len(), 250);
}

#[tokio::test]
async fn a_key_expires_and_its_successor_overlaps_it() {
    let (test, admin) = super::set_up().await;
    let days = chrono::TimeDelta::days;
    let order = accounts::ApiKeyRequest {
        name: "Script".into(),
        privileges: vec![Privilege::ListReports],
        expires_at: Some(test.now() + days(30)),
    };
    let old = accounts::issue_api_key(&test, &admin, order).await.unwrap();
    test.advance_clock(days(20));
    let new = accounts::rotate_api_key(&test, &admin, old.key.id, None)
        .await
        .unwrap();
    let works = async |secret| {
        accounts::authenticate_key(&test, secret)
            .await
            .unwrap()
            .is_some()
    };
    for (later, expected) in [
        (0, (true, true)),
        (2, (false, true)),
        (27, (false, true)),
        (2, (false, false)),
    ] {
        test.advance_clock(days(later));
        assert_eq!(
            (works(&old.secret).await, works(&new.secret).await),
            expected
        );
    }
}
