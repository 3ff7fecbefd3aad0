//! The audit log's chain, against someone who can write to the database.

use countersign::Role;
use countersign::platform::audit;
use countersign::tenancy::accounts;
use sqlx::AssertSqlSafe;

use crate::TestPlatform;

async fn write_entries(app: &TestPlatform, count: usize) {
    for _ in 0..count {
        let name = format!("Shop {}", rand::random::<u64>());
        accounts::create_tenant(app, &app.staff(Role::Admin), accounts::NewTenant { name })
            .await
            .unwrap();
    }
}

async fn tamper(app: &TestPlatform, statements: &str) {
    let unguarded =
        format!("begin; set local session_replication_role = replica; {statements}; commit");
    sqlx::raw_sql(AssertSqlSafe(unguarded))
        .execute(&app.db)
        .await
        .unwrap();
}

#[tokio::test]
async fn each_kind_of_tampering_is_found() {
    let app = TestPlatform::start().await;
    write_entries(&app, 6).await;
    let whole = audit::verify_chain(&app, None).await.unwrap();
    assert_eq!((whole.entries, whole.faults.len()), (6, 0));
    for statement in [
        "delete from audit_entries",
        "update audit_entries set detail = ''",
        "truncate audit_chain",
    ] {
        assert!(
            sqlx::query(statement).execute(&app.db).await.is_err(),
            "{statement}"
        );
    }

    tamper(
        &app,
        "create table entries as table audit_entries; create table chain as table audit_chain",
    )
    .await;
    let at =
        |position| format!("id = (select entry_id from audit_chain where position = {position})");
    let cases = [
        (format!("update audit_entries set action = 'user.signed_in' where {}", at(2)), "position 2, was changed"),
        (format!("update audit_entries set created_at = now() where {}", at(6)), "position 6, was changed"),
        (format!("delete from audit_entries where {}", at(3)), "position 3, was removed"),
        (format!("delete from audit_entries where {}; delete from audit_chain where position = 3", at(3)), "between positions 2 and 4"),
        ("update audit_chain set position = position + 10 where position in (2, 3); update audit_chain set position = 15 - position where position > 10".into(), "position 2, was changed or moved"),
        (format!("delete from audit_entries where {}; delete from audit_chain where position = 6", at(6)), "tail was cut off"),
        (
            "insert into audit_entries (id, tenant_id, actor_kind, action, subject_id, created_at, mac)
             select gen_random_uuid(), tenant_id, 'system', action, subject_id, created_at, mac from entries limit 1".into(),
            "outside the chain",
        ),
    ];
    for (statements, expected) in cases {
        tamper(&app, &statements).await;
        let found = audit::verify_chain(&app, whole.checkpoint.as_deref())
            .await
            .unwrap();
        assert!(
            found.faults.iter().any(|fault| fault.contains(expected)) && found.checkpoint.is_none(),
            "{expected}: {found:?}"
        );
        tamper(&app, "delete from audit_entries; delete from audit_chain; insert into audit_entries table entries; insert into audit_chain table chain").await;
    }

    write_entries(&app, 1).await;
    let later = audit::verify_chain(&app, whole.checkpoint.as_deref())
        .await
        .unwrap();
    assert_eq!((later.entries, later.faults.len()), (7, 0));
    assert_eq!(
        audit::verify_chain(&app, Some("6"))
            .await
            .unwrap_err()
            .fields()[0]
            .field,
        "checkpoint"
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn writers_do_not_wait_for_the_chain_and_none_is_missed() {
    let app = TestPlatform::start().await;
    let mut stalled = app.db.begin().await.unwrap();
    sqlx::query("lock table audit_chain")
        .execute(&mut *stalled)
        .await
        .unwrap();
    tokio::join!(write_entries(&app, 5), write_entries(&app, 5));
    stalled.rollback().await.unwrap();
    let (one, other, ()) = tokio::join!(
        audit::extend_chain(&app),
        audit::extend_chain(&app),
        write_entries(&app, 5)
    );
    one.and(other).unwrap();
    let verification = audit::verify_chain(&app, None).await.unwrap();
    assert_eq!((verification.entries, verification.faults.len()), (15, 0));
}

#[tokio::test]
async fn an_entry_passed_off_as_older_than_the_chain_is_found() {
    let app = TestPlatform::start().await;
    write_entries(&app, 1).await;
    audit::extend_chain(&app).await.unwrap();
    let forge = "create table kept as table audit_entries; update audit_entries set mac = null;
        insert into audit_entries (id, tenant_id, actor_kind, action, subject_id, created_at)
        select tenant_id, tenant_id, 'system', action, subject_id, created_at from kept;
        insert into audit_unchained select tenant_id, created_at from kept";
    tamper(&app, forge).await;
    audit::extend_chain(&app).await.unwrap();
    tamper(
        &app,
        "update audit_entries e set mac = kept.mac from kept where kept.id = e.id",
    )
    .await;
    assert!(
        audit::verify_chain(&app, None).await.unwrap().faults[0].ends_with("was added by hand.")
    );
}
